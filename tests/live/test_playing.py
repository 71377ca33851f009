"""`patricia live`, played over JACK from this process, and judged by what comes out."""

import json
import random

import jack
import mido
import numpy as np
import pytest
import soundfile

import patricia
from patricia.io.folders import bundled
from tests import listening as hear
from tests.making import run
from tests.studio import key, knob, wait_for


def test_keys_sing_the_lyric_in_turn_and_it_starts_again(studio, start_live, lyric_file):
    live = start_live("--lyrics", lyric_file("s-a u"), "--style", "plain")
    left = studio.perform(*key(0, 0.5, 69), *key(1, 0.5, 60, velocity=50), *key(2, 0.5, 64))[:, 0]
    assert [hear.key_heard(left, t + 0.25, t + 0.45) for t in range(3)] == pytest.approx([69, 60, 64], abs=0.1)
    assert hear.hiss(left, 0.02, 0.06) > 0 > hear.hiss(left, 1.02, 1.06)
    assert hear.level(left, 1.2, 1.45) - hear.level(left, 2.2, 2.45) == pytest.approx(-12, abs=1.5)
    assert hear.level(left, 0.8, 0.95) < -90
    assert live.sung() == ["s-a", "u", "s-a"]
    live.expect("End of the lyrics")


def test_legato_is_one_voice_and_a_chord_is_one_syllable(studio, start_live, lyric_file):
    live = start_live("--lyrics", lyric_file("o u a"), "--style", "plain")
    chord = [*key(1.5, 0.6, 60), *key(1.51, 0.6, 67)]
    left = studio.perform(*key(0, 1.2, 57), *key(0.5, 0.6, 62), *chord)[:, 0]
    assert np.ptp(hear.levels(left, 0.2, 1, 0.03)) < 4
    assert hear.level(hear.band(left, 210, 230), 0.75, 1) < hear.level(hear.band(left, 210, 230), 0.2, 0.45) - 25
    assert min(hear.level(hear.band(left, hertz - 12, hertz + 12), 1.7, 2) for hertz in (262, 392)) > -45
    assert live.sung() == ["o", "u", "a", "a"]


def test_keys_that_python_reads_late_stay_apart_and_chords_stay_together(studio, lyric_file):
    with patricia.Singer(lyrics=lyric_file("a o u e i")) as singer:
        singer.listen("studio", backend="jack")
        with singer._instrument.changing():  # holds up its thread, and not JACK's
            studio.perform(*key(0, 0.3, 60), *key(0.2, 0.3, 62), *key(0.4, 0.2, 64), *key(0.41, 0.2, 67), then=0.1)
        studio.listen(0.5)
        assert singer._instrument.status().index == 3


def test_controllers_shape_a_held_note(studio, start_live, lyric_file):
    start_live("--lyrics", lyric_file("a"), "--style", "plain")
    octave_bend = [knob(0.5, 101, 0), knob(0.5, 100, 0), knob(0.5, 6, 12), (0.5, [0xE0, 0, 0])]
    moves = [*octave_bend, (1.2, [0xE0, 0, 64]), knob(1.2, 11, 64), knob(1.9, 1, 127), knob(2.9, 74, 127)]
    left, right = studio.perform(*key(0, 4.2, 69), *moves, knob(3.6, 10, 127)).T
    assert hear.key_heard(left, 0.75, 1.15) == pytest.approx(57, abs=0.1)
    assert hear.level(left, 1.45, 1.85) - hear.level(left, 0.2, 0.45) == pytest.approx(-12, abs=1.5)
    assert hear.keys_heard(left, 2.2, 2.8).std() > 3 * hear.keys_heard(left, 1.45, 1.85).std()
    assert hear.hiss(left, 3.1, 3.5) - hear.hiss(left, 2.4, 2.8) == pytest.approx(11, abs=3)
    assert hear.level(left, 3.9, 4.15) < hear.level(right, 3.9, 4.15) - 40


