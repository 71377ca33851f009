"""Free singing: what the other hand's controllers make keys and held notes say."""

from itertools import pairwise

import numpy as np
import pytest

from patricia.cli.ui.keystrokes import Decoder
from patricia.cli.ui.letters import Letters
from patricia.lyrics.accent import PRESETS, Accent
from patricia.singing.cues import Release
from patricia.singing.mouth import CONSONANTS, VOWELS, Mouth, consonant_value
from tests.pianist import Pianist, key, knob, spelling, tap, tune, vowel


def freely(*messages, accent=None):
    return Pianist(*messages, mouth=Mouth(accent or Accent()))


def said(played):
    return ["-".join((*each.diction.onset, each.diction.vowel, *each.diction.coda)) for each in played.onsets()]


def test_the_controller_goes_from_i_through_a_to_u_and_another_makes_them_nasal():
    keys = [knob(i, 16, value) + key(i + 0.1, 0.5, 60) for i, value in enumerate([0, 27, 46, 64, 82, 100, 127])]
    assert said(freely(*keys)) == ["i", "e", "ee", "a", "oo", "o", "u"]
    assert said(freely(knob(0, 17, 127), *keys)) == ["im", "em", "em", "am", "om", "om", "um"]


def test_the_lyric_waits():
    played = freely(tune([60, 62, 64]))
    assert said(played) == ["a"] * 3 and played.performer.cursor.index == 0


def test_a_held_note_follows_the_hand_through_the_diphone_within_100_ms():
    played = freely(key(0, 2, 60), vowel(0.5, "i"), vowel(1, "u"))
    (_, first), (at, second), (_, third), (_, end) = played.cues
    assert (second.diction.before, second.diction.vowel, second.takes_over) == (("a",), "i", first.note)
    assert at + second.head < 0.59 and third.diction.before == ("i",)
    assert end == Release(third.note)
    assert second.shape.semitones == ((0, 0),), "it does not scoop again"


def test_a_quick_sweep_lets_each_change_finish_and_ends_on_the_last_vowel():
    played = freely(knob(0, 16, 0), key(0.1, 2, 60), *(knob(0.5 + value / 640, 16, value) for value in range(128)))
    timed = [(at, cue) for at, cue in played.cues if not isinstance(cue, Release)]
    assert all(at + cue.head <= later for (at, cue), (later, _) in pairwise(timed))
    assert said(played)[-1] == "u" and timed[-1][0] + timed[-1][1].head < 0.8


def test_a_knob_that_jitters_between_two_vowels_changes_nothing():
    assert said(freely(key(0, 2, 60), *(knob(0.3 + i / 10, 16, 72 + i % 2) for i in range(10)))) == ["a"]


def test_a_chord_changes_together():
    played = freely(key(0, 1, 60), key(0, 1, 64), vowel(0.5, "o"))
    assert sorted((cue.key, cue.diction.vowel) for cue, _ in played.notes_at(0.8)) == [(60, "o"), (64, "o")]


@pytest.mark.parametrize("consonant", CONSONANTS)
def test_each_consonant_is_sung_with_each_vowel(consonant):
    played = freely(*(tap(i, consonant) + vowel(i, each) + key(i + 0.1, 0.5, 60) for i, each in enumerate(VOWELS)))
    assert all(consonant.lstrip("-") in syllable.split("-") for syllable in said(played)) and len(said(played)) == 7


def test_a_tap_is_said_once_and_a_consonant_that_stays_down_on_every_key():
    assert said(freely(tap(0, "l"), tune([60, 62, 64], start=0.1))) == ["l-a", "a", "a"]
    assert said(freely(knob(0, 18, consonant_value("l")), tune([60, 62, 64], start=0.1))) == ["l-a"] * 3


def test_a_knob_says_the_consonant_that_it_rests_on_and_none_that_it_passes():
    up = [knob(0.3 + value / 500, 18, value) for value in range(consonant_value("r") + 2)]
    down = [knob(1.5 - value / 500, 18, value) for value in range(consonant_value("r"))]
    assert said(freely(*up, key(0.8, 0.2, 60), *down, key(2, 0.2, 60))) == ["r-a", "a"]
    assert said(freely(key(0, 1, 60), *up)) == ["a", "r-a"]


