"""Syllables that are typed as directions."""

import pytest

from tests.scores import direction, texts, words


def at(text, height=-70):
    return direction(f'<words default-y="{height}">{text}</words>')


def doubts(song):
    return [each for each in song.warnings if "typed as a direction" in each]


def test_they_are_sung_with_the_whole_words_in_their_row(read):
    song = read(f"C4=sol {at('ger-')} D4 {at('-mi-')} E4 F4=-na | {at('em', -76)} C4 {at('Ana', 30)} D4 E4:2=paz")
    assert texts(song) == "sol ger mi na em _ paz"
    assert not doubts(song)


@pytest.mark.parametrize("typed", [("cre-", "-scen-", "-do"), ("ri-", "te-", "nuto"), ("dolce", "rit-", "sempre")])
def test_a_direction_is_no_syllable(read, typed):
    song = read("C4=sol " + " ".join(f"{at(text)} D4" for text in typed))
    assert texts(song) == "sol _ _ _"
    assert not doubts(song)


def test_a_whole_word_of_unknown_height_is_doubted(read):
    song = read(f"C4=sol {words('ca-')} D4 {words('-sa')} E4 {words('em')} F4")
    assert texts(song) == "sol ca sa _"
    assert len(doubts(song)) == 1


@pytest.mark.parametrize(("height", "count"), [(60, 2), (-1600, 0)])
def test_they_are_sung_only_from_just_under_the_staff(read, height, count):
    song = read(f"C4:2=sol {at('ca-', height)} D4 {at('-sa', height)} E4")
    assert texts(song) == "sol _ _"
    assert len(doubts(song)) == count


def test_a_note_keeps_its_own_syllable(read):
    song = read(f"{at('ca-')} C4:2=sol {at('-sa')} D4:2=mar")
    assert texts(song) == "sol mar"
    assert len(doubts(song)) == 2
