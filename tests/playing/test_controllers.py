"""Controllers as the MIDI specifications have them, judged by the sound."""

from pathlib import Path

import mido
import numpy as np
import pytest

import patricia
from tests import listening as hear
from tests.making import TICKS_A_SECOND, control, note_messages, write_midi
from tests.studio import key, knob
from tests.virtual_studio import perform

CASES = Path(__file__).parent / "cases"
SILENT = None
RESETS = {
    "System Reset": "ff",
    "GM": "f0 7e 7f 09 01 f7",
    "GM2": "f0 7e 0a 09 03 f7",
    "GS": "f0 41 10 42 12 40 00 7f 00 41 f7",
    "XG": "f0 43 10 4c 00 00 7e 00 f7",
}


@pytest.fixture
def plain(lyric_file):
    return ["--lyrics", lyric_file("a"), "--style", "plain"]


def played_case(name, arguments):
    """The performance, and the start and end of each `look`. A case's other lines have seconds, then bytes in hex."""
    messages, looks = [], []
    for line in (CASES / f"{name}.txt").read_text().splitlines():
        seconds, rest = line.split(maxsplit=1)
        if rest.startswith("look"):
            looks.append((float(seconds), float(seconds) + float(rest.split()[1])))
        else:
            messages += [(float(seconds), list(bytes.fromhex(each))) for each in rest.split(",")]
    return perform(arguments, *messages, then=max(0.5, looks[-1][1] - messages[-1][0])), looks


def key_or_silence(sound, start, end):
    return SILENT if hear.level(sound, start, end) < -80 else round(hear.key_heard(sound, start, end))


def has_key(sound, pitch, start, end):
    hertz = 440 * 2 ** ((pitch - 69) / 12)
    return hear.level(hear.band(sound, hertz * 0.97, hertz * 1.03), start, end) > -55


def vibrato(sound, start, end):
    """Cents to each side, at the rates that a vibrato has."""
    keys = hear.keys_heard(sound, start, end)
    spectrum = np.fft.rfft(keys - keys.mean()) / len(keys)
    hertz = np.fft.rfftfreq(len(keys), (end - start) / len(keys))
    return 200 * np.linalg.norm(spectrum[(hertz > 4) & (hertz < 7.5)])


@pytest.mark.parametrize(
    ("name", "heard"),
    [
        ("sostenuto", [60, SILENT]),
        ("sensing", [SILENT]),
        ("reset", [SILENT]),
        ("mpe_pedal", [59, 59]),
        ("mpe_misc", [59, 57, 59, 59, 57, SILENT, 59, 57, 59]),
    ],
)
def test_each_case_has_its_pitches_and_silences(name, heard, plain):
    played, looks = played_case(name, plain)
    assert [key_or_silence(played.left, *look) for look in looks] == heard
    assert not any("Program Change" in line for line in played.said)


@pytest.mark.parametrize("split", [[], ["--split", "C6"]])
def test_sostenuto_holds_only_the_keys_that_were_down_whatever_is_played_near_them(plain, split):
    pedal = knob(0.3, 66, 100), knob(0.9, 66, 127), knob(2, 66, 0)
    left = perform([*plain, *split], *key(0.1, 0.3, 60), *pedal, *key(0.6, 0.5, 64), then=1).left
    assert [has_key(left, pitch, 0.8, 1.05) for pitch in (60, 64)] == [True, True]
    assert [has_key(left, pitch, 1.6, 1.9) for pitch in (60, 64)] == [True, False]
    assert hear.level(left, 2.5, 3) < -90


def test_a_key_that_sostenuto_frees_is_held_by_a_finger_or_the_other_pedal(plain):
    again = *key(0.1, 0.3, 60), knob(0.2, 66, 127), *key(0.6, 1, 60), knob(0.8, 66, 0)
    both = *key(2.2, 0.3, 62), knob(2.3, 66, 127), knob(2.6, 64, 127), knob(2.7, 66, 0), knob(3.5, 64, 0)
    left = perform(plain, *again, *both, then=0.7).left
    assert [key_or_silence(left, at, at + 0.2) for at in (1.3, 2, 3.2, 4)] == [60, SILENT, 62, SILENT]


def test_a_keys_pressure_moves_its_own_note_and_not_the_next(plain):
    played, looks = played_case("poly_pressure", plain)
    assert max(vibrato(played.left, *look) for look in looks) < 35
    left = perform(plain, *key(0, 2, 57), (0.5, [0xA0, 57, 127]), *key(2.5, 2, 57)).left
    assert vibrato(left, 1, 2) > 70 > 35 > vibrato(left, 3.5, 4.5)


