from itertools import product

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from patricia.lyrics.phonemes import PHONEMES, VOWELS
from patricia.voice.base import Diction
from patricia.voice.catalogue import load_voice
from tests import listening as hear


@pytest.fixture(scope="module")
def voice():
    return load_voice("patricia")


def test_every_pair_of_phonemes_is_sung(voice):
    for pair in product(sorted(PHONEMES), repeat=2):
        articulation = voice.prepare(Diction(("a", pair[0]), (pair[1],), "a", pair))
        sound = articulation.at(60, 62)
        loudness = hear.levels(sound.samples, 0, articulation.lead + 0.1, 0.02, sound.sample_rate)
        assert loudness.min() > -75, pair  # even the closure of a stop is not digital silence
        assert abs(sound.samples).max() < 1, pair


@pytest.mark.parametrize("key", [24, 43, 60, 69.37, 84, 108])
def test_the_loop_spans_whole_periods_and_closes_on_itself(voice, key):
    sound = voice.prepare(Diction(("o",), ("m",), "a", ("s2",))).at(key, 60, glide=0.3)
    periods = (sound.loop_end - sound.loop_start) * 440 * 2 ** ((key - 69) / 12) / sound.sample_rate
    assert periods == pytest.approx(round(periods), abs=1e-3)
    wave = CubicSpline(np.arange(len(sound.samples)), sound.samples)
    cycle = np.linspace(0, min(sound.period, 200), 200)
    first, again = wave(sound.loop_start + cycle), wave(sound.loop_end + cycle)
    assert np.corrcoef(first, again)[0, 1] > 0.95


@pytest.mark.parametrize("vowel", VOWELS)
def test_the_loop_lies_in_the_vowel(voice, vowel):
    def looped(diction):
        sound = voice.prepare(diction).at(45)
        rate = sound.sample_rate
        return hear.spectrum(sound.samples, sound.loop_start / rate, sound.loop_end / rate, rate)

    among_consonants = looped(Diction(("i", "r2"), ("f", "l"), vowel, ("y", "s2")))
    assert hear.unlikeness(among_consonants, looped(Diction((), (), vowel, ()))) < 0.5


def test_consonants_are_squeezed_only_where_they_must_be(voice):
    leads = [voice.prepare(Diction(("a",), ("s",), "a", None, most_lead=most)).lead for most in (1, 0.3, 0.1)]
    assert leads[0] == leads[1] > 0.15
    assert 0.08 < leads[2] <= 0.1
