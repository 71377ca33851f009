import random
from dataclasses import replace

import numpy as np
import pytest

from patricia.following.ensemble import Ensemble, FollowOptions
from patricia.score.formats.typed_notes import typed_score
from patricia.score.model import Hold, ScoreNote, ScorePart
from patricia.score.perform import perform
from tests.players import as_written, foretold, play, song_of, tune

CLEAN = {"wrong": 0, "missed": 0, "extra": 0}
SCALE = perform(typed_score("C4 D4 E4 F4 G4 A4 B4 C5 D5 E5 F5 G5", 120))


def ensemble_after(song, played, method="beam"):
    ensemble = Ensemble(song, FollowOptions(method=method), lambda notice: None)
    for each in played:
        ensemble.hear(each.time, each.key)
    return ensemble


def errors_and_spreads(**habits):
    songs = [tune(random.Random(seed)) for seed in range(6)]
    takes = [(song, play(song, random.Random(seed), **CLEAN, **habits)) for seed, song in enumerate(songs)]
    return np.abs([each for take in takes for each in foretold(*take)]).T


@pytest.mark.parametrize("method", ["beam", "dannenberg"])
@pytest.mark.parametrize("speed", [0.6, 1, 1.5])
def test_an_exact_player_is_foretold_within_a_few_keys(speed, method):
    played = as_written(SCALE, speed)
    due = ensemble_after(SCALE, played[:7], method).next_key
    assert due.time == pytest.approx(played[7].time, abs=0.003)
    assert due.spread < 0.015 < 0.1 < ensemble_after(SCALE, played[:1], method).next_key.spread


def test_nothing_is_foretold_before_the_first_key_after_the_last_or_while_lost():
    played = as_written(SCALE)
    assert ensemble_after(SCALE, []).next_key is None
    assert ensemble_after(SCALE, played).next_key is None
    lost = ensemble_after(SCALE, [replace(each, key=82 + each.index * 5 % 7) for each in played])
    assert lost.is_lost and lost.next_key is None
    moved = ensemble_after(SCALE, played[:5])
    moved.expect(4, 2)
    assert moved.next_key is None


def test_a_jittery_player_is_foretold_better_than_from_the_last_key():
    errors, _ = errors_and_spreads(wander=0.002, jitter=0.02)
    from_last_key_at_the_true_tempo = 0.6745 * 0.02 * 2**0.5
    assert np.median(errors) < 0.95 * from_last_key_at_the_true_tempo


@pytest.mark.parametrize(("wander", "jitter"), [(0.002, 0.008), (0.005, 0.02), (0.08, 0.03)])
def test_two_keys_in_three_come_within_the_spread(wander, jitter):
    errors, spreads = errors_and_spreads(wander=wander, jitter=jitter)
    assert 0.6 < np.mean(errors <= spreads) < 0.74


def test_a_figure_that_is_always_swung_is_learnt():
    notes = [
        ScoreNote(beat + at, beat + end, 60 + beat % 7) for beat in range(24) for at, end in ((0, 0.75), (0.75, 1))
    ]
    song = song_of(ScorePart("Solo", tuple(notes)))
    played = [replace(each, time=each.time - 0.04 * (each.index % 2)) for each in as_written(song)]
    assert max(abs(error) for error, _ in foretold(song, played)[30:42]) < 0.01


def test_extra_keys_and_accompaniment_leave_the_forecast():
    played = as_written(SCALE)
    ensemble = ensemble_after(SCALE, played[:6])
    due = ensemble.next_key
    for later, key in [(0.01, 48), (0.02, 52), (0.25, 73)]:
        ensemble.hear(played[5].time + later, key)
        assert ensemble.next_key == due


def test_a_fermata_is_wide_and_leaves_the_tempo():
    song = perform(replace(SCALE.score, holds=(Hold(6, 7),)))
    played = [replace(each, time=each.time + 0.4 * (each.index > 6)) for each in as_written(song)]
    before, over, after = (ensemble_after(song, played[:keys]).next_key for keys in (6, 7, 8))
    assert over.spread > 0.25 and max(before.spread, after.spread) < 0.03
    assert after.time == pytest.approx(played[8].time, abs=0.005)
