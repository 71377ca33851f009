import pytest

from patricia.score.expression import Controllers, Expression


def after(*changes, wheel=0):
    controllers = Controllers()
    controllers.wheel = wheel
    for change in changes:
        controllers.set(*change)
    return controllers.expression


def test_bend_reaches_its_range_at_both_ends():
    assert [after(wheel=wheel).bend for wheel in (-8192, 0, 8191)] == [-2, 0, 2]
    assert after((101, 0), (100, 0), (6, 12), (38, 50), wheel=8191).bend == 12.5


def test_tuning_adds_to_bend():
    assert after((101, 0), (100, 1), (6, 96), (100, 2), (6, 61)).bend == pytest.approx(0.5 - 3)


def test_data_up_and_down_step_by_cents_for_the_bend_range_and_by_semitones_for_coarse_tuning():
    assert after((101, 0), (100, 0), (96, 0), wheel=8191).bend == pytest.approx(2.01)
    assert after((101, 0), (100, 0), (97, 0), wheel=8191).bend == pytest.approx(1.99)
    assert after((101, 0), (100, 1), (97, 0)).bend == pytest.approx(-1 / 8192)
    assert after((101, 0), (100, 2), (96, 0), (96, 0)).bend == 2


def test_data_for_an_unregistered_parameter_changes_nothing():
    assert after((101, 0), (100, 0), (99, 1), (98, 8), (6, 40), wheel=8191).bend == 2


def test_a_reset_leaves_volume_and_pan():
    assert after((7, 0), (10, 127), (1, 90), (11, 5), (65, 127), (121, 0), wheel=99) == Expression(loudness=0, pan=1)
