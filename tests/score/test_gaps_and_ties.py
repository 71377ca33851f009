"""Slips in a score's words that must not reach the singers."""

from types import SimpleNamespace

import pytest

from patricia.score.underlay.joining import tidied
from patricia.score.underlay.sharing import _with_gaps
from patricia.score.words import TimedWord, WrittenSyllable


@pytest.mark.parametrize(("typed", "shown"), [("c\u035cê é", "cê é"), ("ce\u035ca", "ce‿a"), ("com\u035ca", "com‿a")])
def test_a_tie_typed_a_letter_early_does_not_split_its_word(typed, shown):
    assert tidied([WrittenSyllable(typed)])[0].text == shown


def test_a_text_with_syllables_missing_is_told_from_a_whole_one_and_from_a_few_words():
    texts = ("re demp tor se cu li", "re demp tor cu li,", "se cu")
    lines = [SimpleNamespace(words=[TimedWord(0, 60, WrittenSyllable(s)) for s in text.split()]) for text in texts]
    assert _with_gaps(lines) == [False, True, False]