def test_sustain_portamento_and_keeping_the_syllable(studio, start_live, lyric_file):
    live = start_live("--lyrics", lyric_file("l-a l-i"))
    pedals = [knob(0, 64, 127), knob(0.5, 68, 127), knob(0.5, 65, 127), knob(0.5, 5, 127), knob(2, 64, 0)]
    left = studio.perform(*pedals, *key(0.1, 0.1, 57), *key(0.8, 0.1, 69))[:, 0]
    assert hear.key_heard(left, 0.5, 0.75) == pytest.approx(57, abs=0.1)
    assert 60 < hear.key_heard(left, 1.08, 1.16) < 66
    assert hear.key_heard(left, 1.6, 1.95) == pytest.approx(69, abs=0.1)
    assert hear.level(left, 2.35, 2.5) < -90
    assert live.sung() == ["l-a", "l-a"]


def test_the_channel_chooses_the_voice(studio, start_live, lyric_file, user_folder):
    (user_folder / "voices" / "dark").mkdir(parents=True)
    inventory = bundled("voices") / "patricia" / "inventory.npz"
    (user_folder / "voices" / "dark" / "voice.yaml").write_text(f"inventory: {inventory}\nbrightness: -15\n")
    start_live("--lyrics", lyric_file("a"), "--channels", "patricia,dark", "--transpose", "-12")
    left = studio.perform(*key(0, 0.5, 69), *key(1, 0.5, 69, channel=1))[:, 0]
    assert hear.hiss(left, 1.15, 1.45) < hear.hiss(left, 0.15, 0.45) - 7
    assert hear.key_heard(left, 1.15, 1.45) == pytest.approx(57, abs=0.1)


def test_program_change_moving_and_editing(studio, start_live, lyric_file, tmp_path):
    lyric_file("l-a l-e", "lyrics0.txt")
    lyric_file("m-a m-e  n-a n-e", "lyrics5.txt")
    live = start_live("--songs", tmp_path)
    keys = [message for i in range(5) for message in key(0.2 * i, 0.1, 60)]
    studio.perform(*keys, (0.15, [0xC0, 5]), knob(0.35, 103, 127), (0.55, [0xC0, 9]), knob(0.75, 104, 127))
    live.expect("Program Change 9 has no lyrics")
    lyric_file("m-a m-qq", "lyrics5.txt")
    live.expect("lyrics5.txt, line 3: unknown phoneme")
    lyric_file("p-a m-a m-i n-a", "lyrics5.txt")
    live.expect("Read again")
    studio.perform(*key(0, 0.1, 60))
    assert live.sung() == ["l-a", "m-a", "n-a", "n-e", "m-a", "m-i"]


def test_nonsense_and_floods_stick_no_note(studio, start_live, lyric_file):
    live = start_live("--lyrics", lyric_file("l-a"))
    dice = random.Random(1)
    flood = [knob(0.3 + i / 4000, dice.choice([1, 10, 74, 20]), dice.randrange(128)) for i in range(4000)]
    odd = [(0, [0x80, 50, 0]), (0, [0xF8]), (0.1, [0xF0, 1, 2, 0xF7]), (0.1, [0xFE]), (0.1, [0x90, 60]), (0.1, [0xF4])]
    repeated = [(0.1, [0x90, 60, 100]), (0.2, [0x90, 60, 100]), (1.2, [0x90, 60, 0])]
    hung = [(2, [0x90, 64, 100]), knob(2.3, 123, 0), (3, [0x90, 64, 100]), knob(3.3, 120, 0)]
    both = studio.perform(*flood, *odd, *repeated, *hung).sum(axis=1)
    assert min(hear.level(both, t, t + 0.1) for t in (0.8, 2.2, 3.2)) > -35
    assert max(hear.level(both, t, t + 0.15) for t in (1.8, 2.8, 3.5)) < -90
    assert live.stop() == 0


def test_past_the_polyphony_limit_the_oldest_gives_way(studio, start_live, lyric_file):
    start_live("--lyrics", lyric_file("u"), "--style", "plain")  # soft lively voices have breath in that band
    cluster = [message for pitch in range(64, 94) for message in key(0.01, 0.8, pitch, velocity=60)]
    left = studio.perform(*key(0, 0.8, 52, velocity=60), *cluster)[:, 0]
    assert hear.level(left, 0.4, 0.7) > -30
    assert hear.level(hear.band(left, 155, 175), 0.4, 0.7) < -60


