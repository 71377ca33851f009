"""Keys and controllers on a virtual clock, judged by what comes out."""

import random

import numpy as np
import pytest

from patricia.io.folders import bundled
from tests import listening as hear
from tests.studio import key, knob
from tests.virtual_studio import perform


def test_keys_sing_the_lyric_in_turn_and_it_starts_again(lyric_file):
    keys = *key(0, 0.5, 69), *key(1, 0.5, 60, velocity=50), *key(2, 0.5, 64)
    played = perform(["--lyrics", lyric_file("s-a u"), "--style", "plain"], *keys)
    left = played.left
    assert [hear.key_heard(left, t + 0.25, t + 0.45) for t in range(3)] == pytest.approx([69, 60, 64], abs=0.1)
    assert hear.hiss(left, 0, 0.04) > 0 > hear.hiss(left, 1, 1.04)
    assert hear.level(left, 1.2, 1.45) - hear.level(left, 2.2, 2.45) == pytest.approx(-12, abs=1.5)
    assert hear.level(left, 0.8, 0.95) < -90
    assert played.sung == ["s-a", "u", "s-a"]
    assert any("End of the lyrics" in line for line in played.said)


def test_a_soloist_is_in_tune_and_then_silent():
    left = perform([], *key(0, 0.7, 71), *key(1.5, 0.5, 66)).left
    assert [hear.key_heard(left, *held) for held in ((0.4, 0.7), (1.7, 2))] == pytest.approx([71, 66], abs=0.1)
    assert hear.level(left, 1.2, 1.5) < -90


def test_legato_is_one_voice_and_a_chord_is_one_syllable(lyric_file):
    chord = [*key(1.5, 0.6, 60), *key(1.51, 0.6, 67)]
    played = perform(
        ["--lyrics", lyric_file("o u a"), "--style", "plain"], *key(0, 1.2, 57), *key(0.5, 0.6, 62), *chord
    )
    left = played.left
    assert np.ptp(hear.levels(left, 0.2, 1, 0.03)) < 4
    assert hear.level(hear.band(left, 210, 230), 0.75, 1) < hear.level(hear.band(left, 210, 230), 0.2, 0.45) - 25
    assert min(hear.level(hear.band(left, hertz - 12, hertz + 12), 1.7, 2) for hertz in (262, 392)) > -45
    assert played.sung == ["o", "u", "a", "a"]


def test_controllers_shape_a_held_note(lyric_file):
    octave_bend = [knob(0.5, 101, 0), knob(0.5, 100, 0), knob(0.5, 6, 12), (0.5, [0xE0, 0, 0])]
    moves = [*octave_bend, (1.2, [0xE0, 0, 64]), knob(1.2, 11, 64), knob(1.9, 1, 127), knob(2.9, 74, 127)]
    arguments = "--lyrics", lyric_file("a"), "--style", "plain"
    left, right = perform(arguments, *key(0, 4.2, 69), *moves, knob(3.6, 10, 127)).sound.T
    assert hear.key_heard(left, 0.75, 1.15) == pytest.approx(57, abs=0.1)
    assert hear.level(left, 1.45, 1.85) - hear.level(left, 0.2, 0.45) == pytest.approx(-12, abs=1.5)
    assert hear.keys_heard(left, 2.2, 2.8).std() > 3 * hear.keys_heard(left, 1.45, 1.85).std()
    assert hear.hiss(left, 3.1, 3.5) - hear.hiss(left, 2.4, 2.8) == pytest.approx(11, abs=3)
    assert hear.level(left, 3.9, 4.15) < hear.level(right, 3.9, 4.15) - 40


def test_sustain_portamento_and_keeping_the_syllable(lyric_file):
    pedals = [knob(0, 64, 127), knob(0.5, 68, 127), knob(0.5, 65, 127), knob(0.5, 5, 127), knob(2, 64, 0)]
    played = perform(["--lyrics", lyric_file("l-a l-i")], *pedals, *key(0.1, 0.1, 57), *key(0.8, 0.1, 69))
    left = played.left
    assert hear.key_heard(left, 0.5, 0.75) == pytest.approx(57, abs=0.1)
    assert 60 < hear.key_heard(left, 1.08, 1.16) < 66
    assert hear.key_heard(left, 1.6, 1.95) == pytest.approx(69, abs=0.1)
    assert hear.level(left, 2.35, 2.5) < -90
    assert played.sung == ["l-a", "l-a"]


