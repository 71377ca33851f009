import pytest

import patricia
from patricia.lyrics.read import parse_lyric
from patricia.lyrics.writing import text_of
from patricia.score.reading import bundled_songs
from patricia.score.song import lyric_of
from tests.scores import score


def outline(lyric):
    return lyric.title, [(each.text, each.is_hold) for each in lyric.syllables]


@pytest.mark.parametrize("name", bundled_songs())
def test_a_songs_words_are_read_back_a_syllable_to_each_note(name):
    lyric = lyric_of(patricia.load(name))
    assert outline(parse_lyric(text_of(lyric, parse_lyric))) == outline(lyric)


@pytest.mark.parametrize(
    "text", ["Gló-_-_-ria, a-mor _\nque~o sa-u-da-de!", "# Título\nk-a _ z-a\n\nm-a-r2", "guia-me"]
)
def test_marks_and_phonemes_are_read_back(text):
    lyric = parse_lyric(text)
    again = parse_lyric(text_of(lyric, parse_lyric))
    assert outline(again) == outline(lyric)
    assert [each.phonemes for each in again.syllables] == [each.phonemes for each in lyric.syllables]


def test_a_word_that_a_score_puts_on_one_note_stays_on_one(tmp_path):
    (tmp_path / "hino.musicxml").write_text(score({"Soprano": "C5=Teu D5=dia, E5=meu F5=rio"}), "utf-8")
    lyric = lyric_of(patricia.load(tmp_path / "hino.musicxml"))
    assert outline(parse_lyric(text_of(lyric, parse_lyric)))[1] == outline(lyric)[1] and len(lyric.syllables) == 4