@pytest.mark.clients_vanish
def test_a_keyboard_is_picked_up_again_and_leaves_no_note_behind(studio, start_live, lyric_file, jack_name):
    live = start_live("--lyrics", lyric_file("a o u"))
    for _ in range(2):
        with jack.Client("piano", servername=jack_name) as piano:
            piano.midi_outports.register("out")
            live.expect("Listening to piano:out")
            assert hear.level(studio.perform((0, [0x90, 60, 100]))[:, 0], 0.2, 0.4) > -35
        live.expect("piano:out was unplugged")
        assert hear.level(studio.listen(0.6)[:, 0], 0.4, 0.6) < -90


def test_a_keyboard_that_is_also_patched_to_the_virtual_port_sings_once(studio, start_live, lyric_file):
    live = start_live("--lyrics", lyric_file("a o u e"))
    studio.client.connect(studio.keys, "patricia:in")
    studio.perform(*key(0, 0.2, 60), *key(0.2, 0.2, 60), *key(0.4, 0.001, 62))
    assert live.sung() == ["a", "o", "u"]


def test_supernova_sings_joined_notes(studio, start_live, lyric_file):
    start_live("--lyrics", lyric_file("o u"), "--supernova")
    left = studio.perform(*key(0, 0.7, 57), *key(0.6, 0.7, 62), then=1)[:, 0]
    assert [hear.key_heard(left, t, t + 0.2) for t in (0.3, 1)] == pytest.approx([57, 62], abs=0.1)
    assert hear.level(left, 2.1, 2.3) < -90


def test_record_saves_the_sound(studio, start_live, lyric_file, tmp_path):
    live = start_live("--lyrics", lyric_file("a"), "--record", tmp_path / "take.flac")
    heard = studio.perform(*key(0, 0.8, 64))[:, 0]
    assert live.stop() == 0
    saved = soundfile.read(tmp_path / "take.flac")[0][:, 0]
    saved = saved[np.argmax(abs(saved) > 1e-3) :]
    assert hear.key_heard(saved, 0.2, 0.7) == pytest.approx(64, abs=0.1)
    assert hear.level(saved, 0.2, 0.7) == pytest.approx(hear.level(heard, 0.2, 0.7), abs=0.5)


def test_record_saves_the_keys_and_their_lyrics(studio, start_live, lyric_file, tmp_path):
    live = start_live("--lyrics", lyric_file("m-a _ r-i"), "--record", tmp_path / "take.mid")
    studio.perform(*key(0, 0.3, 60), *key(0.3, 0.3, 62), knob(0.4, 1, 99), (0.8, [0x90, 64, 80]))
    wait_for(lambda: len(live.sung()) == 3, "third note")
    assert live.stop() == 0
    notes = json.loads(run("show", tmp_path / "take.mid", "--json").stdout)["parts"][0]["notes"]
    assert [(note["pitch"], note["phonemes"]) for note in notes] == [(60, ["m", "a"]), (62, []), (64, ["r", "i"])]
    assert mido.Message("control_change", control=1, value=99) in [
        message.copy(time=0) for message in mido.MidiFile(tmp_path / "take.mid")
    ]


def test_a_2023_set_up_plays_an_octave_down_in_the_mbrola_voices(studio, start_live, lyric_file, tmp_path):
    lyric_file("k-w-am- d-u- lh-e-y- !", "lyrics1.txt")
    live = start_live("--channels", "br1,br2,br3", "--transpose", "-12", "--songs", tmp_path, "--style", "plain")
    left = studio.perform(*(message for i in range(3) for message in key(i, 0.7, 62, channel=i)))[:, 0]
    assert [hear.key_heard(left, t + 0.35, t + 0.65) for t in range(3)] == pytest.approx([50] * 3, abs=0.1)
    assert [line.split()[4] for line in live.said if " next: " in line] == ["br1", "br2", "br3"]


def test_a_pasted_sheet_is_played_with_its_refrain_and_repeats(studio, start_live, tmp_path):
    (tmp_path / "sheet.txt").write_text("Tom: G\n\nRefrão:\nG   D7\nAve\n\nSol (bis)\n\n(Refrão)\n")
    live = start_live("--lyrics", tmp_path / "sheet.txt", "--language", "la")
    studio.perform(*(message for i in range(6) for message in key(0.2 * i, 0.1, 60)))
    assert live.sung() == ["A", "ve", "Sol", "Sol", "A", "ve"]
