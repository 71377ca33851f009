"""A track: the lines of one piece, from the beat at which it starts until another takes over."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from patricia.playback.clocks import STEADY, Rubato
from patricia.playback.line import Line
from patricia.playback.sung_line import SungLine
from patricia.score.model import EXACTLY
from patricia.score.song import Song
from patricia.score.timing import DEFAULT_TEMPO
from patricia.singing.cues import Cue

BAR_BEATS = 4
MAIN = "main"
"""The track of a piece that is given none."""


def next_multiple(beat: float, origin: float, step: float) -> float:
    return origin + max(0, math.ceil((beat - origin - EXACTLY) / step)) * step


@dataclass(eq=False)
class Track:
    """One piece on one track."""

    name: str
    lines: Sequence[Line]
    song: Song | None
    """None for notes that come from a generator."""
    loop: bool = False
    has_meter: bool = False
    """It is no mere list of notes: the other tracks keep to its bars, and to its fermatas."""
    on_end: Callable[[], None] = lambda: None
    origin: float = 0.0
    end: float = math.inf
    """The beat at which it is replaced."""
    served_at: float = -math.inf
    """When it last started a note. Tracks take turns by this, so that a crowded one starves no other."""

    @cached_property
    def length(self) -> float:
        """The beats of one time through. A pickup is sung at the end of the last bar, where that leaves it room."""
        if not self.song:
            return math.inf
        bars, end = self.song.bars, self.song.clock.beat_at(self.song.duration)
        if not bars:
            return end or 1.0
        if not bars[0].is_pickup:
            return max(bars[-1].end_beat, end)
        bar = float(bars[-1].meter.beats)
        return next_multiple(end, bars[-1].beat + bar - float(bars[0].beats), bar)

    @cached_property
    def downbeats(self) -> tuple[float, ...]:
        return tuple(bar.beat for bar in (self.song.bars if self.song else ()) if not bar.is_pickup) or (0.0,)

    @property
    def bar(self) -> int:
        """The beats in a bar, for notes that have no meter: three where they come out even so, and not in fours."""
        beats = round(self.length, 3)
        return 3 if self.song and beats % 3 == 0 and beats % BAR_BEATS else BAR_BEATS

    @property
    def tempo(self) -> float:
        """Its own."""
        return self.song.score.opening_tempo.tempo if self.song else DEFAULT_TEMPO

    @property
    def rubato(self) -> Rubato:
        return Rubato(self.song.clock, self.tempo, self.origin, self.length) if self.song else STEADY

    @property
    def finish(self) -> float:
        return min(self.end, max((line.source.end for line in self.lines), default=self.origin))

    @property
    def sent_until(self) -> float:
        return max((line.sent_until for line in self.lines), default=-math.inf)

    @property
    def sung_lines(self) -> list[SungLine]:
        return [line for line in self.lines if isinstance(line, SungLine)]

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
        if not self.song:
            return next_multiple(beat, self.origin, BAR_BEATS)
        times, into = divmod(max(0.0, beat - self.origin - EXACTLY), self.length)
        downbeats = (*self.downbeats, self.length + self.downbeats[0])
        return self.origin + times * self.length + downbeats[bisect_left(downbeats, into)]

    def break_at(self, beat: float) -> float:
        """The first beat from this one on at which it can be left: a bar line, or the end of a time through."""
        through = next_multiple(beat, self.origin, self.length) if self.song else math.inf
        return max(beat, min(self.downbeat(beat), through, self.finish))
