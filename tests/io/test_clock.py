import numpy as np
import pytest

from patricia.io import clock


def test_a_calendar_that_ticks_coarsely_gives_fine_times_and_may_be_set_back(monkeypatch):
    true, start, tick = 0.0, 5000.0, 1 / 64
    monkeypatch.setattr(clock, "now", lambda: true)
    monkeypatch.setattr(clock.time, "time", lambda: (start + true) // tick * tick)
    wall = clock.WallClock()
    for start in (5000.0, 1400.0):
        errors = []
        for _ in range(200):
            true += 0.0007
            errors.append(wall.time_of(true) - start - true)
        assert np.array(errors[30:]) == pytest.approx(0, abs=0.001)
