"""Following through real JACK MIDI and scsynth."""

import numpy as np
import pytest

import patricia
from tests import listening as hear
from tests.studio import key


def keys_at(*timed):
    return [message for at, pitch in timed for message in key(at, 0.25, pitch)]


def test_the_words_keep_their_place_through_slips(studio, start_live, duet):
    live = start_live("--song", duet, "--follow")
    wrong, extra = (1.2, 75), (3.3, 82)
    sound = studio.perform(*keys_at((0, 72), (0.6, 74), wrong, (2.4, 79), (3.0, 81), extra, (3.6, 79), (4.2, 76)))
    assert hear.key_heard(sound[:, 0], 1.35, 1.45) == pytest.approx(75, abs=0.2)
    assert hear.level(hear.band(sound[:, 0], 0, 170), 0, 4) < -60, "no one accompanies"
    assert live.sung() == ["lá", "lé", "li", "lu", "lá", "lá", "lé", "li"]


def test_the_choir_keeps_with_the_soloist_and_waits(studio, start_live, duet):
    live = start_live(duet, command="follow")
    sound = studio.perform(*keys_at(*zip([0, 0.7, 1.4, 2.1, 2.8], [72, 74, 76, 77, 79], strict=True)), then=3.5)[:, 0]
    bass = hear.band(sound, 0, 170)
    assert [round(np.median(hear.keys_heard(bass, at + 0.15, at + 0.4))) for at in (1.4, 2.1, 2.8)] == [45, 46, 48]
    # The s lasts 55 ms, and its place varies by 15 ms with the periods in which the keys and its start fall.
    assert max(hear.hiss(sound, at, at + 0.04) for at in (2.72, 2.73, 2.74, 2.75)) > 0, "the s comes before the beat"
    assert hear.hiss(sound, 2.81, 2.85) < -20, "the vowel is on it"
    assert hear.level(sound, 6, 6.5) < -90
    assert "bar 2, note 5 of 8" in live.said[-1]
    assert 80 <= int(live.said[-1].split(" a minute")[0].split()[-1]) <= 92


def test_a_singer_follows_until_it_is_stopped(studio, duet):
    with patricia.Singer() as singer:
        studio.plug_in()
        singer.follow(duet)
        singer.note_on(72)
        bass = hear.band(studio.listen(0.45)[:, 0], 0, 170)
        assert round(np.median(hear.keys_heard(bass, 0.2, 0.4))) == 48
        singer.stop()
        assert hear.level(studio.listen(1.2)[:, 0], 0.8, 1.2) < -90
