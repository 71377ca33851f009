"""A track: the lines of one piece, from the beat at which it starts until another takes over."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from patricia.sequencing.keyboard import KeyboardLine
from patricia.sequencing.line import Line
from patricia.sequencing.tunes import BAR_BEATS, EXACTLY, Tune
from patricia.singing.cues import Cue

MAIN = "main"
"""The track of a piece that is given none."""


def next_multiple(beat: float, origin: float, step: float) -> float:
    return origin + max(0, math.ceil((beat - origin - EXACTLY) / step)) * step


@dataclass(eq=False)
class Track:
    """One piece on one track."""

    name: str
    lines: Sequence[Line | KeyboardLine]
    tune: Tune | None
    """None for notes that come from a generator."""
    loop: bool = False
    has_meter: bool = False
    """It is a song, whose bars the other tracks keep to."""
    on_end: Callable[[], None] = lambda: None
    origin: float = 0.0
    end: float = math.inf
    """The beat at which it is replaced."""
    served_at: float = -math.inf
    """When it last started a note. Tracks take turns by this, so that a crowded one starves no other."""

    @property
    def finish(self) -> float:
        return min(self.end, max((line.source.end for line in self.lines), default=self.origin))

    @property
    def sent_until(self) -> float:
        return max((line.sent_until for line in self.lines), default=-math.inf)

    @property
    def sung_lines(self) -> list[Line]:
        return [line for line in self.lines if isinstance(line, Line)]

    def start_at(self, origin: float) -> None:
        self.origin = origin
        for line in self.lines:
            line.source.move(origin, origin)

    def end_at(self, beat: float) -> None:
        self.end = min(self.end, beat)
        for line in self.lines:
            line.end = self.end
            line.replan()

    def move(self, beat: float) -> None:
        """A track that started later than the beat that the clock has gone to starts in the clock's first bar."""
        if self.origin > beat:
            first, second = self.downbeat(self.origin), self.downbeat(self.downbeat(self.origin) + 2 * EXACTLY)
            self.origin = (self.origin - first) % (second - first)  # a pickup ends that bar
        for line in self.lines:
            line.move(self.origin, beat)

    def hush(self, beat: float = math.inf) -> list[Cue]:
        return [cue for line in self.lines for cue in line.hush(beat)]

    def downbeat(self, beat: float) -> float:
        """Its first bar line from a beat on."""
        if not self.tune:
            return next_multiple(beat, self.origin, BAR_BEATS)
        times, into = divmod(max(0.0, beat - self.origin - EXACTLY), self.tune.length)
        downbeats = (*self.tune.downbeats, self.tune.length + self.tune.downbeats[0])
        return self.origin + times * self.tune.length + downbeats[bisect_left(downbeats, into)]

    def break_at(self, beat: float) -> float:
        """The first beat from this one on at which it can be left: a bar line, or the end of a time through."""
        through = next_multiple(beat, self.origin, self.tune.length) if self.tune else math.inf
        return max(beat, min(self.downbeat(beat), through, self.finish))
