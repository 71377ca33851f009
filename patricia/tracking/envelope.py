"""What the level of a sound says of its notes."""

import math

from patricia.tracking.readings import HOP_SECONDS, PitchReading

_DIP_DB, _RISE_DB, _TAIL_DB, _GONE_DB = 10, 10, 16, 35
_PEAK_FALL_DB, _TROUGH_RISE_DB = 12 * HOP_SECONDS, 30 * HOP_SECONDS


class Envelope:
    """Follows a sound's level, to tell when it starts, stops and is struck again."""

    def __init__(self, gate: float) -> None:
        """Sound under `gate`, in dB of full scale, is silence."""
        self.is_struck = False
        """It has just risen sharply out of a dip, as between two notes on one key."""
        self._gate = self._level = self._peak = gate
        self._trough = math.inf

    def hear(self, reading: PitchReading) -> None:
        decibels = self._level = reading.decibels
        # A breath on the microphone can be far louder than the note after it, so only a pitch sets the peak.
        pitched = decibels if reading.hertz else self._gate
        self._peak = max(pitched, self._peak - _PEAK_FALL_DB)
        self._trough = min(self._trough + _TROUGH_RISE_DB, max(decibels, self._gate) if self.is_tail else math.inf)
        self.is_struck = decibels > self._trough + _RISE_DB
        if self.is_struck:  # so that a soft note is not measured against a loud one before it
            self._peak, self._trough = pitched, math.inf

    @property
    def is_in_dip(self) -> bool:
        return self._level < self._peak - _DIP_DB

    @property
    def is_tail(self) -> bool:
        return self._level < self._peak - _TAIL_DB

    @property
    def is_silent(self) -> bool:
        return self._level < max(self._gate, self._peak - _GONE_DB)
