"""`patricia live --free`, by controllers over JACK."""

import numpy as np
import pytest
from scipy import signal

import patricia
from patricia.singing.mouth import VOWELS
from tests import listening as hear
from tests.making import run
from tests.pianist import spelling, vowel
from tests.signals import glide, theremin
from tests.studio import key, knob


@pytest.mark.parametrize(("style", "pitch"), [("solo", 57), ("plain", 64)])
def test_a_held_note_goes_through_every_vowel_with_no_click_or_gap(studio, start_live, style, pitch):
    live = start_live("--free", "--style", style)
    slow = [knob(0.5 + value / 64, 16, value) for value in range(128)]
    nasal = [knob(2.7, 17, 127), *(knob(3 + step / 128, 16, 127 - step) for step in range(128))]
    left = studio.perform(knob(0, 16, 0), *key(0.05, 4.3, pitch), *slow, *nasal)[:, 0]
    assert live.sung() == [*VOWELS, "um", "om", "am", "em", "im"]
    assert [at for at in hear.clicks(left) if 0.3 < at < 4.3] == []
    assert abs(np.diff(hear.levels(left, 0.3, 4.3, 0.02))).max() < 3
    assert abs(signal.medfilt(hear.keys_heard(left, 0.4, 4.3) - pitch, 5)).max() < (0.4 if style == "plain" else 1)


def test_the_new_vowel_is_there_within_100_ms(studio, start_live):
    start_live("--free", "--style", "plain")
    left = studio.perform(*key(0, 2, 57), *vowel(0.5, "i"), *vowel(1, "u"), *vowel(1.5, "a"))[:, 0]
    for at in (0.5, 1, 1.5):
        old, soon, new = (hear.spectrum(left, at + start, at + start + 0.045) for start in (-0.1, 0.1, 0.3))
        assert hear.unlikeness(soon, new) < 0.25 * hear.unlikeness(old, new)


def test_a_take_has_the_words_that_were_spelled_on_a_held_key(studio, start_live, tmp_path):
    live = start_live("--free", "--record", tmp_path / "take.mid")
    left = studio.perform(*spelling(0, "m-i"), *key(0.1, 1.2, 60), *spelling(0.5, "s-a"), *vowel(0.9, "u"))[:, 0]
    assert not hear.has_s(left[: hear.RATE // 2]) and hear.has_s(left[hear.RATE // 2 : hear.RATE])
    assert live.stop() == 0
    notes = patricia.load(tmp_path / "take.mid").parts[0].notes
    assert [(note.pitch, note.phonemes) for note in notes] == [(60, ("m", "i")), (60, ("s", "a")), (60, ("u",))]


def test_a_theremin_gives_the_pitch_and_a_knob_the_vowel(studio, start_live):
    start_live("--free", "--audio-in", "--style", "plain")
    studio.plug_player_in()
    played = theremin(glide((0, 57), (0.8, 57), (1.8, 62), (3, 62)))
    left = studio.play(played, *vowel(0, "u"), *vowel(2.2, "i"))[0][:, 0]
    u, i = left[: round(0.8 * hear.RATE)], left[: round(2.9 * hear.RATE)]
    assert (hear.last_key(u), hear.last_key(i)) == (57, 62) and hear.frontness(i) > hear.frontness(u) + 10
    assert np.ptp(hear.levels(left, 0.5, 2.1, 0.03)) < 5, "the glide is one breath"


def test_from_python(studio):
    with patricia.Singer(free=True, style="plain") as singer:
        studio.plug_in()
        singer.note_on(60)
        u, i = (studio.after(lambda value=value: singer.control(16, value), 0.7) for value in (127, 0))
    assert hear.frontness(i) > hear.frontness(u) + 10


def test_words_are_refused_where_they_could_never_be_sung():
    done = run("live", "--free", "--song", "o-cravo")
    assert done.returncode == 1 and "--song is for words, and --free has none" in done.stderr
