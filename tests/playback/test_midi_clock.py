"""Following MIDI clock on a pretend clock."""

import numpy as np
import pytest

import patricia
from patricia.errors import InputError
from tests.conductor import Conductor, play, set_tempo

TICK, START, CONTINUE, STOP = [0xF8], [0xFA], [0xFB], [0xFC]


def send(at, message):
    return at, lambda conductor: conductor.sequencer.hear_clock(at, message)


def ticks(times, jitter=0.0, seed=0):
    return [send(at, TICK) for at in np.asarray(times) + np.random.default_rng(seed).normal(0, jitter, len(times))]


def steady(start, beats, tempo):
    return start + np.arange(round(24 * beats)) * 2.5 / tempo


def synced(actions, until, music="C4 D4 E4 F4", words="s-a"):
    setting_up = [(0, lambda conductor: conductor.sequencer.sync(0, True)), (0, play(music, True, words=words))]
    return Conductor([*setting_up, *actions], until, ahead=0.07)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("tempo", [60, 97, 180])
def test_vowels_keep_within_15_ms_of_a_clock_with_2_ms_of_jitter(tempo, seed):
    times = steady(1, 16, tempo)
    sung = synced([send(0.99, START), *ticks(times, 0.002, seed)], times[-12])
    first, *others = np.array(sung.times_of(60, 62, 64, 65)[:16]) - times[::24]
    assert abs(np.array(others)).max() < 0.015 and 0 < first < 0.05


@pytest.mark.parametrize("tempo", [80, 110, 150])
def test_a_change_of_tempo_is_caught_within_two_beats(tempo):
    times = np.concatenate([steady(1, 8, 120), steady(5, 8, tempo)])
    sung = synced([send(0.99, START), *ticks(times, 0.002)], times[-12])
    assert abs(np.array(sung.times_of(60, 62, 64, 65)[:16]) - times[::24])[10:].max() < 0.015


def test_it_waits_for_start_and_says_so_once():
    sung = synced(ticks(steady(0.1, 20, 120)), 10)
    assert sung.notes == [] and len(sung.notices) == 1 and "no Start" in sung.notices[0]


def test_stop_and_continue_keep_the_place_and_start_goes_to_the_top():
    transport = [send(0.99, START), send(1.99, STOP), send(3.99, CONTINUE), send(4.74, STOP), send(5.99, START)]
    sung = synced([*ticks(steady(0, 15, 120)), *transport], 6.7, words="a e i o u")
    cut_off = [each for each in sung.vowels if each.time in (2, 5)]
    heard = [
        (pytest.approx(each.time, abs=0.04), each.key, each.syllable) for each in sung.vowels if each not in cut_off
    ]
    assert heard == [(1, 60, "a"), (1.5, 62, "e"), (4, 64, "i"), (4.5, 65, "o"), (6, 60, "a"), (6.5, 62, "e")]


def test_a_song_position_goes_to_that_note_and_its_word():
    sung = synced([*ticks(steady(0, 8, 120)), send(0.5, [0xF2, 24, 0]), send(0.99, CONTINUE)], 1.7, words="a e i o u")
    assert [vowel[1:3] for vowel in sung.vowels] == [(64, "e"), (65, "i")]


def test_a_clock_that_ceases_stops_the_singing_until_it_is_let_go():
    let_go = (4, lambda conductor: conductor.sequencer.sync(4, False))
    sung = synced([send(0.99, START), *ticks(steady(1, 2, 100)), let_go], 5.3)
    assert [key for time, key in sung.notes if time > 3] == [64, 65] and "has ceased" in sung.notices[0]
    assert sung.times_of(65)[-1] - sung.times_of(64)[-1] == pytest.approx(0.6, abs=0.005)


def test_after_start_a_songs_pickup_ends_the_first_bar():
    sung = synced([*ticks(steady(0, 8, 120)), send(0.99, START)], 2.6, music=patricia.load("o-cravo"))
    assert [time for time, _ in sung.notes[:2]] == pytest.approx([2, 2.5], abs=0.002)


def test_the_tempo_cannot_be_set_against_it():
    with pytest.raises(InputError, match=r"sync\(None\)"):
        synced([(0.1, set_tempo(90))], 1)


def test_a_song_stays_on_the_grid_through_its_fermatas():
    hymn, times = patricia.load("hino-da-manha", part="Soprano"), steady(1, 101, 240)
    sung = synced([send(0.99, START), *ticks(times)], 1 + 98.5 / 4, music=hymn)
    beats = 3 + np.array([note.beat for note in hymn.score.parts[0].notes])  # its pickup ends the clock's first bar
    assert hymn.score.holds
    assert [vowel.time for vowel in sung.vowels][: len(beats)] == pytest.approx(1 + beats / 4, abs=0.002)
