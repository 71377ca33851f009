"""A syllable that is sung in two sounds: one that waits for its key, and the rest."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from patricia.lyrics.phonemes import CONSONANTS, GLIDES, VOWELS
from patricia.voice.base import Diction
from patricia.voice.catalogue import load_voice
from patricia.voice.frames import FRAME_SECONDS

_VOWEL = st.sampled_from(VOWELS)
_SOUNDS = st.lists(st.sampled_from([*CONSONANTS, *GLIDES]), max_size=3).map(tuple)
_BEFORE = st.just(()) | st.builds(lambda vowel, coda: (vowel, *coda), _VOWEL, _SOUNDS)
_DICTION = st.builds(
    Diction, _BEFORE, _SOUNDS, _VOWEL, st.just(()), st.sampled_from([0.02, 0.03, 0.12, 0.3]), pace=st.just(1.0)
)


@settings(max_examples=300)
@given(_DICTION, st.floats(0.001, 0.4), st.floats(0, 0.4))
def test_any_wait_ends_in_silence_and_any_syllable_can_go_on_from_one(diction, waits, begun):
    assume(diction.can_wait or len(diction.before) == 1)
    voice = load_voice("patricia")
    waiting, rest = (voice.prepare(each) for each in (replace(diction, waits=waits), replace(diction, begun=begun)))
    held = waiting.at(57)
    assert abs(held.samples[int(held.loop_start) :]).max() < 1e-3
    assert np.isfinite(rest.at(64, 57).samples).all()
    assert rest.lead <= voice.prepare(diction).lead + FRAME_SECONDS + 1e-9


@pytest.mark.parametrize("stop", "ptk")
def test_after_silence_a_stop_makes_no_sound_until_its_key(stop):
    waiting = load_voice("patricia").prepare(Diction((), (stop,), "a", (), 0.12, pace=1.0, waits=0.2))
    assert abs(waiting.at(57).samples).max() < 2e-3
