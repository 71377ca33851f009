"""`patricia live`, played over JACK from this process, and judged by what comes out. See also tests/playing."""

import json
import random

import mido
import numpy as np
import pytest
import soundfile

import patricia
from patricia.singer import session_of
from tests import listening as hear
from tests.making import run
from tests.studio import idle_client, key, knob, wait_for


def test_keys_sing_the_lyric_in_turn_and_it_starts_again(studio, start_live, lyric_file):
    live, notes = start_live("--lyrics", lyric_file("s-a u"), "--style", "plain"), []
    for pitch, velocity in [(69, 100), (60, 50), (64, 100)]:
        notes.append(studio.await_key(pitch, after=[[0x90, pitch, velocity]], within=0.5))
        assert hear.key_heard(studio.listen(0.2)[:, 0], 0, 0.2) == pytest.approx(pitch, abs=0.1)
        studio.await_silence(after=[[0x80, pitch, 0]], within=0.5)
    assert [hear.has_s(note) for note in notes] == [True, False, True]
    assert live.sung(3) == ["s-a", "u", "s-a"]
    live.expect("End of the lyrics")


def test_a_joined_note_takes_over_with_no_gap(studio, start_live, lyric_file):
    start_live("--lyrics", lyric_file("o u"), "--style", "plain")
    first = studio.await_key(57, after=[[0x90, 57, 100]])
    joined = studio.await_key(62, after=[[0x90, 62, 100]])
    with studio.timing():  # the samples have to come faster than they play
        assert np.ptp(hear.levels(joined, 0, len(joined) / hear.RATE, 0.03)) < 4
    before, after = (hear.band(sound, 210, 230)[-hear.RATE // 4 :] for sound in (first, studio.listen(0.4)[:, 0]))
    assert hear.level(after, 0, 0.2) < hear.level(before, 0, 0.2) - 25


def test_keys_that_python_reads_late_stay_apart_and_chords_stay_together(studio, lyric_file):
    with patricia.Singer(lyrics=lyric_file("a o u e i")) as singer:
        singer.listen("studio", backend="jack")
        with session_of(singer).instrument.changing():  # holds up its thread, and not JACK's
            studio.perform(
                *key(0, 0.3, 60), *key(0.2, 0.3, 62), (0.4, [0x90, 64, 100]), (0.41, [0x90, 67, 100]), then=0.1
            )
        wait_for(lambda: session_of(singer).instrument.status().keys == (64, 67), "last keys")
        with studio.timing():  # a key is stamped with the time at which JACK hands it over
            assert session_of(singer).instrument.status().index == 3


def test_controllers_reach_a_held_note(studio, start_live, lyric_file):
    start_live("--lyrics", lyric_file("a"), "--style", "plain")
    studio.await_key(69, after=[[0x90, 69, 100]])
    studio.await_key(57, after=[knob(0, 101, 0), knob(0, 100, 0), knob(0, 6, 12), [0xE0, 0, 0]])
    studio.await_key(69, after=[[0xE0, 0, 64]])
    softer = pytest.approx(hear.level(studio.listen(0.3)[:, 0], 0, 0.3) - 12, abs=1.5)
    studio.await_sound(lambda sound: hear.level(sound, 0, 0.3) == softer, "softer note", after=[knob(0, 11, 64)])
    studio.await_sound(lambda sound: hear.level(sound, 0, 0.3) < -80, "move to the right", after=[knob(0, 10, 127)])
    assert hear.steady_key(studio.listen(0.3)[:, 1]) == 69


def test_program_change_moving_and_editing(studio, start_live, lyric_file, tmp_path):
    lyric_file("l-a l-e", "lyrics0.txt")
    lyric_file("m-a m-e  n-a n-e", "lyrics5.txt")
    live = start_live("--songs", tmp_path)
    keys = [message for i in range(5) for message in key(0.2 * i, 0.1, 60)]
    studio.send(*keys, (0.15, [0xC0, 5]), knob(0.35, 103, 127), (0.55, [0xC0, 9]), knob(0.75, 104, 127))
    live.expect("Program Change 9 has no lyrics")
    assert live.sung(5) == ["l-a", "m-a", "n-a", "n-e", "m-a"]
    lyric_file("m-a m-qq", "lyrics5.txt")
    live.expect("lyrics5.txt, line 3: unknown phoneme")
    lyric_file("p-a m-a m-i n-a", "lyrics5.txt")
    live.expect("Read again")
    studio.send(*key(0, 0.1, 60))
    assert live.sung(6)[5:] == ["m-i"]


def test_nonsense_and_floods_stick_no_note(studio, start_live, lyric_file):
    live = start_live("--lyrics", lyric_file("l-a"))
    dice = random.Random(1)
    flood = [knob(0.3 + i / 4000, dice.choice([1, 10, 74, 20]), dice.randrange(128)) for i in range(4000)]
    odd = [(0, [0x80, 50, 0]), (0, [0xF8]), (0.1, [0xF0, 1, 2, 0xF7]), (0.1, [0xFE]), (0.1, [0x90, 60]), (0.1, [0xF4])]
    repeated = [(0.1, [0x90, 60, 100]), (0.2, [0x90, 60, 100])]
    studio.await_key(60, after=[*flood, *odd, *repeated, knob(1.3, 10, 64)])
    studio.await_silence(after=[[0x90, 60, 0]])
    for ending in (123, 120):
        studio.await_key(64, after=[[0x90, 64, 100]])
        studio.await_silence(after=[knob(0, ending, 0)])
    assert live.stop() == 0


def test_a_cluster_that_needs_more_buffers_sings_and_ends(studio, start_live, lyric_file):
    start_live("--lyrics", lyric_file("u"), "--style", "plain")
    studio.send(*([0x90, pitch, 60] for pitch in (52, *range(64, 94))))

    def is_the_cluster(sound):
        return hear.level(sound, 0, 0.3) > -30 and hear.level(hear.band(sound, 155, 175), 0.1, 0.2) < -60

    studio.await_sound(is_the_cluster, "cluster without its oldest key")
    studio.await_silence(after=[[0x80, pitch, 0] for pitch in (52, *range(64, 94))])


@pytest.mark.clients_vanish
def test_a_keyboard_is_picked_up_again_and_leaves_no_note_behind(studio, start_live, lyric_file):
    live = start_live("--lyrics", lyric_file("a o u"))
    for _ in range(2):
        with idle_client("piano") as piano:
            piano.midi_outports.register("out")
            live.expect("Listening to piano:out")
            studio.await_key(60, after=[[0x90, 60, 100]])
        live.expect("piano:out was unplugged")
        studio.await_silence(within=0.6, seconds=0.2)


def test_a_keyboard_that_is_also_patched_to_the_virtual_port_sings_once(studio, start_live, lyric_file):
    live = start_live("--lyrics", lyric_file("a o u e"))
    studio.client.connect(studio.keys, "patricia:in")
    studio.perform(*key(0, 0.2, 60), *key(0.2, 0.2, 60), *key(0.4, 0.001, 62))
    sung = live.sung(3)
    with studio.timing():  # the two copies of a key are known by coming together
        assert sung == ["a", "o", "u"]


def test_supernova_sings_joined_notes(studio, start_live, lyric_file):
    start_live("--lyrics", lyric_file("o u"), "--supernova")
    assert [studio.pitch_of(57), studio.pitch_of(62)] == pytest.approx([57, 62], abs=0.1)
    studio.await_silence(after=[[0x80, 57, 0], [0x80, 62, 0]], within=1)


def test_record_saves_the_sound(studio, start_live, lyric_file, tmp_path):
    live, start = start_live("--lyrics", lyric_file("a"), "--record", tmp_path / "take.flac"), studio.now
    studio.await_key(64, after=[[0x90, 64, 100]])
    studio.await_silence(after=[(0.5, [0x80, 64, 0])])
    heard = hear.from_its_start(studio.since(start)[:, 0])
    assert live.stop() == 0
    saved = hear.from_its_start(soundfile.read(tmp_path / "take.flac")[0][:, 0])
    assert hear.key_heard(saved, 0.2, 0.7) == pytest.approx(64, abs=0.1)
    assert hear.level(saved, 0.2, 0.7) == pytest.approx(hear.level(heard, 0.2, 0.7), abs=0.5)


def test_record_saves_the_keys_and_their_lyrics(studio, start_live, lyric_file, tmp_path):
    live = start_live("--lyrics", lyric_file("m-a _ r-i"), "--record", tmp_path / "take.mid")
    studio.send(*key(0, 0.3, 60), *key(0.3, 0.3, 62), knob(0.4, 1, 99), (0.8, [0x90, 64, 80]))
    assert len(live.sung(3)) == 3
    assert live.stop() == 0
    notes = json.loads(run("show", tmp_path / "take.mid", "--json").stdout)["parts"][0]["notes"]
    assert [(note["pitch"], note["phonemes"]) for note in notes] == [(60, ["m", "a"]), (62, []), (64, ["r", "i"])]
    assert mido.Message("control_change", control=1, value=99) in [
        message.copy(time=0) for message in mido.MidiFile(tmp_path / "take.mid")
    ]
