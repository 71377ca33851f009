"""Playing songs against a clock: looping them, and changing from one to the next at a bar line."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count

from patricia.score.song import Song
from patricia.singing.choir import Choir
from patricia.singing.cues import Breath, Cue, Cut, KeyboardNote, Onset, Release, TimedCue
from patricia.singing.phrasing import LONGEST_LEAD

_END_SECONDS = 0.06
_EXACTLY = 1e-4
_TOO_LATE_SECONDS = 0.25


@dataclass(frozen=True)
class Clip:
    """A song as the sequencer plays it: from a bar line, once or in a loop."""

    song: Song
    loop: bool = False
    arrange: Callable[[Song, float], Song] = lambda song, start: song
    """Gives each pass, from `start` seconds on, its words and voices as they are by then."""

    @cached_property
    def length(self) -> float:
        """Whole bars. A pickup is sung at the end of the last bar, where that leaves it room."""
        bars = self.song.bars
        if not bars:
            return self.song.duration or 1.0
        first, last = bars[0], bars[-1]
        pickup = first.end - first.start if first.is_pickup else 0.0
        fits = last.end - pickup >= self.song.duration - _EXACTLY
        return last.end - pickup if fits else last.end + (last.end - last.start) - pickup


@dataclass
class _Pass:
    """One time through a clip, or through the stretch of it from `begin` until `end`."""

    clip: Clip
    origin: float
    begin: float
    end: float = math.inf
    cues: Iterator[TimedCue] | None = None
    upcoming: TimedCue | None = None
    open_notes: set[int] = field(default_factory=set)

    @property
    def finish(self) -> float:
        return min(self.end, self.origin + self.clip.length)


class Sequencer:
    """Plays clips, and gives out their cues as they fall due."""

    def __init__(self) -> None:
        self._passes: list[_Pass] = []
        self._takes = count()
        self._keyboard_notes: list[tuple[float, int]] = []

    @property
    def is_playing(self) -> bool:
        return bool(self._passes)

    def play(self, earliest: float, clip: Clip) -> float:
        """Start a clip at the next bar line, or else once its consonants have time. Returns when."""
        self._loop_until(0, earliest + LONGEST_LEAD)
        start = self._end_at_bar(earliest + LONGEST_LEAD)
        self._passes.append(_Pass(clip, start, start))
        return start

    def rearrange(self, earliest: float) -> None:
        """Arrange again whatever is still to be sung, from the next bar line."""
        self._loop_until(0, earliest + LONGEST_LEAD)
        old = list(self._passes)
        ends = [each.end for each in old]
        start = self._end_at_bar(earliest + LONGEST_LEAD)
        for each, end in zip(old, ends, strict=True):
            if start < min(end, each.origin + each.clip.length) - _EXACTLY:
                self._passes.append(_Pass(each.clip, each.origin, max(start, each.begin), end))
            elif each is old[-1] and each.clip.loop:
                self._passes.append(_Pass(each.clip, start, start))

    def stop(self) -> list[Cue]:
        notes = [note for each in self._passes for note in each.open_notes] + [note for _, note in self._keyboard_notes]
        self._passes, self._keyboard_notes = [], []
        return [Cut(note, _END_SECONDS) for note in notes]

    def due(self, now: float, until: float) -> list[TimedCue]:
        """The cues up to a time, each given once."""
        self._loop_until(now, until + LONGEST_LEAD)
        cues = [timed for each in self._passes for timed in self._advance(each, now, until)]
        self._passes = [each for each in self._passes if not (each.cues and not each.upcoming and each.finish <= now)]
        return sorted(cues, key=lambda timed: timed[0])

    def _end_at_bar(self, earliest: float) -> float:
        lines = (
            line
            for each in self._passes
            for line in (*(each.origin + bar.start for bar in each.clip.song.bars if not bar.is_pickup), each.finish)
            if max(earliest, each.begin) <= line <= each.finish
        )
        start = min(lines, default=earliest)
        for each in self._passes:
            each.end = min(each.end, start)
        return start

    def _loop_until(self, now: float, until: float) -> None:
        """Add passes of a loop to reach a time, leaving out any that a stall has put wholly in the past."""
        while self._passes and (last := self._passes[-1]).clip.loop and last.finish <= until:
            start = last.finish + max(0.0, now - last.finish) // last.clip.length * last.clip.length
            self._passes.append(_Pass(last.clip, start, start))

    def _advance(self, each: _Pass, now: float, until: float) -> Iterator[TimedCue]:
        if each.cues is None:
            if each.begin - LONGEST_LEAD > until:
                return
            song = each.clip.arrange(each.clip.song, each.begin - each.origin) if each.begin < each.end else None
            each.cues = Choir(song.parts if song else ()).cues(each.origin, next(self._takes))
            each.upcoming = next(each.cues, None)
        while each.upcoming and each.upcoming[0] <= min(until, each.end):
            (time, cue), each.upcoming = each.upcoming, next(each.cues, None)
            if isinstance(cue, Onset):
                # After a stall, notes that are long past are left out rather than sung in a burst.
                if time + cue.lead >= each.end - _EXACTLY or time < now - _TOO_LATE_SECONDS:
                    continue
                each.open_notes = each.open_notes - {cue.takes_over} | {cue.note}
            elif isinstance(cue, Breath) and time < each.begin:
                continue  # the pass before is still singing
            elif isinstance(cue, KeyboardNote | Breath):
                if not now - _TOO_LATE_SECONDS <= time < each.end - _EXACTLY:
                    continue
                self._keyboard_notes = [(end, note) for end, note in self._keyboard_notes if end > now] + [
                    (time + cue.seconds, cue.note)
                ]
            elif isinstance(cue, Release):
                each.open_notes.discard(cue.note)
            yield time, cue
            if isinstance(cue, Onset):
                return  # one sound a turn, so that a key never waits behind many
        if each.end <= until or not each.upcoming:
            yield from ((min(each.end, until), Cut(note, _END_SECONDS)) for note in each.open_notes)
            each.upcoming, each.open_notes = None, set()
