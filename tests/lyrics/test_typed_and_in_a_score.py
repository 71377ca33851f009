"""The same words give the same sounds, whether they are typed or stand under a score's notes."""

import re

import pytest

from patricia.doubts import Place
from patricia.lyrics.accent import with_links
from patricia.lyrics.preferences import pronouncing
from patricia.lyrics.read import parse_lyric
from patricia.score.underlay.written_words import pronounced
from patricia.score.words import WrittenSyllable

DICTIONARY = "beija-flor b-e j-a f-l-oo-r2\nd'arc d-a-r2-k\nvc v-e s-e\nmaria m-a r-i y-a\njeová j-ee o v-a\n"


@pytest.fixture(autouse=True)
def _dictionary(user_folder):
    user_folder.mkdir()
    (user_folder / "dictionary.txt").write_text(DICTIONARY + "minh'alma m-i nh-a-l m-a\n", "utf-8")


def in_a_score(text):
    """A syllable to a note, with `+` between words that share one."""
    written = [
        WrittenSyllable(match[2].replace("+", " "), is_continued=bool(match[3]), starts_line=bool(match[1]))
        for match in re.finditer(r"(\n?)([^-\s]+)(-?)", text)
    ]
    doubts = []
    notes = pronounced(written, [Place("score")] * len(written), pronouncing(None, "pt"), "pt", doubts)
    assert doubts == []
    return [syllable for note in notes for syllable in note.recited or [note.syllable]]


def sounds(syllables):
    return " ".join("-".join(syllable.phonemes) or "_" for syllable in syllables)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("co-ra-ção", "k-o r-a s-am-w"),
        ("bei-ja-flor", "b-e j-a f-l-oo-r2"),
        ("d'Arc", "d-a-r2-k"),
        ("minh'-al-ma", "m-i nh-a-l m-a"),
        ("mi-nh'al-ma", "m-i nh-a-l m-a"),
        ("Cria-a-dor", "k-r-i a d-o-r2"),
        ("d'á-gua", "d-a g-w-a"),
        ("que'eu", "k-y-e-w"),
        ("a-mo-or", "a m-o-r2 _"),
        ("a-mo-o-or meu", "a m-o-r2 _ _ m-e-w"),
        ("ga-to-to", "g-a t-u t-u"),
        ("ba-na-na", "b-a n-@ n-a"),
        ("eu gos-to", "e-w g-oo-s2 t-u"),
        ("o gos-to", "u g-o-s2 t-u"),
        ("eu “gos-to”", "e-w g-oo-s2 t-u"),
        ("eu, gos-to", "e-w g-o-s2 t-u"),
        ("eu+! gos-to", "e-w g-o-s2 t-u"),
        ("eu\ngos-to", "e-w g-o-s2 t-u"),
        ("faz-me", "f-a-z m-i"),
        ("ver-te", "v-e-r2 t-x-i"),
        ("par-te", "p-a-r2 t-x-i"),
        ("sol & mar", "s-oo-w i m-a-r2"),
        ("vou c/ Deus", "v-o-w k-om d-e-w-s2"),
        ("são 3 reis", "s-am-w t-r-e-z rr-e-y-s2"),
        ("Pe-dro II", "p-e d-r-u s-e g-um d-u"),
        ("D. Pe-dro", "d-om p-e d-r-u"),
    ],
)
def test_the_same_words_give_the_same_sounds(text, expected):
    written = in_a_score(text)
    linked = with_links(written, [False] * len(written))
    assert (sounds(parse_lyric(text.replace("+", " "), language="pt").syllables), sounds(linked)) == (
        expected,
        expected,
    )


def test_a_number_agrees_with_the_noun_under_the_next_notes():
    assert in_a_score("as 2 ro-sas")[1].vowel == parse_lyric("as 2 ro-sas").syllables[1].vowel == "u"


def test_a_title_agrees_with_the_name_under_the_next_notes():
    assert sounds(parse_lyric("S. Ma-ri-a").syllables[:2]) == "s-am t-a"
    assert in_a_score("S. Ma-ri-a")[0].phonemes == ("s", "am", "t", "a")


def test_the_users_own_word_is_not_taken_for_an_abbreviation():
    assert sounds(parse_lyric("vc").syllables) == "v-e s-e"
    assert in_a_score("vc")[0].phonemes == ("v", "e", "s", "e")


def test_the_users_own_word_keeps_its_sounds_on_fewer_notes_than_it_has_syllables():
    assert sounds(in_a_score("Ma-ria")) == "m-a r-i-y-a"


def test_a_repeated_vowel_gives_its_letters_and_punctuation_to_the_note_that_it_holds():
    assert [syllable.in_running_text for syllable in in_a_score("a-mo-or,")[:2]] == ["a", "mor, "]
