"""The tests' own ear, on sounds whose answer is known."""

import numpy as np

from tests import listening as hear
from tests.signals import steps, theremin


def test_a_hiss_that_whistles_is_no_note_of_a_melody():
    whistling = hear.band(np.random.default_rng(0).normal(0, 1, hear.RATE // 4), 5230, 5320)
    assert hear.steady_key(whistling) == 112
    sound = np.concatenate([theremin(steps([62], 0.4)), whistling, theremin(steps([36, 84], 0.4))])
    assert hear.melody(sound) == [62, 36, 84]
