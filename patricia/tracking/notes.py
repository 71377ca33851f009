"""Which key a wavering pitch means, and when it has become another.

A clean leap, as only an instrument makes, is believed at once. A singer scoops into a note and falls off
it, so a pitch that arrives by sliding has to settle first: the less steady it is, the longer.
"""

from collections import deque
from collections.abc import Callable
from statistics import fmean, median

from patricia.tracking.envelope import Envelope
from patricia.tracking.readings import HOP_SECONDS, Reading


def _hops(seconds: float) -> int:
    return round(seconds / HOP_SECONDS)


_SETTLED = ((_hops(0.012), 0.004), (_hops(0.05), 0.06), (_hops(0.09), 0.18), (_hops(0.13), 0.35))
"""So many readings, within so many semitones."""
_OFF_CENTRE = 0.3
_VIBRATO_CYCLE, _LONGEST_SCOOP, _SHORTEST_NOTE = _hops(0.18), _hops(0.5), _hops(0.04)
_HYSTERESIS = 0.26
"""How much nearer another key must be, in semitones."""
_LONGEST_SWING, _WIDEST_SWING = _hops(0.1), 1.5
"""Of a vibrato, beyond the hysteresis."""
_LONGEST_SLIDE = _hops(0.25)
_LEAST_LEAP, _LEAP_DRIFT, _CLEAN = 0.55, 0.025, 0.03
_SWITCHED_ON, _PURE, _LEVEL_DB = _hops(0.036), 0.004, 0.5
_FALLING_DB = 4
_LONGEST_GAP = _hops(0.03)


class NoteFinder:
    """Turns a stream of readings into the key that is meant."""

    def __init__(self, nearest: Callable[[float], int], gate: float) -> None:
        """`nearest` gives the key for a pitch."""
        self.key: int | None = None
        self.count = 0
        """Of the notes so far, which tells a key from the same key struck again."""
        self.began = 0.0
        """When the latest note's sound began, which is before it could be known."""
        self._nearest, self._envelope = nearest, Envelope(gate)
        self._unplaced: deque[float] = deque(maxlen=_LONGEST_SCOOP)
        """The latest pitches, since one was the key's."""
        self._recent: deque[tuple[Reading, float | None]] = deque(maxlen=_hops(0.06))
        self._gap = 0

    @property
    def pitch(self) -> float | None:
        return self._recent[-1][1] if self._recent else None

    def hear(self, reading: Reading, pitch: float | None) -> None:
        """Take the next reading. `pitch` is the reading as a fractional key."""
        envelope = self._envelope
        envelope.hear(reading.decibels)
        if envelope.is_struck:
            self._end()
        if envelope.is_silent or (self.key is None and envelope.is_tail):
            pitch = None
        self._recent.append((reading, pitch))
        self._gap = self._gap + 1 if pitch is None else 0
        if pitch is None:
            # A rough patch at full level is more likely the same note than a rest.
            if self._gap >= _LONGEST_GAP * (1 if envelope.is_in_dip else 4):
                self._after_gap(reading.time)
        elif self.key is not None and abs(pitch - self.key) - abs(pitch - self._nearest(pitch)) < _HYSTERESIS:
            self._unplaced.clear()
        else:
            self._unplaced.append(pitch)
            pitches = list(self._unplaced)
            found = self._opening_pitch(pitches) if self.key is None else self._next_pitch(self.key, pitches)
            if found is not None:
                self._begin(reading.time, found)

    def commit(self) -> None:
        """Start a new note on the pitch of this moment, since the player has pressed a trigger."""
        if self.pitch is not None:
            self.key = None
            self._begin(self._recent[-1][0].time, self.pitch)

    def _after_gap(self, now: float) -> None:
        middle = median(self._unplaced or [0])
        if self.key is None and sum(abs(pitch - middle) < 0.5 for pitch in self._unplaced) >= _SHORTEST_NOTE:
            self._begin(now, middle)  # it was too short to settle: better late than never
            self._gap = 0
        else:
            self._end()

    def _opening_pitch(self, pitches: list[float]) -> float | None:
        """A sound that is pure and level from its first moment was switched on, so it will not scoop."""
        if len(pitches) == _SWITCHED_ON:
            readings = [reading for reading, _ in self._recent][-_SWITCHED_ON // 2 :]
            is_level = _spread([reading.decibels for reading in readings]) < _LEVEL_DB
            if is_level and max(reading.roughness for reading in readings) < _PURE and _spread(pitches) < 0.5:
                return median(pitches)
        return _first_pitch(pitches)

    def _next_pitch(self, key: int, pitches: list[float]) -> float | None:
        if self._has_leapt(pitches):
            return pitches[-1]
        if self._envelope.is_tail or self._recent[-1][0].decibels < self._recent[0][0].decibels - _FALLING_DB:
            return None
        if abs(pitches[-1] - key) > _WIDEST_SWING and (settled := _settled(pitches, 1)) is not None:
            return settled
        is_slow = len(pitches) >= _LONGEST_SWING and _spread(pitches[-_LONGEST_SWING:]) < 1
        return median(pitches[-5:]) if is_slow or len(pitches) >= _LONGEST_SLIDE else None

    def _has_leapt(self, pitches: list[float]) -> bool:
        now = self._recent[-1][0]
        held, crossing = _hops(0.0035 + 1 / now.hertz), _hops(0.006 + 2 / now.hertz)
        if len(pitches) < held or _spread(pitches[-held:]) > _LEAP_DRIFT * held:
            return False
        recent = list(self._recent)
        clean = [pitch if reading.roughness < _CLEAN else None for reading, pitch in recent]
        if None in clean[-held:] or now.decibels < recent[0][0].decibels - _FALLING_DB:
            return False
        before = next((pitch for pitch in reversed(clean[: -held - crossing]) if pitch is not None), pitches[-1])
        return abs(before - pitches[-held]) > _LEAST_LEAP

    def _begin(self, now: float, pitch: float) -> None:
        if (key := self._nearest(pitch)) != self.key:
            self.key, self.count = key, self.count + 1
            self.began = now - (len(self._unplaced) + self._gap) * HOP_SECONDS
        self._unplaced.clear()

    def _end(self) -> None:
        self.key = None
        self._unplaced.clear()


def _first_pitch(pitches: list[float]) -> float | None:
    is_scooping = len(pitches) > _SHORTEST_NOTE and 0.5 < abs(median(pitches[:_SHORTEST_NOTE]) - pitches[-1]) < 6
    if (settled := _settled(pitches, 2 if is_scooping else 0)) is not None:
        return settled
    cycle, earlier = pitches[-_VIBRATO_CYCLE:], pitches[: -_VIBRATO_CYCLE // 2][-_VIBRATO_CYCLE:]
    if len(earlier) == _VIBRATO_CYCLE and abs(fmean(cycle) - fmean(earlier)) < 0.1 and _spread(cycle) < 3:
        return fmean(cycle)
    return median(cycle) if len(pitches) == _LONGEST_SCOOP else None


def _settled(pitches: list[float], first_rung: int) -> float | None:
    """A pitch that lies between two keys has to hold for twice as long."""
    for hops, spread in _SETTLED[first_rung:]:
        for held in (hops, 2 * hops):
            if len(pitches) >= held and _spread(pitches[-held:]) <= spread:
                centre = fmean(pitches[-held:])
                if held > hops or abs(centre - round(centre)) < _OFF_CENTRE:
                    return centre
    return None


def _spread(values: list[float]) -> float:
    return max(values) - min(values)
