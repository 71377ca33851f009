"""Tempo and meter. Beats are quarter notes."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

DEFAULT_TEMPO = 120.0
SLOWEST_TEMPO, FASTEST_TEMPO = 10, 1000


class TempoMap:
    """The tempo on each beat. It is the clock of a rendered file, with beat 0 at second 0."""

    def __init__(self, changes: Iterable[tuple[Fraction | float, float]] = ()) -> None:
        """`changes` are (beat, quarter notes a minute). Of two on one beat, the later wins."""
        tempos = {0.0: DEFAULT_TEMPO, **{float(beat): tempo for beat, tempo in changes}}
        self.changes = sorted(tempos.items())
        self._beats = [beat for beat, _ in self.changes]
        self._beat_seconds = [60 / tempo for _, tempo in self.changes]
        self._seconds = [0.0]
        for start, end, length in zip(self._beats, self._beats[1:], self._beat_seconds, strict=False):
            self._seconds.append(self._seconds[-1] + (end - start) * length)

    def time_of(self, beat: float) -> float:
        i = max(0, bisect_right(self._beats, beat) - 1)
        return self._seconds[i] + (beat - self._beats[i]) * self._beat_seconds[i]

    def beat_at(self, time: float) -> float:
        i = max(0, bisect_right(self._seconds, time) - 1)
        return self._beats[i] + (time - self._seconds[i]) / self._beat_seconds[i]

    def tempo_at(self, beat: float) -> float:
        return self.changes[max(0, bisect_right(self._beats, beat + 1e-9) - 1)][1]

    def passage(self, start: float, end: float, new_start: float) -> list[tuple[float, float]]:
        """Return the tempo at `start` and its changes before `end`, moved to begin at `new_start`."""
        inside = self.changes[bisect_right(self._beats, start + 1e-9) : bisect_left(self._beats, end - 1e-9)]
        return [(new_start, self.tempo_at(start)), *((beat - start + new_start, tempo) for beat, tempo in inside)]


@dataclass(frozen=True)
class OpeningTempo:
    """The tempo at which a song starts, and how that is known."""

    tempo: float = DEFAULT_TEMPO
    word: str = ""
    """The one that it was taken from, such as "Andante", where the file has no number."""
    is_assumed: bool = False


@dataclass(frozen=True)
class Meter:
    """A time signature."""

    count: int = 4
    unit: int = 4

    @property
    def beats(self) -> Fraction:
        return Fraction(4 * self.count, self.unit)

    @property
    def pulses(self) -> int:
        """How many a conductor counts: two in 6/8."""
        return self.count // 3 if self.count in (6, 9, 12) and self.unit >= 8 else self.count