@pytest.mark.parametrize(("first", "second", "sung"), [("p", "r", "p-r-a"), ("k", "w", "k-w-a"), ("m", "s", "s-a")])
def test_two_taps_are_a_pair_where_portuguese_has_one(first, second, sung):
    assert said(freely(tap(0, first), tap(0.3, second), key(1, 0.5, 60))) == [sung]


def test_words_can_be_spelled_on_one_held_key():
    played = freely(spelling(0, "k-a"), key(0.1, 2, 60), spelling(0.5, "z-a-s2"), spelling(1, "b-r-am"))
    assert said(played) == ["k-a", "z-a-s2", "b-r-am"]
    assert played.onsets()[-1].diction.before == ("a", "z")


@pytest.mark.parametrize(
    ("early", "sung"), [(0.02, ["a", "s-o"]), (0.07, ["a", "s-o", "s-o"]), (0.2, ["a", "s-o", "o"])]
)
def test_a_consonant_ahead_of_a_legato_key_is_heard_once(early, sung):
    """In the second case the key cuts it short as it starts, and so says it itself."""
    finger = knob(1 - early, 18, consonant_value("s")) + vowel(1 - early, "o") + knob(1.2, 18, 0)
    assert said(freely(key(0, 1.02, 60), finger, key(1, 0.5, 62))) == sung


@pytest.mark.parametrize("at", [0.3, 0.985])
def test_an_ending_closes_the_note_even_if_it_comes_with_the_release(at):
    played = freely(key(0, 1, 60), tap(at, "-r2"), key(1.5, 0.5, 60))
    assert said(played) == ["a", "a-r2", "a"] and played.cues[2][1] == Release(played.onsets()[1].note)


def test_a_new_pitch_is_a_melisma_and_the_same_key_is_a_new_attack():
    _, moved, again = freely(tune([60, 62, 62], length=0.5)).onsets()
    assert (moved.diction.restarts, again.diction.restarts) == (False, True)


@pytest.mark.parametrize(("accent", "sung"), [("sao-paulo", "t-x-i-s2"), ("nordeste", "t-i-x")])
def test_the_accent_applies(accent, sung):
    assert said(freely(spelling(0, "t-i-s2"), key(0.1, 1, 60), accent=PRESETS[accent])) == [sung]


def test_consonants_are_longer_than_in_a_lyric_unless_the_player_says_otherwise():
    def lead(**options):
        return Pianist(tap(0, "s"), key(0.1, 1, 60), lyric="s-a", **options).onsets()[0].lead

    assert lead(mouth=Mouth(Accent())) > 1.4 * lead() and lead(mouth=Mouth(Accent()), consonants=120) == lead()


def test_any_gestures_leave_no_note_sounding():
    dice = np.random.default_rng(1)
    keys = [key(dice.uniform(0, 9), dice.uniform(0.01, 1), int(dice.integers(55, 75))) for _ in range(60)]
    knobs = [knob(dice.uniform(0, 10), int(dice.choice([16, 17, 18, 64])), int(dice.integers(128))) for _ in range(300)]
    played = freely(*keys, *knobs, knob(11, 64, 0))
    assert len(played.onsets()) > 100 and played.notes_at(12) == []


def test_consonants_that_were_tapped_by_mistake_are_cleared():
    assert said(freely(spelling(0, "p-r-o-s2"), tap(0.3, None), key(0.5, 0.3, 60))) == ["o"]
    assert said(freely(tap(0, "p"), tap(0.1, None), tap(0.2, "r"), tap(0.3, "-s2"), key(0.5, 0.3, 60))) == ["r-a-s2"]


def test_clearing_takes_a_held_notes_ending_back_and_otherwise_leaves_it_alone():
    assert said(freely(key(0, 2, 60), tap(0.5, "-s2"), tap(1, None))) == ["a", "a-s2", "a"]
    assert said(freely(tap(0, "l"), key(0.1, 2, 60), tap(1, None))) == ["l-a"]
    assert said(freely(tap(0, None), tap(0.1, "-s2"), key(0.2, 2, 60), vowel(1, "i"))) == ["a-s2", "i-s2"]


@pytest.mark.parametrize("backspace", ["\x7f", "\b", "\x1b[127u"])
def test_backspace_clears_them_in_a_terminal(backspace):
    mouth, letters, gestures = Mouth(Accent()), Letters(), []
    for stroke in Decoder().decode(f"P{backspace}"):
        for control in letters.take(0, stroke, mouth.gesture):
            mouth.take(0, *control.data)
        gestures.append(mouth.gesture.onset)
    assert gestures == [("p",), ()]
