"""Dannenberg's virtual clock, V = (R - Rref) * S + Vref, with a filter that steers it smoothly."""

import math

from patricia.score.timing import TempoMap

_FIRST_DOUBT = 0.3**2
_PACE_DRIFT = 0.045**2
"""Variance gained in a written second."""
_JITTER = 0.025**2
_MOST_CHANGE = 0.08
"""Of the tempo, for one note, once the tempo is known."""
_SLOWEST, _FASTEST = 4.0, 0.25


class VirtualClock:
    """Score time against real time. A Kalman filter tells a note that is merely off the beat from a new tempo."""

    def __init__(self, written: TempoMap) -> None:
        """A position is a time in the song as `written` has it."""
        self._written = written
        self._pace = 1.0
        """Real seconds for a written one."""
        self._doubt = _FIRST_DOUBT
        self._strays = 0
        self.set(0.0, 0.0)

    @property
    def speed(self) -> float:
        return 1 / self._pace

    def position(self, now: float) -> float:
        return (now - self._real) * self.speed + self._virtual

    def when(self, position: float) -> float:
        return (position - self._virtual) * self._pace + self._real

    def time_of(self, beat: float) -> float:
        return self.when(self._written.time_of(beat))

    def beat_at(self, time: float) -> float:
        return self._written.beat_at(self.position(time))

    def set(self, now: float, position: float) -> None:
        """Be here now, at the same tempo."""
        self._real, self._virtual = now, position
        self._time_doubt, self._shared_doubt = _JITTER, 0.0

    def steer(self, now: float, position: float) -> None:
        """Adjust the place and the tempo, now that the soloist has gone on to this position."""
        gap, late = position - self._virtual, now - self.when(position)
        self._doubt += _PACE_DRIFT * gap * self._pace**2
        time_doubt = self._time_doubt + gap * (2 * self._shared_doubt + gap * self._doubt)
        shared_doubt = self._shared_doubt + gap * self._doubt
        variance = time_doubt + _JITTER
        if late**2 > 16 * variance:
            # One such note is a pause or a stumble. Two in a row are a new tempo.
            self._strays += 1
            self._doubt = _FIRST_DOUBT if self._strays > 1 else self._doubt
            self.set(now, position)
            return
        most = max(_MOST_CHANGE, 2 * math.sqrt(self._doubt)) * self._pace
        self._real, self._virtual, self._strays = now - late * _JITTER / variance, position, 0
        change = min(max(late * shared_doubt / variance, -most), most)
        self._pace = min(max(self._pace + change, _FASTEST), _SLOWEST)
        self._doubt -= shared_doubt**2 / variance
        self._time_doubt, self._shared_doubt = (doubt * _JITTER / variance for doubt in (time_doubt, shared_doubt))
