"""How many syllables the hands take."""

import random
from itertools import accumulate

import pytest

from tests.pianist import Pianist, key, tune


@pytest.mark.parametrize("gap", [0, 0.02, 0.04, 0.06, 0.08])
@pytest.mark.parametrize("chord", [(60, 67), (67, 60, 64), (48, 55, 64, 72), (43, 50, 59, 65, 74)])
def test_a_rolled_chord_takes_one_syllable_and_keeps_every_key(chord, gap):
    played = Pianist(tune(chord, gap, 0.7), tune([pitch + 2 for pitch in chord], gap, 0.7, start=1.2))
    assert played.syllables == 2
    assert played.keys_at(0.6) == sorted(chord)
    assert played.keys_at(1.8) == sorted(pitch + 2 for pitch in chord)


@pytest.mark.parametrize("overlap", [0.5, 1, 1.15, 1.6])
@pytest.mark.parametrize(
    ("pitches", "a_second"), [((60, 62, 64, 65, 67, 65), 13), ((60, 62), 12), ((60, 64, 67, 72), 11), ((60, 72), 8)]
)
def test_runs_trills_and_arpeggios_take_one_a_key(pitches, a_second, overlap):
    assert Pianist(tune(pitches * 3, 1 / a_second, overlap / a_second)).syllables == 3 * len(pitches)


def test_an_uneven_run_takes_one_a_key():
    dice = random.Random(1)
    for _ in range(20):
        starts = [0, *accumulate(dice.uniform(0.075, 0.125) for _ in range(11))]
        keys = [
            key(at, dice.uniform(0.06, 0.15), 60 + 2 * (i % 6), dice.randint(60, 110)) for i, at in enumerate(starts)
        ]
        assert Pianist(*keys).syllables == 12


def test_a_run_too_fast_to_tell_from_a_slip_loses_only_its_second_syllable():
    assert Pianist(tune(range(60, 76), 0.055, 0.065)).syllables == 15


@pytest.mark.parametrize(
    "slip",
    [
        key(0.25, 0.04, 62, 15),
        key(0.32, 0.05, 59, 20),
        key(0.14, 0.07, 62, 60),
        key(0.14, 0.03, 61, 60),
        key(0.08, 0.03, 58, 12),
        key(0.19, 0.09, 62, 90),
        key(0.17, 0.01, 60, 40),
    ],
)
@pytest.mark.parametrize("pedal", [0, 127])
def test_a_slip_takes_no_syllable_and_leaves_the_right_key_alone(slip, pedal):
    played = Pianist([(0, [0xB0, 64, pedal])], key(0.2, 1, 60), slip)
    assert (played.syllables, played.keys_at(0.5)) == (1, [60])


def test_a_key_struck_twice_with_no_release_is_a_bounce_only_at_once():
    assert Pianist(key(0, 1, 60), key(0.01, 1, 60)).syllables == 1
    again = Pianist(key(0, 1, 60), key(0.3, 1, 60))
    assert (again.syllables, again.keys_at(0.5), again.keys_at(1.1)) == (2, [60], [])
