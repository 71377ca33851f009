"""Words with their sounds in brackets: as phonemes, or respelled."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from patricia import InputError
from patricia.lyrics.pieces import Bond, grouped
from patricia.lyrics.preferences import pronouncing
from patricia.lyrics.pronouncing import Speaker
from patricia.lyrics.read import parse_lyric


def shown(syllables):
    return " ".join(f"{each.text}:{''.join(each.phonemes)}" for each in syllables)


def in_a_score(written):
    pieces, unsung = Speaker("pt", pronouncing()).pronounce(written, one_a_part=True)
    return [piece.syllable for piece in grouped(pieces, {Bond.MARKED})], unsung


@pytest.mark.parametrize(
    ("typed", "sung"),
    [
        ("desci[dissí]", "des:dji ci:si"),
        ("des-ci[dis-sí]", "des:dji ci:si"),
        ("desci[d-i s-i]", "des:di ci:si"),
        ("e[é]", "e:ee"),
        ("coro[córo]", "co:koo ro:ru"),
        ("a-_-mor[amór]", "a:a : mor:moor2"),
        ("online[on láine]", "on:om li:lay ne:ni"),
    ],
)
def test_a_typed_word_keeps_its_letters_and_takes_the_sounds(typed, sung):
    lyric = parse_lyric(typed)
    assert (shown(lyric.syllables), lyric.warnings) == (sung, ())


def test_a_respelling_gives_the_stress_and_takes_the_accent():
    assert [each.stressed for each in parse_lyric("sabia[sábia]").syllables] == [True, False]
    respelled, plain = (parse_lyric(text, accent="rio").syllables for text in ("x[porta]", "porta"))
    assert [each.phonemes for each in respelled] == [each.phonemes for each in plain]


@pytest.mark.parametrize(("typed", "problem"), [("sol[s2l]", "is neither phonemes"), ("sol[s-ó-w]", "Write oo")])
def test_typed_sounds_that_cannot_be_read_are_refused(typed, problem):
    with pytest.raises(InputError, match=f"line 1: .*{problem}"):
        parse_lyric(typed)


@pytest.mark.parametrize(
    ("written", "sung", "unsung"),
    [
        ("des-ci[dissí]", "des:dji ci:si", []),
        ("des-ci[d-i s-i]", "des:di ci:si", []),
        ("lo-ve[l-a-v]", "love:lav :", []),
        ("gló-ria[glôria]", "gló:glo ria:rya", []),
        ("des-ci[d-q]", "des:de ci:si", ["[d-q]"]),
    ],
)
def test_a_word_in_a_score_may_have_them_too(written, sung, unsung):
    syllables, left = in_a_score(written)
    assert (shown(syllables), left) == (sung, unsung)


@settings(max_examples=100, deadline=None, derandomize=True)
@given(*[st.lists(st.sampled_from(["a", "sol", "ri", "tmo", "ção", "é"]), min_size=1, max_size=5)] * 2)
def test_a_word_in_a_score_keeps_its_notes_and_letters(parts, sounds):
    syllables, unsung = in_a_score(f"{'-'.join(parts)}[{''.join(sounds)}]")
    assert (len(syllables), "".join(each.text for each in syllables), unsung) == (len(parts), "".join(parts), [])
