"""Musical time. Beats are quarter notes, and this module alone turns them into seconds."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

DEFAULT_TEMPO = 120.0

Pacing = tuple[tuple[float, float], ...]
"""For each change of tempo inside a bar, the shares of its beats and of its seconds that have gone by."""


class TempoMap:
    """The tempo at each beat, which turns beats into seconds."""

    def __init__(self, changes: Iterable[tuple[Fraction | float, float]] = ()) -> None:
        """`changes` are (beat, quarter notes a minute). Of two on one beat, the later wins."""
        tempos = {0.0: DEFAULT_TEMPO, **{float(beat): tempo for beat, tempo in changes}}
        self._beats = sorted(tempos)
        self._beat_seconds = [60 / tempos[beat] for beat in self._beats]
        self._seconds = [0.0]
        for start, end, length in zip(self._beats, self._beats[1:], self._beat_seconds, strict=False):
            self._seconds.append(self._seconds[-1] + (end - start) * length)

    def seconds(self, beat: Fraction | float) -> float:
        i = max(0, bisect_right(self._beats, beat := float(beat)) - 1)
        return self._seconds[i] + (beat - self._beats[i]) * self._beat_seconds[i]

    def beat_at(self, seconds: float) -> float:
        i = max(0, bisect_right(self._seconds, seconds) - 1)
        return self._beats[i] + (seconds - self._seconds[i]) / self._beat_seconds[i]

    def pacing(self, start: Fraction | float, end: Fraction | float) -> Pacing:
        start, end = float(start), float(end)
        inside = range(bisect_right(self._beats, start + 1e-6), bisect_left(self._beats, end - 1e-6))
        if not inside:
            return ()
        first, length = self.seconds(start), self.seconds(end) - self.seconds(start)
        return tuple(((self._beats[i] - start) / (end - start), (self._seconds[i] - first) / length) for i in inside)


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


@dataclass(frozen=True)
class Bar:
    """One bar as it is sung, in seconds."""

    number: int
    """As printed, so a repeated bar has its number again."""
    start: float
    end: float
    meter: Meter
    beats: Fraction
    """Its real length, which in a pickup is less than its meter's."""
    is_pickup: bool = False
    """It holds the last beats of a bar, and so does not start on a downbeat."""
    verse: int = 0
    """The one that it sings, where it has several."""
    follows_leap: bool = False
    """It is reached by a repeat or a jump."""
    written: int | None = field(default=None, compare=False)
    """Its index among the bars that a score prints."""
    pacing: Pacing = field(default=(), compare=False, repr=False)

    @property
    def beats_before(self) -> Fraction:
        """Those of its meter that have gone by as it starts."""
        return self.meter.beats - self.beats if self.is_pickup else Fraction(0)

    def seconds_at(self, beat: Fraction) -> float:
        """The time of a beat, counted from the bar's start."""
        share, points = float(beat / self.beats), [(0.0, 0.0), *self.pacing, (1.0, 1.0)]
        after = min(bisect_right(points, share, key=lambda point: point[0]), len(points) - 1)
        (beats, seconds), (next_beats, next_seconds) = points[after - 1 : after + 1]
        gone = seconds + (next_seconds - seconds) * (share - beats) / (next_beats - beats)
        return self.start + gone * (self.end - self.start)


def regular_bars(
    meters: Mapping[Fraction, Meter], tempo: TempoMap, until: Fraction, pickup: Fraction = Fraction(0)
) -> Iterator[Bar]:
    """The bars of music that marks only where its meter changes."""
    changes = sorted(meters)
    beat, number, meter = Fraction(0), 0 if pickup else 1, Meter()
    while beat < until:
        meter = meters.get(beat, meter)
        later = bisect_right(changes, beat)
        end = min([beat + (meter.beats if number else pickup), *changes[later : later + 1]])
        times = tempo.seconds(beat), tempo.seconds(end)
        yield Bar(number, *times, meter, end - beat, is_pickup=not number, pacing=tempo.pacing(beat, end))
        beat, number = end, number + 1
