"""Two hands on a virtual clock, judged by what comes out."""

import mido
import pytest

import patricia
from tests import listening as hear
from tests.studio import key, knob
from tests.virtual_studio import perform


def sounding(samples, at, keys):
    """Those of the keys whose fundamentals are heard."""
    return [each for each in keys if hear.fundamental(samples, each, at, at + 0.2) > -52]


def test_a_rolled_chord_a_held_bass_and_a_slip(lyric_file):
    rolled = [*key(0, 2.4, 53), *key(0.05, 0.75, 62), *key(0.1, 0.72, 69)]
    melody = [*key(0.8, 1.6, 71), *key(0.85, 0.04, 72, velocity=15), *key(1.4, 0.4, 67)]
    played = perform(["--lyrics", lyric_file("u o i e"), "--style", "plain"], *rolled, *melody)
    heard = [sounding(played.left, at, [53, 62, 67, 69, 71]) for at in (0.45, 1.15, 1.58, 2.1)]
    assert heard == [[53, 62, 69], [53, 71], [53, 67], [53, 71]]
    assert played.sung == ["u", "u", "u", "o", "o", "i"]


def test_the_left_hand_under_a_split_is_played_and_recorded_as_an_accompaniment(lyric_file, tmp_path):
    arguments = "--lyrics", lyric_file("u o"), "--split", "C4", "--record", tmp_path / "take.mid"
    played = perform(arguments, *key(0, 1.6, 69), *key(0.3, 0.5, 48), *key(0.9, 0.5, 55))
    assert [sounding(played.left, at, [48, 55, 69]) for at in (0.45, 1.1)] == [[48, 69], [55, 69]]
    assert played.sung == ["u"]
    assert sum(message.type == "lyrics" for message in mido.MidiFile(tmp_path / "take.mid")) == 1
    parts = patricia.load(tmp_path / "take.mid").parts
    assert [(part.is_sung, [note.pitch for note in part.notes]) for part in parts] == [(True, [69]), (False, [48, 55])]


def test_an_mpe_slide_moves_one_note_and_keeps_its_vowel(lyric_file):
    slide = [(0.4 + i / 100, [0xE1, 0, 64 + i]) for i in range(17)]
    keys = [*key(0, 1.9, 45, channel=1), *key(0, 1.2, 61, channel=2), *key(2.4, 0.7, 57, channel=9)]
    left = perform(["--lyrics", lyric_file("e"), "--mpe"], *keys, *slide).left
    assert sounding(left, 0.85, [57, 61, 64]) == [57, 61]
    assert hear.unlikeness(hear.spectrum(left, 1.5, 1.9), hear.spectrum(left, 2.6, 3)) < 2


def test_controllers_step_through_the_lyric_and_repeat_a_line(lyric_file):
    keys = [message for i in range(8) for message in key(0.2 * i + 0.1, 0.05, 60)]
    moves = [knob(0, 106, 127), knob(0.2, 105, 127), knob(0.6, 107, 127), knob(1.2, 107, 0), (1.4, [0xFA])]
    played = perform(["--lyrics", lyric_file("l-a l-e  m-a m-e  n-a")], *keys, *moves)
    assert played.sung == ["l-e", "l-e", "m-a", "m-e", "m-a", "m-e", "n-a", "l-a"]


@pytest.mark.parametrize(("channels", "sung"), [("tenor", ["a"]), (",".join(["tenor"] * 10), ["a", "o"])])
def test_channel_10_sings_and_changes_the_lyrics_only_when_it_is_given_a_voice(lyric_file, channels, sung):
    messages = (0, [0xC9, 3]), *key(0, 0.1, 38, channel=9), *key(0.3, 0.2, 60)
    played = perform(["--lyrics", lyric_file("a o"), "--channels", channels], *messages)
    assert played.sung == sung
    assert any("Program Change 3" in line for line in played.said) == (len(sung) == 2)
