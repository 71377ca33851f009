"""Whether a sound is sung or played, told from how its notes start."""

from collections import deque
from statistics import median_high, median_low

from patricia.tracking.contour import spread, tamed
from patricia.tracking.readings import PitchReading, hops_in

_ATTACK, _LEAST_CLEAR = hops_in(0.11), hops_in(0.05)
_PITCH_BLUR, _COLOUR_BLUR = hops_in(0.006), hops_in(0.02)
"""The first readings of a sound, whose windows are partly empty."""
_CLEAR_ROUGHNESS = 0.1
_SINGERS_WAVER = 0.28
"""Semitones, over an attack. A singer's usual attack covers more than twice this, and most instruments' less."""
_STEADIEST_SINGER = 0.1
"""A sound that has been taken for a sung phrase stays one while it wavers this much."""
_SINGERS_COLOUR_DB = 1.3
"""A theremin may waver as much as a voice, but its tone stays the same."""
_ATTACKS_KEPT = 7
_LONGEST_BREATH = hops_in(2.0)


class Manner:
    """Remembers how much the pitch and the tone moved as the latest notes started. A long rest makes it forget."""

    def __init__(self) -> None:
        self.is_sung = False
        self.is_phrase = False
        """It is sung, and past its first syllable."""
        self._wavers: deque[float] = deque(maxlen=_ATTACKS_KEPT)
        self._colour_changes: deque[float] = deque(maxlen=_ATTACKS_KEPT)
        self._pitches: list[float] = []
        self._colours: list[float] = []
        self._attack_left = self._rest = 0

    def attack(self) -> None:
        """A note is starting, out of silence or a consonant."""
        self._pitches, self._colours, self._attack_left, self.is_phrase = [], [], _ATTACK, self.is_sung

    def leap(self) -> None:
        """A note has started more cleanly than a voice can."""
        self._count(0.0, 0.0)

    def hear(self, reading: PitchReading, pitch: float | None) -> None:
        self._rest = self._rest + 1 if pitch is None else 0
        if self._rest == _LONGEST_BREATH:
            self._wavers.clear()
            self._colour_changes.clear()
            self.is_sung = self.is_phrase = False
        if not self._attack_left:
            return
        self._attack_left -= 1
        if pitch is not None and reading.roughness < _CLEAR_ROUGHNESS:
            self._pitches.append(pitch)
            self._colours.append(reading.colour)
        if not self._attack_left and len(self._pitches) >= _LEAST_CLEAR:
            self._count(spread(tamed(self._pitches[_PITCH_BLUR:])), spread(self._colours[_COLOUR_BLUR:]))

    def _count(self, waver: float, colour_change: float) -> None:
        self._wavers.append(waver)
        self._colour_changes.append(colour_change)
        usual_waver = median_low(self._wavers)
        if self.is_phrase:
            self.is_sung = self.is_phrase = usual_waver > _STEADIEST_SINGER
        else:
            self.is_sung = usual_waver > _SINGERS_WAVER and median_high(self._colour_changes) > _SINGERS_COLOUR_DB
