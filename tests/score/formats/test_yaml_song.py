import pytest

from patricia import PatriciaError
from patricia.score.reading import read_song

SONG = """format: 1
title: 1984
tempo: 60,0
meter: 3/4
pickup: 1
parts:
  - name: Solo
    velocity: 80
    notes: |
      G4:.75 g4:1/4 | dó5 Ré r:1
      Bb3:1,5 C4+E4:1.5
    lyrics: |
      l-a _ l-i
      l-o l-u l-e
"""


def read(tmp_path, text):
    (tmp_path / "song.yaml").write_text(text)
    return read_song(tmp_path / "song.yaml")


def test_notes_lengths_rests_and_chords(tmp_path):
    song = read(tmp_path, SONG)
    assert song.title == "1984"
    assert [(n.start, n.duration, n.pitch, n.text) for n in song.parts[0].notes] == [
        (0, 0.75, 67, "l-a"),
        (0.75, 0.25, 67, ""),
        (1, 1, 72, "l-i"),
        (2, 1, 74, "l-o"),
        (4, 1.5, 58, "l-u"),
        (5.5, 1.5, 60, "l-e"),
        (5.5, 1.5, 64, "l-e"),
    ]
    assert {note.velocity for note in song.parts[0].notes} == {80}
    assert [(bar.number, bar.start) for bar in song.bars] == [(0, 0), (1, 1), (2, 4)]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Bb3", "H3", "line 11: 'H3:1,5' is not a note"),
        (":.75", ":0", "line 10: 'G4:0' has no valid length"),
        (":1/4", ":1/0", "line 10: 'g4:1/0' has no valid length"),
        ("l-u", "l-q", "line 14: unknown phoneme 'q'"),
        ("tempo", "tenpo", "line 3: unknown field 'tenpo'. Did you mean 'tempo'"),
        ("60,0", "fast", "line 3: 'tempo' must be a number from 10 to 1000"),
        ("format: 1", "format: 2", "line 1: song format 2 is newer"),
        ("pickup: 1", "title: again", "line 5: 'title' is given twice"),
        ("    velocity", "\tvelocity", "line 8: not valid YAML"),
        ("1984", "!!python/object/apply:os.getcwd []", "line 2: 'title' must be text"),
        (":1.5", ":999999", "longer than the limit"),
    ],
)
def test_a_mistake_is_named_with_its_line(tmp_path, old, new, message):
    with pytest.raises(PatriciaError, match=message):
        read(tmp_path, SONG.replace(old, new))


def test_too_few_syllables_are_reported_with_the_bar(tmp_path):
    song = read(tmp_path, SONG.replace(" l-u l-e", ""))
    (warning,) = song.warnings
    assert "Solo, bar 2 (0:04.0)" in warning
    assert "6 notes but 4 syllables" in warning
    assert song.parts[0].notes[-1].phonemes == ("l", "a")


def test_too_many_syllables_are_reported_with_the_line(tmp_path):
    (warning,) = read(tmp_path, SONG + "      m-a m-i\n").warnings
    assert "line 15" in warning
    assert "'m-a'" in warning
