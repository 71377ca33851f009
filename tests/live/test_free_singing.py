"""`patricia live --free`, by controllers over JACK."""

import numpy as np
import pytest
from scipy import signal

import patricia
from patricia.singing.mouth import VOWELS
from tests import listening as hear
from tests.pianist import vowel
from tests.signals import glide, theremin
from tests.studio import key, knob


@pytest.mark.parametrize(("style", "pitch"), [("solo", 57), ("plain", 64)])
def test_a_held_note_goes_through_every_vowel_with_no_click_or_gap(studio, start_live, style, pitch):
    live = start_live("--free", "--style", style)
    slow = [knob(0.5 + value / 64, 16, value) for value in range(128)]
    nasal = [knob(2.7, 17, 127), *(knob(3 + step / 128, 16, 127 - step) for step in range(128))]
    left = studio.perform(knob(0, 16, 0), *key(0.05, 4.3, pitch), *slow, *nasal)[:, 0]
    sung = live.sung()
    with studio.timing():  # a vowel that the knob has left by the time it is read is not sung
        assert sung == [*VOWELS, "um", "om", "am", "em", "im"]
        assert [at for at in hear.clicks(left) if 0.3 < at < 4.3] == []
        assert abs(np.diff(hear.levels(left, 0.3, 4.3, 0.02))).max() < 3
    assert abs(signal.medfilt(hear.keys_heard(left, 0.4, 4.3) - pitch, 5)).max() < (0.4 if style == "plain" else 1)


def test_the_new_vowel_is_there_within_100_ms(studio, start_live):
    start_live("--free", "--style", "plain")
    left = studio.perform(*key(0, 2, 57), *vowel(0.5, "i"), *vowel(1, "u"), *vowel(1.5, "a"))[:, 0]
    for at in (0.5, 1, 1.5):
        old, soon, new = (hear.spectrum(left, at + start, at + start + 0.045) for start in (-0.1, 0.1, 0.3))
        with studio.timing():
            assert hear.unlikeness(soon, new) < 0.25 * hear.unlikeness(old, new)


def test_a_theremin_gives_the_pitch_and_a_knob_the_vowel(studio, start_live):
    start_live("--free", "--audio-in", "--style", "plain")
    studio.plug_player_in()
    played = theremin(glide((0, 57), (1.2, 57), (2.2, 62), (30, 62)))
    studio.send(*vowel(0, "u"))
    left = studio.await_key(62, after=lambda: studio.start_playing(played))
    u = hear.from_its_start(left)
    with studio.timing():
        assert hear.steady_key(hear.piece(u, 0.4, 0.7)) == 57
        assert np.ptp(hear.levels(u, 0.4, len(u) / hear.RATE, 0.03)) < 5, "the glide is one breath"
    i = studio.await_sound(hear.is_fronter_than(hear.piece(u, 0, 0.7)), "i", after=vowel(0, "i"), within=0.7)
    assert hear.last_key(i) == 62


def test_from_python(studio):
    with patricia.Singer(free=True, style="plain") as singer:
        studio.plug_in()
        singer.control(16, 127)
        u = studio.await_key(60, after=lambda: singer.note_on(60))
        studio.await_sound(hear.is_fronter_than(u), "i", after=lambda: singer.control(16, 0), within=0.7)
