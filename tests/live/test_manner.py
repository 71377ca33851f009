"""Gestures, sections and rooms in live play."""

import numpy as np
import pytest
import soundfile

import patricia
from patricia.singer import session_of
from tests import listening as hear
from tests.studio import descendants, key, wait_for


def test_a_held_key_moves_as_a_singer_does_unless_it_is_plain(studio):
    def timbre_movement():
        studio.await_key(62, after=lambda: singer.note_on(62))
        left = studio.listen(3.6)[:, 0]
        studio.await_silence(after=lambda: singer.note_off(62))
        return (hear.levels(hear.band(left, 2300, 4500), 0.4, 3.5, 0.05) - hear.levels(left, 0.4, 3.5, 0.05)).std()

    with patricia.Singer(lyrics="ê") as singer:
        studio.plug_in()
        assert timbre_movement() > 0.9
        singer.style = "plain"
        assert timbre_movement() < 0.4


def test_a_section_in_a_room_is_heard_and_recorded(studio, start_live, lyric_file, tmp_path):
    take = tmp_path / "take.wav"
    live = start_live("--lyrics", lyric_file("a o"), "--singers", 6, "--room", "hall", "--record", take)
    heard = studio.perform(*key(0, 1, 60), *key(1, 1, 64), then=3)
    live.stop()
    for sound in (heard, hear.from_its_start(soundfile.read(take)[0])):
        assert np.corrcoef(*hear.piece(sound, 0.2, 2).T)[0, 1] < 0.95
        with studio.timing():
            assert np.median(hear.keys_heard(hear.band(sound[:, 0], 0, 400), 1.5, 1.9)) == pytest.approx(64, abs=0.3)
            assert -60 < hear.level(sound[:, 0], 2.3, 2.5) < hear.level(sound[:, 0], 1.2, 2) - 8
            assert hear.level(sound[:, 0], 4.5, 4.9) < -85, "every singer has let go"


def test_the_room_can_change_and_outlives_the_server(studio):
    def echo():
        studio.await_sound(
            lambda sound: hear.level(sound, 0, 0.1) > -45, "note", lambda: singer.note_on(60), seconds=0.5
        )
        singer.note_off(60)
        heard = hear.level(studio.listen(0.9)[:, 0], 0.6, 0.9)
        wait_for(lambda: not singer.singing, "end of the echoes")
        return heard

    with patricia.Singer(lyrics="a", room="studio") as singer:
        studio.plug_in()
        short = echo()
        singer.room = "church"
        assert echo() > -55 > short + 20
        with pytest.raises(patricia.InputError):
            singer.room = "cave"
        (server,) = descendants(None, "scsynth")
        server.kill()
        wait_for(lambda: [each for each in descendants(None, "scsynth") if each != server], "new server")
        wait_for(lambda: session_of(singer).instrument.status().load, "answer from it")
        studio.plug_in()
        assert singer.room == "church" and echo() > -55
