"""A sheet's form against a tune's: going round again, taking part of the tune, and what the tune settles."""

import pytest

from patricia.lyrics.read import parse_lyric
from patricia.score.formats.table import ReadOptions
from patricia.score.formats.typed_notes import typed_score
from patricia.score.perform import perform
from patricia.score.reading import read_song
from patricia.score.underlay.wording import with_lyric, with_words

UP, DOWN = "C4 C4 G4 G4 A4 A4 G4 r | ", "F4 F4 E4 E4 D4 D4 C4 r | "
CHORUS = "G4:2 E4:2 | C5:2 G4:2 | C4:3 r | "
A, B = "Vem cantar no meu quintal", "Já chegou nosso Natal"
C, D = "Vai dormir meu sabiá", "Que mais tarde vem luar"
R = "Canta coração"


def fitted(words, notes, from_bar=None, **options):
    return perform(with_words(with_lyric(typed_score(notes, 120), parse_lyric(words), from_bar), **options))


def order_of(song):
    """The first syllable of each line, with a + for each note that has no words."""
    notes = song.parts[0].notes
    return "".join(note.text[0] if note.text[:1].isupper() else "+" * (note.text == "lá") for note in notes)


def test_a_last_refrain_takes_its_own_part_of_the_tune():
    song = fitted(f"{A}\n{B}\n\nRefrão:\n{R}\n\n{C}\n{D}\n\n(Refrão)\n\n(Refrão)", UP + DOWN + CHORUS)
    assert (order_of(song), song.warnings) == ("VJNCVQCC", ())
    assert [note.pitch for note in song.parts[0].notes[-10:]] == [67, 64, 72, 67, 60] * 2
    assert [bar.number for bar in song.bars[-6:]] == [5, 6, 7] * 2
    assert song.duration == pytest.approx(2 * 14 + 6 - 0.5)


def test_a_refrain_that_opens_the_song_also_ends_it():
    song = fitted(f"Refrão:\n{R}\n\n1. {A}\n{B}\n\n2. {C}\n{D}", CHORUS + UP + DOWN)
    assert (order_of(song), song.warnings) == ("CVJNCVQC", ())


def test_a_verse_that_lacks_a_line_does_not_shorten_the_tune_in_silence():
    song = fitted(f"{A}\n{B}\n\n{C}\n\n{A}\n{B}", UP + DOWN)
    assert len(song.parts[0].notes) == 3 * 14
    assert "the lyrics end here (the lyrics, line 4)" in song.warnings[0]


def test_an_introduction_comes_once():
    song = fitted(f"{A}\n{B}\n\n{C}\n{D}", CHORUS + UP + DOWN, from_bar=4)
    assert (order_of(song), song.warnings) == ("+++++VJNVQ", ())


def test_an_interlude_takes_no_words():
    song = fitted(f"{A}\n{B}\n\n{C}\n{D}", UP + DOWN + "E4:.5 F4:.5 " * 6 + "G4 r | " + UP + DOWN)
    assert order_of(song) == "VJN" + "+" * 13 + "VQ"
    assert "bar 5 (0:08.0): 13 notes from here are taken for an interlude" in song.warnings[0]


@pytest.mark.parametrize(
    ("words", "notes", "order"),
    [
        (f"{A}\n{B} (bis)", UP + DOWN + DOWN, "VJNJN"),
        (f"{A}\n{B} (bis)", UP + DOWN + UP + DOWN, "VJNVJN"),
        (f"{A}\n{B}\n\nRefrão:\n{R}\n\n{C}\n{D}", UP + DOWN + CHORUS + UP + DOWN, "VJNCVQ"),
        (f"{A}\n{B}\n\nRefrão:\n{R}\n\n{C}\n{D}", (UP + DOWN + CHORUS) * 2, "VJNCVQC"),
        (f"1. {A}\n{B}\n\nRefrão:\n{R}\n\n2. {C}\n{D}", UP + DOWN + CHORUS + UP + DOWN, "VJNCVQ"),
        (f"{A}\n{B}\n{C}\n{D}", UP + DOWN, "VJNVQ"),
        (f"Tarde de sol\n\n{A}\n{B}", UP + DOWN, "VJN"),
        (f"Canta Coração\n\n{A}\n{B}", UP + DOWN, "VJN"),
        (f"Canta Coração\n\n{A}\n{B}", CHORUS + UP + DOWN, "CCVJN"),
    ],
)
def test_the_tune_settles_what_a_sheet_leaves_open(words, notes, order):
    song = fitted(words, notes)
    assert (order_of(song), song.warnings) == (order, ())


def test_a_repeat_that_the_tune_lacks_is_reported():
    song = fitted(f"{A} (bis)\n{B}", UP + DOWN)
    assert order_of(song) == "VJN"
    assert "line 1: the tune has no notes for '(bis)'" in song.warnings[0]


def test_a_songs_own_stanzas_go_round_again_from_its_own_bar(tmp_path):
    words = f"{A}\n\n      {C}"
    (tmp_path / "song.yaml").write_text(
        f"format: 1\nparts:\n  - notes: {CHORUS + UP}\n    from_bar: 4\n    lyrics: |\n      {words}\n"
    )
    assert order_of(read_song(tmp_path / "song.yaml")) == "+++++VV"
    assert read_song(tmp_path / "song.yaml", ReadOptions(verse=2)).parts[0].notes[0].text == "Vai"
