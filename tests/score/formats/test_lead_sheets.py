"""What the engravers of lead sheets leave for the singer to understand."""

from xml.etree.ElementTree import Element

import pytest

from patricia.score.formats.musicxml.directions import terms_in
from patricia.score.formats.musicxml.outline import _numbers_of
from tests.scores import CLOSE, OPEN, direction, ending, texts, words

SEGNO, CODA = direction("<segno/>"), direction("<coda/>")


def test_an_absurd_tempo_gives_way_to_the_printed_one():
    sound = Element("sound", tempo="1")
    assert [[term.value for term in terms_in(sound, text)] for text in ("♩ = 90", "andante", "")] == [[90], [80], []]


@pytest.mark.parametrize(
    ("written", "expected"), [("0 X1 X2", [0, 1, 2]), ("X1 X2", [1, 2]), ("1 2 X1 3", [1, 2, 2, 3])]
)
def test_bars_with_no_numbers_are_counted(written, expected):
    assert _numbers_of([Element("measure", number=number) for number in written.split()]) == expected


def test_a_coda_sign_at_the_start_of_a_bar_leaves_before_it(read):
    music = f"{SEGNO} C4:4=um | {CODA} D4:4=mas {words('D.S. al Coda')} | {CODA} E4:4=fim"
    assert texts(read(music)) == "um mas um fim"


def test_endings_straight_after_endings_repeat_the_whole(read):
    first, second = ending(1, "start"), ending(2, "start")
    music = f"{OPEN} C4:4=um | {first} D4:4=e {CLOSE} | {second} E4:4=ou | {first} D4:4=mas {CLOSE} | {second} E4:4=fim"
    assert texts(read(music)) == "um e um ou mas um e um ou fim"


def test_a_verse_marked_instrumental_is_played(read):
    song = read(f"{OPEN} C4:2=um,dois C4:2=céu,mar | D4=a,(Instrumental) D4=luz D4=do D4=sol {CLOSE}")
    assert (texts(song), len(song.warnings)) == ("um céu a luz do sol dois mar", 1)


def test_a_verse_that_is_sung_again_is_stated(read):
    song = read("C4:2=um,dois,três C4:2=é,é,é | D4:2=céu,mar D4:2=bom,meu")
    assert any("fewer verses" in str(warning) for warning in song.warnings)


def test_small_notes_with_no_words_are_played(read):
    small = ("<duration>24</duration>", '<duration>24</duration><type size="cue">quarter</type>')
    song = read("C4:4=um | D4 E4 F4 G4 | C4:4=fim", edits=[small])
    assert (texts(song), song.warnings) == ("um fim", ())
    assert texts(read("C4:4=um | D4=a E4 F4 G4 | C4:4=fim", edits=[small])) == "um a _ _ _ fim"


@pytest.mark.parametrize("text", ["(SCAT...)", "1.·Instrumental", "[Interlúdio]"])
def test_a_direction_among_the_words_is_not_sung(read, text):
    assert texts(read(f"C4:4=um | D4:2={text} E4:2 | C4:4=fim")) == "um fim"


def test_a_lone_label_is_not_sung(read):
    assert texts(read({"Soprano": "E4:2=creator: E4:2", "Contralto": "C4:2=um C4:2=céu"})) == "um céu"
