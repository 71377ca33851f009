"""Where a singer's syllables start: the mouth closes for a consonant, and opens again."""

import math
from collections import deque

from patricia.tracking.readings import HOP_SECONDS, Reading, hops_in

OPENING = hops_in(0.02)
"""The readings in which a mouth opens."""

_DIP_DB, _RISE_DB, _SHUT_DB, _PLAIN_DB = 4, 5, 8, 15
_PEAK_FALL_DB, _TROUGH_RISE_DB = 12 * HOP_SECONDS, 40 * HOP_SECONDS
"""The peak and the trough are forgotten at these rates, so that a swell is no syllable."""
_LONGEST_CONSONANT = hops_in(0.15)
_LEAST_BREAK, _BREAK_TIMES_USUAL = 0.004, 3
_ROUGHEST_VOWEL, _USUAL_SHARE = 0.1, 1 / hops_in(0.07)


class Mouth:
    """Follows a sound's openness, to tell consonants from vowels.

    A vibrato makes shallow dips too, as the harmonics cross the formants. Only a consonant also breaks the waveform.
    """

    def __init__(self) -> None:
        self.has_reopened = False
        """A vowel has just followed a consonant."""
        self.has_reopened_plainly = False
        """The same, from a dip so deep that it needs no other sign."""
        self._latest = deque([-math.inf], maxlen=OPENING)
        self._peak, self._usual_roughness = -math.inf, 0.0
        self._trough, self._depth, self._dipped_for, self._has_broken = math.inf, 0.0, 0, False

    def hear(self, reading: Reading) -> None:
        openness = reading.openness
        self._latest.append(openness)
        voiced = openness if reading.hertz else -math.inf
        self._peak = max(voiced, self._peak - _PEAK_FALL_DB)
        self.has_reopened = self.has_reopened_plainly = False
        if not self._dipped_for and openness >= self._peak - _DIP_DB:
            self._usual_roughness += _USUAL_SHARE * (min(reading.roughness, _ROUGHEST_VOWEL) - self._usual_roughness)
            return
        self._dipped_for += 1
        self._trough = min(openness, self._trough + _TROUGH_RISE_DB)
        self._depth = max(self._depth, self._peak - openness)
        self._has_broken |= reading.roughness > _LEAST_BREAK + _BREAK_TIMES_USUAL * self._usual_roughness
        if openness > self._trough + _RISE_DB:
            self._peak, self.has_reopened_plainly = voiced, self._depth > _PLAIN_DB
            self.has_reopened = self.has_reopened_plainly or self._has_broken
            self._forget_dip()
        elif self._peak <= openness <= self._trough:
            self._forget_dip()

    @property
    def is_in_dip(self) -> bool:
        return self._dipped_for > 0

    @property
    def is_in_consonant(self) -> bool:
        """A dip that lasts is only a softer vowel."""
        return 0 < self._dipped_for < _LONGEST_CONSONANT and self._latest[-1] < self._peak - _DIP_DB

    @property
    def is_opening(self) -> bool:
        return self._latest[-1] > self._latest[0] + _RISE_DB

    @property
    def is_shut(self) -> bool:
        return self._latest[-1] < self._peak - _SHUT_DB

    def _forget_dip(self) -> None:
        self._trough, self._depth, self._dipped_for, self._has_broken = math.inf, 0.0, 0, False
