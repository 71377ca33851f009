"""Telling a key that is struck again from one that is held down, in a terminal that sends the same for both.

A held key repeats once after a long delay, and from then on quickly. So only the first repeat is in doubt, and
the next one settles it. Once the delay is known, few strokes are in doubt at all.
"""

import math
import sys

_QUICKEST_FINGER = 0.1
_USUAL_DELAYS = (0.22, 0.7)
_USUAL_INTERVAL = 0.085 if sys.platform == "darwin" else 0.04
_JITTER = 0.015


class AutoRepeat:
    """Takes each stroke of a key, and says which are new presses: at once, or after a short wait."""

    def __init__(self) -> None:
        self.decides_at = math.inf
        """When the stroke that is in doubt becomes a press, unless a repeat comes first."""
        self._delays, self._interval = _USUAL_DELAYS, _USUAL_INTERVAL
        self.key, self._struck_at, self._gap = "", -math.inf, math.inf

    def is_press(self, now: float, key: str) -> bool:
        gap_before, self._gap = self._gap, now - self._struck_at if key == self.key else math.inf
        self.key, self._struck_at, self.decides_at = key, now, math.inf
        if self._gap < _QUICKEST_FINGER:
            if _QUICKEST_FINGER <= gap_before < math.inf:
                self._delays = gap_before - 2 * _JITTER, gap_before + 2 * _JITTER
                self._interval = max(self._gap, _JITTER)
            return False
        if self._delays[0] <= self._gap <= self._delays[1]:
            self.decides_at = now + self._interval + _JITTER
            return False
        return True

    def settle(self) -> str | None:
        """The key that was in doubt, if any. It was pressed, since its time has passed or another key has come."""
        was_in_doubt, self.decides_at = math.isfinite(self.decides_at), math.inf
        return self.key if was_in_doubt else None
