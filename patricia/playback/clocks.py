"""Clocks, which give each beat its time.

A file's is its song's `TempoMap`. Tracks have an `OwnClock` or a `MidiClock`. An accompaniment has the follower's.
"""

import math
from bisect import bisect_right
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from patricia.score.timing import DEFAULT_TEMPO, TempoMap

_STRETCHES_KEPT = 64


class Clock(Protocol):
    """Beats are quarter notes, and times are seconds. A live clock's answers may change from one moment to the next."""

    def time_of(self, beat: float) -> float: ...

    def beat_at(self, time: float) -> float: ...


@dataclass(frozen=True)
class Rubato:
    """A song's fermatas and changes of tempo, as the steady beats that its own beats take."""

    written: TempoMap
    tempo: float
    """The song's opening one, at which a beat takes one steady beat."""
    origin: float = 0.0
    length: float = math.inf
    """After so many beats it starts again."""

    def steady_beats(self, beat: float) -> float:
        gone = beat - self.origin
        if not self.length < gone < math.inf:
            return self.written.time_of(gone) * self.tempo / 60
        times, into = divmod(gone, self.length)
        return (times * self.written.time_of(self.length) + self.written.time_of(into)) * self.tempo / 60

    def beat_after(self, steady_beats: float) -> float:
        seconds, once = steady_beats * 60 / self.tempo, self.written.time_of(self.length)
        if not once < seconds < math.inf:
            return self.origin + self.written.beat_at(seconds)
        times, into = divmod(seconds, once)
        return self.origin + times * self.length + self.written.beat_at(into)


STEADY = Rubato(TempoMap(), DEFAULT_TEMPO)


class _Stretch(NamedTuple):
    beat: float
    time: float
    tempo: float
    rubato: Rubato

    def time_of(self, beat: float) -> float:
        return self.time + (self.rubato.steady_beats(beat) - self.rubato.steady_beats(self.beat)) * 60 / self.tempo

    def beat_at(self, time: float) -> float:
        return self.rubato.beat_after(self.rubato.steady_beats(self.beat) + (time - self.time) * self.tempo / 60)


class OwnClock:
    """A clock whose tempo we set, and which a song can conduct."""

    is_running = True

    def __init__(self, time: float, tempo: float, beat: float = 0.0) -> None:
        """It is at that beat at that time."""
        self._stretches = [_Stretch(beat, time, tempo, STEADY)]

    @property
    def tempo(self) -> float:
        """Beats a minute, as last set."""
        return self._stretches[-1].tempo

    def time_of(self, beat: float) -> float:
        return self._stretch_at(beat).time_of(beat)

    def beat_at(self, time: float) -> float:
        return self._stretches[max(0, bisect_right(self._stretches, time, key=lambda each: each.time) - 1)].beat_at(
            time
        )

    def change(self, beat: float, tempo: float | None = None, rubato: Rubato | None = None) -> None:
        """Take a tempo or a rubato from that beat on, in place of any later one."""
        last = self._stretch_at(beat)
        stretches = [each for each in self._stretches[-_STRETCHES_KEPT:] if each.beat < beat]
        for old in (last._replace(beat=beat), *(each for each in self._stretches if each.beat > beat)):
            last = _Stretch(old.beat, last.time_of(old.beat), tempo or old.tempo, rubato or old.rubato)
            stretches.append(last)
        self._stretches = stretches

    def _stretch_at(self, beat: float) -> _Stretch:
        return self._stretches[max(0, bisect_right(self._stretches, beat, key=lambda each: each.beat) - 1)]
