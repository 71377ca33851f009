import subprocess

import numpy as np
import pytest

from patricia.lyrics.phonemes import CONSONANTS, VOWELS
from patricia.voice.base import Diction
from patricia.voice.catalogue import load_voice
from tests import listening as hear

pytestmark = pytest.mark.parametrize("name", ["br1", "br2", "br3", "br4"])


def test_it_sings_in_tune_and_joins_cleanly(sung, name):
    audio = sung([(0.5, 0.7, 50), (1.2, 0.7, 55), (1.9, 1, 52)], "o _ u", voice=name, style="plain")
    assert [hear.key_heard(audio, t, t + 0.4) for t in (0.6, 1.3, 2.2)] == pytest.approx([50, 55, 52], abs=0.08)
    assert np.ptp(hear.levels(audio, 0.6, 1.7, 0.04)) < 3
    assert hear.clicks(audio) == []


def test_pairs_that_the_voice_lacks_are_not_silent(name):
    voice = load_voice(name)
    lacking = [(("a", "r2"), (), "a"), (("am", "w"), (), "u"), (("em", "y"), (), "a"), (("um", "y"), ("l",), "a")]
    for before, onset, vowel in lacking + [(("i",), ("lh",), vowel) for vowel in VOWELS]:
        articulation = voice.prepare(Diction(before, onset, vowel, None))
        sound = articulation.at(50, 50)
        assert hear.levels(sound.samples, 0, articulation.lead + 0.1, 0.03, sound.sample_rate).min() > -45


def test_a_syllable_takes_one_call_at_most(name, monkeypatch):
    voice, calls, real = load_voice(name), [], subprocess.run
    monkeypatch.setattr(subprocess, "run", lambda *a, **k: calls.append(a) or real(*a, **k))
    counts = []
    for consonant in CONSONANTS:
        voice.prepare(Diction(("oo", "s2"), (consonant, "r"), "im", (consonant,))).at(50)
        counts.append(len(calls))
    assert max(np.diff([0, *counts])) == 1
