"""A wide bend, heard in rendered sound."""

import mido
import numpy as np
import pytest

from tests import listening as hear
from tests.making import TICKS_A_SECOND, control

RANGE = [control(0, 101, 0), control(0, 100, 0), control(0, 6, 24)]


def bend(seconds, semitones):
    return round(seconds * TICKS_A_SECOND), mido.Message("pitchwheel", pitch=round(semitones / 24 * 8191))


@pytest.mark.parametrize("as_played", [False, True])
@pytest.mark.parametrize("when", [0, 0.52, 1], ids=["before the key", "in the consonant", "in the vowel"])
@pytest.mark.parametrize(("key", "semitones"), [(52, 12), (64, -12), (55, 7)])
def test_a_bent_vowel_is_the_vowel_of_the_key_that_it_reaches(sung, key, semitones, when, as_played):
    bent = sung([(0.5, 2, key)], "s-e", [*RANGE, bend(when, semitones)], as_played=as_played)
    plain = sung([(0.5, 2, key + semitones)], "s-e")
    assert hear.key_heard(bent, 1.3, 2.3) == pytest.approx(key + semitones, abs=0.06)
    assert hear.unlikeness(hear.spectrum(bent, 1.3, 2.3), hear.spectrum(plain, 1.3, 2.3)) < 1.5
    assert abs(bent[-50:]).max() == 0


@pytest.mark.parametrize("seconds", [0.3, 2])
def test_a_slide_is_smooth_and_its_syllable_still_closes(sung, seconds):
    times = np.arange(0, seconds + 0.001, 0.005)
    audio = sung([(0.5, 3, 55)], "o-s2", [*RANGE, *(bend(1 + t, 12 * t / seconds) for t in times)], style="plain")
    keys = hear.keys_heard(audio, 1.05, 1 + seconds, window=0.02)
    assert abs(keys - np.polyval(np.polyfit(range(len(keys)), keys, 1), range(len(keys)))).max() < 0.6
    assert np.ptp(hear.levels(audio, 0.8, 3.3, 0.03)) < 3
    assert hear.clicks(audio) == []
    assert hear.hiss(audio, 3.52, 3.58) > 5


def test_a_lively_note_keeps_its_shape_through_a_slide(sung):
    slide = [*RANGE, *(bend(1 + t, 7 * t) for t in np.arange(0, 1.001, 0.005))]
    bent, straight = (sung([(0.5, 2, 55)], "o", more) for more in (slide, RANGE))
    assert abs(hear.levels(bent, 0.6, 2.5, 0.04) - hear.levels(straight, 0.6, 2.5, 0.04)).max() < 1.5
    assert hear.clicks(bent) == []


def test_the_next_note_joins_a_bent_one(sung):
    audio = sung([(0.5, 1, 55), (1.5, 1, 57)], "o _", [*RANGE, bend(1, 9)], style="plain")
    keys = hear.keys_heard(audio, 1.2, 2, window=0.02)
    assert 63.5 < keys.min() < keys.max() < 66.5
    assert hear.clicks(audio) == []
