import pytest

import patricia
from patricia.lyrics.read import parse_lyric
from patricia.lyrics.writing import text_of
from patricia.score.readers.read import bundled_songs
from patricia.score.underlay.laying import lyric_of


def outline(lyric):
    return lyric.title, [(each.text, each.is_hold) for each in lyric.syllables]


@pytest.mark.parametrize("name", bundled_songs())
def test_a_songs_words_are_read_back_a_syllable_to_each_note(name):
    lyric = lyric_of(patricia.load(name))
    assert outline(parse_lyric(text_of(lyric))) == outline(lyric)


@pytest.mark.parametrize(
    "text", ["Gló-_-_-ria, a-mor _\nque~o sa-u-da-de!", "# Título\nk-a _ z-a\n\nm-a-r2", "guia-me"]
)
def test_marks_and_phonemes_are_read_back(text):
    lyric = parse_lyric(text)
    again = parse_lyric(text_of(lyric))
    assert outline(again) == outline(lyric)
    assert [each.phonemes for each in again.syllables] == [each.phonemes for each in lyric.syllables]
