import random
from dataclasses import replace

import numpy as np
import pytest

from patricia.score.model import KEYBOARD, ScoreNote, ScorePart
from tests.players import Played, accompanied, as_written, play, song_of, tune, with_choir, with_second_part

SOLO = [60, 62, 64, 65, 67, 69, 71, 72, 74, 72, 69, 67, 64, 62, 59, 55, 57, 61, 63, 66]


def duet(beats=range(20), length=20):
    """The solo has a note on each of those beats. The piano has two to a beat, on keys that count them."""
    solo = tuple(ScoreNote(beat, beat + 1, key) for beat, key in zip(beats, SOLO, strict=False))
    piano = tuple(ScoreNote(half / 2, half / 2 + 0.4, half) for half in range(2 * length))
    return song_of(ScorePart("Solo", solo), ScorePart("Piano", piano, KEYBOARD))


def times_and_keys(song, played):
    times, keys = zip(*accompanied(song, played), strict=True)
    return np.array(times), list(keys)


@pytest.mark.parametrize("speed", [0.6, 1, 1.5])
def test_it_takes_the_soloists_tempo(speed):
    times, keys = times_and_keys(duet(), as_written(duet(), speed))
    assert keys[-32:] == list(range(8, 40))
    assert times[-32:] == pytest.approx(1 + np.arange(8, 40) / 4 / speed, abs=0.025)


def test_it_waits_for_the_soloist_and_goes_on_with_no_repeat_or_burst():
    played = as_written(duet())
    times, keys = times_and_keys(duet(), played[:8] + [replace(each, time=each.time + 10) for each in played[8:]])
    assert keys == list(range(40))
    assert not any((times > 5.5) & (times < 15))
    assert times[18:] == pytest.approx(11 + np.arange(18, 40) / 4, abs=0.02)


def test_it_plays_the_introduction_the_written_rests_and_the_ending():
    song = duet([4, 5, 6, 7, 8, 9, 24, 25, 26, 27], length=32)
    times, keys = times_and_keys(song, as_written(song, start=0))
    assert keys == list(range(64))
    assert times == pytest.approx(np.arange(64) / 4, abs=0.02)


def test_with_no_soloist_it_stops_at_the_entry():
    assert times_and_keys(duet(range(4, 20)), [])[1] == list(range(8))


def test_it_goes_back_with_the_soloist():
    played = as_written(duet())
    times, keys = times_and_keys(duet(), played[:12] + as_written(duet(), start=10))
    assert keys[-36:] == list(range(4, 40))
    assert times[-1] == pytest.approx(10 + 39 / 4, abs=0.02)


def test_slips_neither_repeat_a_note_nor_hurry_one():
    for seed in range(10):
        song = tune(dice := random.Random(seed), 8)
        piano = ScorePart("Piano", tuple(ScoreNote(half / 2, half / 2 + 0.4, half) for half in range(128)), KEYBOARD)
        times, keys = times_and_keys(with_second_part(song, piano), play(song, dice))
        assert keys == sorted(set(keys))
        assert len(keys) > 115
        assert np.diff(times).min() > 0.09


def test_sung_vowels_fall_with_the_soloist():
    song = with_choir(tune(random.Random(1), 3))
    times, _ = times_and_keys(song, as_written(song, 0.8))
    assert times[6:] == pytest.approx(1 + np.arange(6, 24) / 2 / 0.8, abs=0.02)


def test_another_piece_does_not_set_it_running():
    dice = random.Random(3)
    noodling = [Played(0.3 * i, dice.randrange(55, 80), None) for i in range(100)]
    assert times_and_keys(duet(length=60), noodling)[0].max() < 6
