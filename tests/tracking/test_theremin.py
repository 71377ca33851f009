"""The published formulas and trial."""

import numpy as np
import pytest

from patricia.errors import PatriciaError
from patricia.pitch import hertz_to_key
from patricia.tracking import theremin
from patricia.tracking.readings import MedianOfFive
from patricia.tracking.theremin import CALIBRATION_CM, Calibration


def test_the_plain_key():
    assert [hertz_to_key(hertz) for hertz in (440, 880, 261.626)] == pytest.approx([69, 81, 60], abs=1e-4)


@pytest.mark.parametrize("hertz", [180, 250, 440, 600, 830])
def test_keys_in_the_air(hertz):
    distance = 8811 * hertz**-0.9483
    assert Calibration().distance(hertz) == pytest.approx(distance)
    assert Calibration().key(hertz, 1) == pytest.approx(63.6 - 0.24 * distance)
    assert Calibration().key(hertz, 2) == pytest.approx(79.2 - 0.48 * distance)


def test_a_hand_beyond_the_range_holds_its_last_key():
    assert [Calibration().key(hertz, 2) for hertz in (100, 2000)] == [48, 72]


def test_the_force_sensor():
    assert [theremin.sensor_velocity(x) for x in (0, 700, 1000, 2000, 3000, 3300, 4095)] == [
        40,
        40,
        47,
        79,
        116,
        127,
        127,
    ]


@pytest.mark.parametrize("seed", range(5))
def test_the_median_tames_wild_readings_at_600_hertz(seed):
    """As many readings as the box takes in a second, with as wide a deviation as it had."""
    dice = np.random.default_rng(seed)
    readings = dice.normal(600, 2, 600)
    readings[dice.choice(600, 24, replace=False)] += dice.choice([-1, 1], 24) * dice.uniform(250, 400, 24)
    assert readings.std() > 60
    assert np.std(list(map(MedianOfFive(), readings))[4:]) < 3.26


def test_a_calibration_is_fitted_and_kept():
    assert theremin.load_calibration() == Calibration()
    theremin.save_calibration(theremin.fitted([(distance / 3000) ** (-1 / 0.7) for distance in CALIBRATION_CM]))
    kept = theremin.load_calibration()
    assert (kept.factor, kept.exponent) == pytest.approx((3000, -0.7))


def test_a_pitch_that_does_not_rise_is_no_calibration():
    with pytest.raises(PatriciaError, match="must rise"):
        theremin.fitted([200, 300, 300, 500])
