"""The one clock of live play. Before Python 3.13, Windows' `monotonic` and `time` tick only every 15.6 ms."""

import math
import time

now = time.perf_counter
"""Seconds from an arbitrary start."""

_COARSEST_TICK = 0.02


class WallClock:
    """Turns our times into those of the calendar, which is what scsynth schedules by."""

    def __init__(self) -> None:
        self._offset = -math.inf

    def time_of(self, at: float) -> float:
        # A coarse clock is only ever behind, so the largest difference seen is the truest, unless it has been set back.
        offset = time.time() - now()
        if not offset <= self._offset <= offset + _COARSEST_TICK:
            self._offset = offset
        return at + self._offset
