"""Where a singer's syllables start: the mouth closes for a consonant, and opens again."""

import math
from collections import deque
from dataclasses import dataclass

from patricia.tracking.readings import HOP_SECONDS, PitchReading, hops_in

OPENING = hops_in(0.02)
"""The readings in which a mouth opens."""

_DIP_DB, _SHUT_DB, _PLAIN_DB = 4, 8, 15
"""Under the peak."""
_RISE_DB = 5
_PEAK_FALL_DB, _TROUGH_RISE_DB = 12 * HOP_SECONDS, 40 * HOP_SECONDS
"""The peak and the trough are forgotten at these rates, so that a swell is no syllable."""
_MUFFLED_DB, _CLEAR_ROUGHNESS = 6, 0.03
_SHORTEST_CONSONANT, _LONGEST_CONSONANT = hops_in(0.03), hops_in(0.15)
_LEAST_BREAK, _BREAK_TIMES_USUAL = 0.002, 3
"""A roughness that breaks the waveform is this much more than so many times a vowel's."""
_ROUGHEST_VOWEL, _USUAL_SHARE = 0.1, 1 / hops_in(0.07)


@dataclass
class Dip:
    """A stretch in which the sound was less open than before."""

    readings: int = 0
    trough: float = math.inf
    depth: float = 0.0
    is_broken: bool = False
    """The waveform stopped repeating for a moment."""
    muffled_for: int = 0
    """The readings in which the pitch went on in a much darker tone, as in a voiced consonant."""

    @property
    def is_consonant(self) -> bool:
        """A vibrato makes shallow dips too, as the harmonics cross the formants, but it breaks nothing."""
        return self.is_broken or self.depth > _PLAIN_DB

    @property
    def is_plain(self) -> bool:
        """It is more than an instrument's beating could be."""
        return self.muffled_for >= _SHORTEST_CONSONANT or self.depth > _PLAIN_DB


class ConsonantFinder:
    """Follows a sound's openness, to tell consonants from vowels."""

    def __init__(self) -> None:
        self._latest = deque([-math.inf], maxlen=OPENING)
        self._peak, self._usual_roughness, self._usual_colour = -math.inf, 0.0, -math.inf
        self._dip: Dip | None = None

    def hear(self, reading: PitchReading) -> Dip | None:
        """Take the next reading, and return the consonant that it has just come out of, if any."""
        openness = reading.openness
        self._latest.append(openness)
        voiced = openness if reading.hertz else -math.inf
        self._peak = max(voiced, self._peak - _PEAK_FALL_DB)
        if not self._dip and openness >= self._peak - _DIP_DB:
            if reading.hertz:
                self._hear_vowel(reading)
            return None
        dip = self._dip = self._dip or Dip()
        dip.readings += 1
        dip.trough, dip.depth = min(openness, dip.trough + _TROUGH_RISE_DB), max(dip.depth, self._peak - openness)
        dip.is_broken |= reading.roughness > _LEAST_BREAK + _BREAK_TIMES_USUAL * self._usual_roughness
        dip.muffled_for += reading.roughness < _CLEAR_ROUGHNESS and reading.colour < self._usual_colour - _MUFFLED_DB
        if openness > dip.trough + _RISE_DB:
            self._peak, self._dip, self._usual_colour = voiced, None, -math.inf
            return dip if dip.is_consonant else None
        if self._peak <= openness <= dip.trough:
            self._dip = None
        return None

    @property
    def is_in_dip(self) -> bool:
        return self._dip is not None

    @property
    def is_in_consonant(self) -> bool:
        """A dip that lasts is only a softer vowel."""
        is_brief = self._dip is not None and self._dip.readings < _LONGEST_CONSONANT
        return is_brief and self._latest[-1] < self._peak - _DIP_DB

    @property
    def is_opening(self) -> bool:
        return self._latest[-1] > self._latest[0] + _RISE_DB

    @property
    def is_shut(self) -> bool:
        return self._latest[-1] < self._peak - _SHUT_DB

    def _hear_vowel(self, reading: PitchReading) -> None:
        self._usual_roughness += _USUAL_SHARE * (min(reading.roughness, _ROUGHEST_VOWEL) - self._usual_roughness)
        self._usual_colour = max(reading.colour, self._usual_colour - _PEAK_FALL_DB)
