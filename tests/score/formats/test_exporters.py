"""What the programs that write MusicXML leave in it, and notes that are written in unusual ways."""

from pathlib import Path

import pytest

from patricia.score.formats import musescore
from patricia.score.formats.musicxml import read as musicxml
from tests.scores import keys, timing

OCTAVE_DOWN = "<transpose><chromatic>0</chromatic><octave-change>-1</octave-change></transpose>"
TENOR_CLEF = "<clef><sign>G</sign><clef-octave-change>-1</clef-octave-change></clef>"


@pytest.mark.parametrize(
    ("software", "clef", "pitch"),
    [("Sibelius 8", TENOR_CLEF, "C4"), ("Sibelius 8", "", "C3"), ("Finale", TENOR_CLEF, "C3")],
)
def test_only_an_octave_that_sibelius_says_twice_is_dropped(read, software, clef, pitch):
    signed = f"<identification><encoding><software>{software}</software></encoding></identification><part-list>"
    song = read(f"<attributes>{clef}{OCTAVE_DOWN}</attributes> C4:4=sol", edits=[("<part-list>", signed)])
    assert keys(song) == pitch


@pytest.mark.parametrize(
    ("stored", "size", "printed", "title"),
    [
        ("SONG_014", 24, "Jerusalém", "Jerusalém"),
        ("Hino 5: Jerusalém", 24, "JERUSALEM", "Hino 5: Jerusalém"),
        ("Jerusalém", 24, "101", "Jerusalém"),
        ("Jerusalém", 10, "Arranjo de Ana", "Jerusalém"),
    ],
)
def test_a_printed_title_overrules_one_that_is_left_over(read, tmp_path, stored, size, printed, title):
    credit = f'<credit page="1"><credit-words font-size="{size}">{printed}</credit-words></credit><part-list>'
    assert read("C4:4=sol", edits=[("Teste", stored), ("<part-list>", credit)]).title == title
    assert musicxml.title_in((tmp_path / "a.musicxml").read_bytes(), Path()) == title


def test_a_menu_has_the_printed_title_of_a_musescore_file():
    stored = '<metaTag name="workTitle">SONG_014</metaTag>'
    printed = "<Text><style>Title</style><text><b>Jerusalém</b></text></Text>"
    assert musescore.title_in(f"<museScore>{stored}{printed}".encode(), Path()) == "Jerusalém"


def test_an_id_is_no_name(read):
    assert read({"P1": "C4:4=sol"}).parts[0].name == "Part 1"


def test_a_part_that_leaves_out_a_bar_keeps_its_place(read):
    parts = {"Soprano": "E4:4=um | E4:4=dois | E4:4=três", "Baixo": "C3:4=um | <sound></sound> | C3:4=três"}
    song = read(parts, edits=[('<measure number="2"><sound></sound></measure>', "")])
    assert timing(song, 1) == [(0, 2, 48), (4, 2, 48)]


def test_a_whole_rest_does_not_lengthen_a_pickup(read):
    assert timing(read({"Soprano": "E4=e | E4:4=sol", "Baixo": "r:4 | C3:4=sol"}, first_bar=0), 1) == [(0.5, 2, 48)]


def test_a_two_bar_repeat_sign(read):
    sign = '<attributes><measure-style><measure-repeat type="{}">2</measure-repeat></measure-style></attributes>'
    assert keys(read(f"C4:4 | D4:4 | {sign.format('start')} r:4 | r:4 | {sign.format('stop')} r:4")) == "C4 D4 C4 D4"


def test_an_ornament_is_among_the_marks_of_its_tied_note(read):
    trill = ("<fermata/>", "<ornaments><trill-mark/><accidental-mark/></ornaments>")
    assert read("C4~^:2=sol C4:2", edits=[trill]).score.parts[0].notes[0].marks == {"trill-mark"}