def test_a_note_ends_promptly_in_a_flood_and_at_all_notes_off_and_all_sound_off(lyric_file):
    dice = random.Random(1)
    flood = [knob(0.3 + i / 4000, dice.choice([1, 10, 74, 20]), dice.randrange(128)) for i in range(4000)]
    repeated = [(0.1, [0x90, 60, 100]), (0.2, [0x90, 60, 100]), (1.2, [0x90, 60, 0])]
    hung = [(2, [0x90, 64, 100]), knob(2.3, 123, 0), (3, [0x90, 64, 100]), knob(3.3, 120, 0)]
    both = perform(["--lyrics", lyric_file("l-a")], *flood, *repeated, *hung).sound.sum(axis=1)
    assert min(hear.level(both, t, t + 0.1) for t in (0.8, 2.2, 3.2)) > -35
    assert max(hear.level(both, t, t + 0.15) for t in (1.8, 2.8, 3.5)) < -90


def test_the_channel_chooses_the_voice(lyric_file, user_folder):
    (user_folder / "voices" / "dark").mkdir(parents=True)
    inventory = bundled("voices") / "patricia" / "inventory.npz"
    (user_folder / "voices" / "dark" / "voice.yaml").write_text(f"inventory: {inventory}\nbrightness: -15\n")
    arguments = "--lyrics", lyric_file("a"), "--channels", "patricia,dark", "--transpose", "-12"
    left = perform(arguments, *key(0, 0.5, 69), *key(1, 0.5, 69, channel=1)).left
    assert hear.hiss(left, 1.15, 1.45) < hear.hiss(left, 0.15, 0.45) - 7
    assert hear.key_heard(left, 1.15, 1.45) == pytest.approx(57, abs=0.1)


def test_past_the_polyphony_limit_the_oldest_gives_way(lyric_file):
    arguments = "--lyrics", lyric_file("u"), "--style", "plain"  # soft lively voices have breath in that band
    cluster = [message for pitch in range(64, 94) for message in key(0.01, 0.8, pitch, velocity=60)]
    left = perform(arguments, *key(0, 0.8, 52, velocity=60), *cluster).left
    assert hear.level(left, 0.4, 0.7) > -30
    assert hear.level(hear.band(left, 155, 175), 0.4, 0.7) < -60


def test_a_2023_set_up_plays_an_octave_down_in_the_mbrola_voices(lyric_file, tmp_path):
    lyric_file("k-w-am- d-u- lh-e-y- !", "lyrics1.txt")
    arguments = "--channels", "br1,br2,br3", "--transpose", "-12", "--songs", tmp_path, "--style", "plain"
    played = perform(arguments, *(message for i in range(3) for message in key(i, 0.7, 62, channel=i)))
    assert [hear.key_heard(played.left, t + 0.35, t + 0.65) for t in range(3)] == pytest.approx([50] * 3, abs=0.1)
    assert [line.split()[4] for line in played.key_lines] == ["br1", "br2", "br3"]


def test_a_pasted_sheet_is_played_with_its_refrain_and_repeats(tmp_path):
    (tmp_path / "sheet.txt").write_text("Tom: G\n\nRefrão:\nG   D7\nAve\n\nSol (bis)\n\n(Refrão)\n")
    keys = [message for i in range(6) for message in key(0.2 * i, 0.1, 60)]
    played = perform(["--lyrics", tmp_path / "sheet.txt", "--language", "la"], *keys)
    assert played.sung == ["A", "ve", "Sol", "Sol", "A", "ve"]


def test_the_room_knob_brings_in_a_hall_where_there_was_none(lyric_file):
    left = perform(["--lyrics", lyric_file("a")], *key(0, 0.6, 60), *key(1.5, 0.6, 60), knob(1.7, 91, 64), then=1).left
    assert hear.level(left, 0.9, 1.2) < -100 and hear.level(left, 2.4, 2.7) > -60
