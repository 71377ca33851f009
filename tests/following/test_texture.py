"""A pianist who plays the melody and its accompaniment together."""

import json
import random
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from patricia.following.ensemble import FollowOptions
from patricia.following.recorded import Replay
from patricia.score.model import ScoreNote, ScorePart
from patricia.score.reading import read_song
from patricia.singing.cues import KeyboardNote
from patricia.singing.touch import Touch
from tests.making import note_messages, run, write_midi
from tests.players import TEXTURES, Played, accompanied, as_written, play, song_of, tally, tune, with_left_hand

CASES = Path(__file__).parent / "cases"
CRAVO = read_song("o-cravo")
CLEAN = {"wrong": 0, "missed": 0, "extra": 0}


def two_hands(texture, softer=0, introduction=0, **habits):
    counts = Counter()
    for seed in range(3):
        song = tune(dice := random.Random(seed), 8)
        counts += tally(song, with_left_hand(song, play(song, dice, **habits), dice, texture, softer, introduction))
    return counts


def in_order(played):
    return sorted(played, key=lambda each: each.time)


def chord(time, keys, velocity=100):
    return [Played(time + 0.01 * i, key, None, velocity, True) for i, key in enumerate(keys)]


@pytest.mark.parametrize("softer", [0, 18])
@pytest.mark.parametrize("texture", TEXTURES)
def test_the_melody_is_found_among_the_keys(texture, softer):
    counts = two_hands(texture, softer, **CLEAN)
    assert counts["melody placed"] > 0.98 * counts["melody"]
    assert counts["accompaniment sung"] < 0.03 * counts["accompaniment"]
    assert not counts["lost"]


@pytest.mark.parametrize("texture", TEXTURES)
def test_two_hands_may_slip(texture):
    counts = two_hands(texture, softer=18)
    assert counts["melody placed"] > 0.95 * counts["melody"]


def test_a_hymn_in_four_parts_on_an_organ():
    song, dice = read_song("hino-da-manha"), random.Random(1)
    keys = {(note.start, note.pitch): None for part in song.parts for note in part.notes}
    keys |= {(note.start, note.pitch): index for index, note in enumerate(song.parts[0].notes)}
    played = [Played(at + dice.uniform(0, 0.03), key, index, 100, index is None) for (at, key), index in keys.items()]
    counts = tally(song, in_order(played))
    assert counts["melody placed"] == counts["melody"]
    assert counts["accompaniment sung"] <= 2


def test_an_introduction_and_an_interlude_are_not_sung():
    melody = [replace(each, time=each.time + 8 * (each.index >= 16)) for each in as_written(CRAVO, start=9)]
    beats = [*np.arange(1, 8.9, 0.5), *(melody[15].time + np.arange(1, 8, 0.5))]
    beats += [each.time + 0.01 for each in melody[::2]]
    counts = tally(CRAVO, in_order(melody + [key for beat in beats for key in chord(beat, [48, 52, 55])]))
    assert (counts["melody placed"], counts["accompaniment sung"], counts["lost"]) == (len(melody), 0, 0)


def test_in_a_written_rest_the_accompaniment_may_rise_over_the_melody():
    line = [60, 64, 62, 65, 64, 67, 65, 62]
    notes = [ScoreNote(start + i, start + i + 1, key) for start in (0, 16) for i, key in enumerate(line)]
    song = song_of(ScorePart("Solo", tuple(notes)))
    under = [key for each in as_written(song) for key in chord(each.time + 0.01, [48, 55])]
    over = [key for beat in np.arange(5, 8.4, 0.5) for key in chord(beat, [48, 67, 72, 76])]
    counts = tally(song, in_order(as_written(song) + under + over))
    assert (counts["melody placed"], counts["accompaniment sung"], counts["lost"]) == (16, 0, 0)


def test_the_left_hand_neither_stops_nor_steers_the_band():
    song = tune(dice := random.Random(2), 6)
    melody = play(song, dice, **CLEAN)
    left = [each for each in with_left_hand(song, melody, dice, "oom-pah") if each.time > melody[0].time]
    both = in_order(melody + [each for each in left if each.is_accompaniment])
    assert np.array(accompanied(song, both)) == pytest.approx(np.array(accompanied(song, melody)), abs=0.006)


def test_every_slip_of_one_hand_is_sung():
    for seed in range(20):
        song = tune(dice := random.Random(seed), 6)
        played = [replace(each, velocity=dice.randint(50, 110)) for each in play(song, dice)]
        assert not tally(song, played)["not sung"]


def test_another_piece_in_two_hands_is_lost_and_its_chords_are_still_not_sung():
    dice = random.Random(1)
    other = tune(dice, 8)
    played = with_left_hand(other, play(other, dice, **CLEAN), dice, "block chords", softer=18)
    counts = tally(CRAVO, [replace(each, key=each.key + 6) for each in played])
    assert counts["lost"] > 0.8 * len(played)
    assert counts["accompaniment sung"] < 0.3 * counts["accompaniment"]


def test_a_recording_of_two_hands(tmp_path):
    melody = [(1 + note.start, 0.2, note.pitch) for note in CRAVO.parts[0].notes[:12]]
    left = [(time + 0.02, 0.2, key) for time, _, _ in melody for key in (43, 48)]
    path = write_midi(tmp_path / "hands.mid", note_messages(melody + left))
    assert run("follow", "o-cravo", "--performance", path).stdout.splitlines() == [
        "12 of 12 notes placed. See them with --json.",
        "Accompaniment, played on the piano: 24 notes.",
    ]
    cues = Replay(CRAVO, path, FollowOptions(), Touch()).cue_list().cues
    assert [cue.key for _, cue in cues if isinstance(cue, KeyboardNote)] == [43, 48] * 12


def test_a_samba_is_placed_as_it_is_with_a_split():
    song, take = CASES / "mare.mid", CASES / "mare-two-hands.mid"
    arguments = ["follow", song, "--lyrics", CASES / "mare.txt", "--performance", take, "--json"]
    right_hand = json.loads(run(*arguments, "--split", "A#3").stdout)
    assert sum(each["index"] is not None for each in right_hand) == 56
    assert [each for each in json.loads(run(*arguments).stdout) if each["pitch"] >= 58] == right_hand
