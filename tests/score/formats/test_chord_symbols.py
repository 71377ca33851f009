"""Chord symbols, which the keyboard plays where no accompaniment is written."""

import random

import pytest

from patricia.score.formats.musicxml.harmony import parse_chord
from tests.scores import CLOSE, direction, ending, keys


def symbol(text):
    return direction(f'<words font-family="Opus Chords Std">{text}</words>')


def basses(song):
    notes = song.parts[-1].notes
    return [min(note.pitch for note in notes if note.start == start) % 12 for start in sorted({n.start for n in notes})]


@pytest.mark.parametrize(
    ("text", "steps"),
    [
        ("Cm", [0, 3, 7]),
        ("C7M", [0, 4, 7, 11]),
        ("Cm7(b5)", [0, 3, 6, 10]),
        ("C4", [0, 5, 7]),
        ("C7sus4", [0, 5, 7, 10]),
        ("C°7", [0, 3, 6, 9]),
        ("C6/9", [0, 2, 4, 7, 9]),
        ("C7(#9)", [0, 3, 4, 7, 10]),
        ("C5", [0, 7]),
    ],
)
def test_a_symbol_in_words(text, steps):
    assert sorted(parse_chord(text).degrees.values()) == steps


def test_any_text_is_a_chord_on_the_keyboard_or_none():
    chance = random.Random(3)
    pieces = [*"ABCG#bmM+-/()°ø1234567890 ", "maj", "dim", "sus", "add", "aug"]
    for _ in range(3000):
        chord = parse_chord("C" + "".join(chance.choices(pieces, k=chance.randint(0, 5))))
        assert chord is None or all(40 <= key <= 64 for key in chord.keys)
    assert parse_chord("Coro") is None


def test_a_harmony_has_its_degrees_and_its_bass(read):
    harmony = (
        "<harmony><root><root-step>B</root-step><root-alter>-1</root-alter></root><kind>minor-seventh</kind>"
        "<bass><bass-step>F</bass-step></bass><degree><degree-value>5</degree-value><degree-alter>-1</degree-alter>"
        "<degree-type>alter</degree-type></degree></harmony>"
    )
    assert keys(read("C4:4=sol", edits=[("<note>", harmony + "<note>")]), 1) == "F2 G#3 A#3 C#4 E4"


def test_a_second_ending_goes_on_from_the_chord_before_the_first(read):
    music = f"{symbol('C')} C4:4=um | {ending(1, 'start')} {symbol('G')} D4:4=e {CLOSE} | {ending(2, 'start')} E4:4=fim"
    assert basses(read(music)) == [0, 7, 0, 0]


def test_a_written_accompaniment_is_not_doubled(read):
    tune = f"{symbol('C')} C4:4=um | {symbol('G')} D4:4=fim"
    assert [part.name for part in read({"Voz": tune, "Piano": "C3+E3:4 | G2+D3:4"}).parts] == ["Voz", "Piano"]
    assert [part.name for part in read({"Voz": tune, "Flauta": "C5:4 | B4:4"}).parts] == ["Voz", "Flauta", "Chords"]


def test_a_stray_symbol_is_no_accompaniment(read):
    assert len(read(f"{symbol('C')} C4:4=um" + " | D4:4=sol" * 12).parts) == 1


def test_slashes_in_an_accompaniment_are_its_chords(read):
    slash = ("<voice>2</voice>", "<voice>1</voice><notehead>slash</notehead>")
    song = read({"Voz": f"{symbol('C')} C4:4=um | {symbol('G')} D4:4=fim", "Piano": "C3+E3:4 | & B4:4"}, edits=[slash])
    assert (keys(song, 1), basses(song)) == ("E3 C3", [7])
