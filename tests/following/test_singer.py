"""A singer, tracked and followed on a virtual clock, with the score telling the tracker what is next."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from patricia.following.ensemble import Ensemble, FollowOptions
from patricia.midi.events import NoteOn
from patricia.score.editing import as_later_pass
from patricia.score.formats.typed_notes import typed_score
from patricia.score.perform import perform
from patricia.score.reading import read_song
from patricia.tracking.options import TrackOptions
from patricia.tracking.tracker import Tracker
from tests.listening import RATE
from tests.signals import agreement, followed, steps, sung, theremin

SONG = read_song("atirei-o-pau")


@cache
def singing(time=0):
    """An octave under the score. Each time through is sung a little differently."""
    return sung(perform(as_later_pass(SONG.score, time)), -12, voice="tenor")


def test_the_next_keys_are_known_until_the_end_and_not_while_lost():
    ensemble = Ensemble(perform(typed_score("C4 E4 G4", 120)), FollowOptions(), lambda notice: None)
    told = [ensemble.next_keys]
    for time, key in enumerate([60, 64, 67]):
        ensemble.hear(time / 2, key)
        told.append(ensemble.next_keys)
    assert told == [[60], [64], [67], []]
    ensemble = Ensemble(SONG, FollowOptions(), lambda notice: None)
    for time, key in enumerate([30, 37, 42, 32, 39, 34] * 2):
        ensemble.hear(time / 2, key)
    assert ensemble.is_lost and ensemble.next_keys == []


def test_the_score_makes_notes_sooner_and_the_words_keep_their_place():
    sound, written = singing()
    told, untold = followed(sound, SONG), followed(sound, SONG, is_told=False)
    assert agreement(written, told).delay < agreement(written, untold).delay - 0.01
    errors = [abs(time - written[step][0]) for time, _, step in told if step is not None]
    assert len(errors) > 0.9 * len(written) and max(errors) < 0.3


@pytest.mark.parametrize("semitones", [-0.5, 0.5])
def test_the_score_settles_a_pitch_between_two_keys(semitones):
    speed, gains = 2 ** (semitones / 12), []
    for sound, written in map(singing, range(3)):
        written, rate = [(start / speed, key) for start, key in written], round(RATE * speed)
        told, untold = followed(sound, SONG, rate), followed(sound, SONG, rate, is_told=False)
        gains.append(agreement(written, told).f_measure - agreement(written, untold).f_measure)
    assert min(gains) > 0 and sum(gains) / len(gains) > 0.25


@pytest.mark.parametrize("semitones", [-1, 1])
def test_a_wrong_note_stays_wrong(semitones):
    sound, written = singing()
    solo, wrong = SONG.score.parts[0], slice(4, None, 5)
    notes = list(solo.notes)
    notes[wrong] = [replace(note, pitch=note.pitch + semitones) for note in notes[wrong]]
    heard = followed(sound, perform(SONG.score.with_parts([replace(solo, notes=tuple(notes))])))
    assert np.mean([agreement([note], heard).f_measure > 0 for note in written[wrong]]) > 0.8


def test_what_is_expected_counts_for_one_note_alone():
    tracker = Tracker(TrackOptions())
    tracker.expect([61])
    events = tracker.hear(theremin(steps([60.4, None, 60.4], 0.4)), RATE)
    assert [event.key for _, event, _ in events if isinstance(event, NoteOn)] == [61, 60]