@pytest.mark.filterwarnings("ignore:Track 1 has no lyrics")
def test_a_files_key_pressure_and_sostenuto_reach_only_their_notes(tmp_path):
    pressure = (TICKS_A_SECOND // 2, mido.Message("polytouch", note=57, value=127))
    notes = note_messages([(0, 2, 57), (2.5, 2, 57), (5, 0.3, 60), (5.5, 0.3, 72)])
    path = write_midi(tmp_path / "a.mid", [*notes, pressure, control(5.1, 66, 127), control(7, 66, 0)])
    assert [note.end for note in patricia.load(path).parts[0].notes] == pytest.approx([2, 4.5, 7, 5.8])
    left = patricia.render(path, style="plain").samples[:, 0]
    assert vibrato(left, 0.8, 1.8) > 70 > 35 > vibrato(left, 3.3, 4.3)


def test_a_keyboard_that_never_senses_or_keeps_sensing_holds_its_note(plain):
    sensing = [(1 + 0.29 * i, [0xFE]) for i in range(5)]
    left = perform(plain, knob(0, 64, 127), *key(0.1, 0.1, 60), *sensing, then=1.2).left
    assert [key_or_silence(left, at, at + 0.2) for at in (0.8, 2.2, 3)] == [60, 60, SILENT]


@pytest.mark.parametrize("reset", RESETS.values(), ids=RESETS)
def test_a_reset_ends_pedalled_notes_and_clears_bend_volume_and_tuning(plain, reset):
    tuning = knob(0.9, 101, 0), knob(0.9, 100, 2), knob(0.9, 6, 67)
    changes = knob(0.9, 7, 60), knob(0.9, 64, 127), knob(0.9, 66, 127), (0.9, [0xE0, 127, 127]), *tuning
    left = perform(
        plain, *key(0.1, 0.9, 60), *changes, (1.4, list(bytes.fromhex(reset))), *key(2.1, 0.7, 60), then=0.8
    ).left
    assert [key_or_silence(left, at, at + 0.2) for at in (1.2, 1.85, 2.5, 3.3)] == [65, SILENT, 60, SILENT]
    assert hear.level(left, 2.4, 2.8) == pytest.approx(hear.level(left, 0.4, 0.8), abs=1)


def test_a_pedalled_mpe_note_still_follows_its_master(plain):
    slide = (0.2, [0xE2, 0x55, 0x42]), (0.55, [0xE2, 0, 64]), (1.2, [0xE0, 0, 0])
    left = perform([*plain, "--mpe"], knob(0, 64, 127), *key(0.1, 0.4, 57, channel=2), *slide, then=0.8).left
    assert [key_or_silence(left, at, at + 0.3) for at in (0.8, 1.5)] == [59, 57]


@pytest.mark.parametrize("style", ["plain", "solo", "choir"])
def test_cc_77_sets_the_depth_of_the_singers_vibrato_while_a_note_sounds(lyric_file, style):
    def depth(*knobs):
        arguments = ["--lyrics", lyric_file("a"), "--style", style, "--singers", 1]
        return vibrato(perform(arguments, *key(0, 4, 64), *knobs).left, 2, 4)

    usual = depth()
    assert depth(knob(1.5, 77, 64)) == usual
    assert depth(knob(1.5, 77, 0)) < 0.3 * usual
    assert depth(knob(1.5, 77, 127)) == pytest.approx(2 * usual, rel=0.12)


@pytest.mark.filterwarnings("ignore:Track 1 has no lyrics")
def test_cc_77_is_heard_in_a_file_and_in_a_take(plain, tmp_path):
    file = write_midi(tmp_path / "a.mid", [*note_messages([(0, 4, 64)]), control(0, 77, 0), control(2, 77, 127)])
    perform([*plain, "--record", tmp_path / "take.mid"], knob(0, 77, 0), *key(0.01, 4, 64), knob(2, 77, 127))
    assert patricia.load(tmp_path / "take.mid").warnings == ()
    for path in (file, tmp_path / "take.mid"):
        left = patricia.render(path, style="plain").samples[:, 0]
        assert vibrato(left, 0.9, 1.9) < 3 < 33 < vibrato(left, 2.6, 3.6)
