"""A corrections file beside a song: what each field does, and what a mistake in it gets."""

import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import patricia
from patricia.doubts import correction_line
from patricia.errors import InputError
from patricia.live.repertoire import Sheet, programs_in
from patricia.rehearsal.collection import songs_among
from patricia.rendering import arranged
from patricia.score.casting.choices import Casting
from patricia.score.corrections.file import read_corrections
from patricia.score.reading import read_song
from patricia.score.report import json_of, summary_of
from tests.making import run
from tests.scores import CLOSE, OPEN, direction, keys, texts, timing, voices

TUNE = "C4=ca- D4=-sa E4=dos F4=pais | G4:2=bem A4 B4=mais"
CHOIR = {"Piano": "C3:4 | G2:4", "Soprano": TUNE, "Tenor": "C3=ca- D3=-sa E3=dos F3=pais | G3:2=bem A3 B3=mais"}
VERSES = f"{OPEN} C4:2=sol,mar D4:2=vem,vai {CLOSE} | E4:4=fim"


@pytest.fixture
def corrected(read, tmp_path):
    def corrected(lines, parts=TUNE, **options):
        (tmp_path / "a.corrections.yaml").write_text(lines, "utf-8")
        return read(parts, **options)

    return corrected


def changed(corrected, fields, parts=TUNE, **options):
    return corrected(f"changes:\n  - {{{fields}}}", parts, **options)


def sounds(song, part=0):
    return " ".join("-".join(note.phonemes) or "_" for note in song.parts[part].notes)


def test_title_tempo_and_key(corrected):
    slower = direction("<words/>", '<sound tempo="60"/>')
    song = corrected("title: Nova\ntempo: 90\ntranspose: -2", f"C4:4=sol | {slower} D4:4=vem")
    assert (song.title, keys(song)) == ("Nova", "A#3 C4")
    assert [length for _, length, _ in timing(song)] == pytest.approx([8 / 3, 16 / 3], abs=1e-3)
    assert "a.corrections.yaml" in "\n".join(summary_of(song))


@pytest.mark.parametrize(("given", "key"), [(None, "A#3"), (0, "C4"), (3, "D#4"), (-2, "A#3")])
def test_a_transposition_on_the_command_line_wins(corrected, given, key):
    assert keys(arranged(corrected("transpose: -2", "C4:4=sol"), Casting(), given)) == key


@pytest.mark.parametrize("lines", ["", "# nothing yet\n", "format: 1\nparts:\nchanges:\n", "\ufeffchanges: []\r\n"])
def test_a_file_with_nothing_in_it_changes_nothing(corrected, read, lines):
    before = read(TUNE)
    assert corrected(lines).parts == before.parts


def test_parts_are_named_as_they_were_before_any_correction(corrected):
    lines = "parts:\n  Piano: {mute: true}\n  3: {name: Homens, voice: baixo}\nparts: {Tenor: {octave: -1}}"
    song = corrected(lines, CHOIR)
    assert [(part.name, part.voice) for part in song.parts] == [("Soprano", "soprano"), ("Homens", "baixo")]
    assert keys(song, 1).startswith("C2 D2")
    assert re.search(r"3 Homens.*Piano is muted", "\n".join(summary_of(song)), re.DOTALL)
    assert voices(corrected(lines, CHOIR, part="homens")) == "keyboard baixo"
    assert voices(corrected(lines, CHOIR, part="1=tenor")) == "tenor keyboard keyboard"


def test_a_muted_part_still_lends_its_words(corrected):
    song = corrected("parts: {Soprano: {mute: sim}}", {"Soprano": "C5:2=sol D5:2=vem", "Tenor": "C4:2 D4:2"})
    assert (voices(song), texts(song)) == ("tenor", "sol vem")


def test_a_parts_own_lyrics_give_way_to_those_on_the_command_line(corrected, tmp_path):
    lines = 'parts: {Tenor: {lyrics: "um dois três sol mar luz paz"}}\nchanges: [{bar: 1, beat: 1, text: fim}]'
    assert texts(corrected(lines, CHOIR), 2) == "fim dois três sol mar luz paz"
    assert texts(patricia.load(tmp_path / "a.musicxml", lyrics="sol " * 7), 2) == ("sol " * 7).strip()


@pytest.mark.parametrize(
    ("wanted", "sung_by"),
    [
        ("Tenor=patricia", "keyboard keyboard patricia"),
        ("Tenor=keyboard", "keyboard soprano keyboard"),
        (["2=br4", "3=Alto"], "keyboard br4 contralto"),
    ],
)
def test_a_part_takes_any_voice(read, wanted, sung_by):
    assert voices(read(CHOIR, part=wanted)) == sung_by


@pytest.mark.parametrize(
    ("fields", "sung", "sounded"),
    [
        ("bar: 1, beat: 2, text: ro", "ca ro dos pais bem _ mais", "k-a r-u d-u-s2 p-a-y-z b-em-y _ m-a-y-s2"),
        ("bar: 1, beat: 1, text: en", "en sa dos pais bem _ mais", "em s-a d-u-s2 p-a-y-z b-em-y _ m-a-y-s2"),
        ("bar: 1, beat: 4, text: ais", "ca sa dos ais bem _ mais", "k-a z-a d-u-z a-y-z b-em-y _ m-a-y-s2"),
        ("bar: 2, beat: 3, text: só", "ca sa dos pais bem só mais", "k-a z-a d-u-s2 p-a-y-z b-em-y s-oo m-a-y-s2"),
        ("bar: 2, beat: 4, text: _", "ca sa dos pais bem _ _", "k-a z-a d-u-s2 p-a-y-z b-em-y _ _"),
        ("bar: 2, text: ca-ri-nho", "ca sa dos pais ca ri nho", "k-a z-a d-u-s2 p-a-y-s2 k-a r-i nh-u"),
        ("bar: 2, text: só rir", "ca sa dos pais só _ rir", "k-a z-a d-u-s2 p-a-y-s2 s-oo _ rr-i-r2"),
        ("bar: 1, beat: 2, phonemes: s-ee", "ca sa dos pais bem _ mais", "k-a s-ee d-u-s2 p-a-y-z b-em-y _ m-a-y-s2"),
    ],
)
def test_a_new_text_pronounces_its_word_again_and_moves_no_other(corrected, fields, sung, sounded):
    song = changed(corrected, fields)
    assert (texts(song), sounds(song), song.warnings) == (sung, sounded, ())


def test_given_phonemes_outlast_a_change_to_their_word(corrected):
    song = corrected("changes: [{bar: 1, beat: 2, phonemes: x-a}]\nchanges: [{bar: 1, beat: 1, text: en}]")
    assert sounds(song).startswith("em x-a")


@pytest.mark.parametrize(
    ("address", "pitches"),
    [
        ("bar: 1", "G4 G4 G4 G4 E4"),
        ("bar: 1, beat: 3", "C4 G4 C4 G4 E4"),
        ("bar: 1, beat: 3, verse: 2", "C4 D4 C4 G4 E4"),
        ("bar: 1, beat: 3, time: 1", "C4 G4 C4 D4 E4"),
        ("bars: 1-2, beat: 1, verse: 2", "C4 D4 G4 D4 G4"),
        ("bar: 1, note: D4", "C4 G4 C4 G4 E4"),
    ],
)
def test_an_address(corrected, address, pitches):
    assert keys(changed(corrected, f"{address}, pitch: sol4", VERSES)) == pitches


def test_a_verse_alone_has_its_own_changes_and_no_doubt_for_the_others(corrected):
    song = corrected("changes: [{bar: 2, verse: 1, pitch: F4}, {bar: 2, verse: 2, pitch: G4}]", VERSES, verse=2)
    assert (keys(song)[-2:], song.warnings) == ("G4", ())


@pytest.mark.parametrize("beat", ["4/3", "1 1/3", "1.33", "1.3", '"1,33"'])
def test_a_beat_may_be_a_fraction(corrected, beat):
    song = changed(corrected, f"bar: 1, beat: {beat}, pitch: 72", "C4:1/3=sol D4:1/3 E4:1/3 F4:3")
    assert keys(song) == "C4 C5 E4 F4"


def test_every_note_is_found_by_its_own_address(corrected, read):
    music = f"G4=a | {OPEN} C4!=sol,mar D4:1/2 E4~:5/2=vem,vai | E4 F4:3=luz,paz {CLOSE}"
    notes = json.loads(json_of(read(music, first_bar=0)))["parts"][0]["notes"]
    assert [(note["bar"], note["beat"], note["length"]) for note in notes[:4]] == [
        (0, 4, 1),
        (1, 1, 1),
        (1, 2, 0.5),
        (1, 2.5, 3.5),
    ]
    changes = [{name: note[name] for name in ("bar", "beat", "verse", "time")} for note in notes]
    line = correction_line("changes", [each | {"velocity": 10 + i} for i, each in enumerate(changes)])
    song = corrected(line, music, first_bar=0)
    assert [note.velocity for note in song.parts[0].notes] == list(range(10, 10 + len(notes)))


def test_length_and_shift(corrected):
    song = corrected("changes: [{bar: 1, beat: 2, shift: 100}, {bar: 1, beat: 4, length: 1/2}]")
    assert [each[:2] for each in timing(song)[:4]] == [(0, 0.6), (0.6, 0.4), (1, 0.5), (1.5, 0.25)]


def test_a_muted_note_leaves_its_melisma_the_vowel(corrected):
    song = changed(corrected, "bar: 2, beat: 1, mute: true")
    assert (keys(song), song.warnings) == ("C4 D4 E4 F4 A4 B4", ())
    assert song.parts[0].notes[4].phonemes == ("em", "y")


def test_the_order_of_a_typed_song(tmp_path):
    (tmp_path / "a.yaml").write_text("parts:\n  - notes: C4:4 D4:4 E4:4\n    lyrics: sol vem já\n")
    (tmp_path / "a.corrections.yaml").write_text("order: 1-2, 1, 3\nchanges: [{bar: 1, time: 2, text: mar}]")
    song = patricia.load(tmp_path / "a.yaml")
    assert (texts(song), [bar.number for bar in song.bars], song.duration) == ("sol vem mar já", [1, 2, 1, 3], 8)


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ("bar: 9, pitch: C4", "no such note starts at {bar: 9}"),
        ("bar: 2, beat: 2, pitch: C4", "Notes start there on beats 1, 3, 4."),
        ("bar: 1, verse: 3, pitch: C4", "{bar: 1, verse: 3}"),
        ("part: Flauta, bar: 1, pitch: C4", "no one part is called 'Flauta'"),
        ("bar: 1, text: dois sons", "this has 2 syllables, and Voz has 4 notes there"),
    ],
)
def test_a_change_that_finds_no_note_is_named_and_not_made(corrected, read, fields, said):
    before, song = read(TUNE), changed(corrected, fields)
    (warning,) = song.warnings
    assert "a.corrections.yaml, line 2" in warning and said in warning
    assert song.parts == before.parts


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("tranpose: 2", "Did you mean 'transpose'?"),
        ("tempo: rápido", "must be a number from 10 to 1000"),
        ("transpose: 1.5", "must be a whole number"),
        ("order: 1 a 8", "Write as in 1-8, 1-6, 9-12"),
        ("parts: [Tenor]", "Tenor: {octave: 1}"),
        ("parts: {Tenor: {voice: tenr}}", "Did you mean 'tenor'?"),
        ("parts: {Tenor: {mute: talvez}}", "true or false"),
        ("changes: {bar: 1}", "Start each entry with `- `"),
        ("changes: [{beat: 1, pitch: C4}]", "needs its `bar`"),
        ("changes: [{bar: 1}]", "not what changes"),
        ("changes: [{bar: 1, pitch: H4}]", "Write as in G2"),
        ("changes: [{bar: 1, pitch: G}]", "Write as in G2"),
        ("changes: [{bar: 1, phonemes: c-a}]", "Write k or s"),
        ("changes: [{bar: 1, text: }]", "is empty"),
        ("format: 2", "Upgrade Patricia"),
    ],
)
def test_a_mistake_gets_its_line_and_the_fix(corrected, line, said):
    with pytest.raises(InputError, match=r"a\.corrections\.yaml, line 2: .*" + re.escape(said)):
        corrected(f"title: Certo\n{line}")


def test_the_file_is_no_song_itself(corrected, tmp_path):
    corrected("tempo: 60")
    assert songs_among([str(tmp_path)]) == [str(tmp_path / "a.musicxml")]
    assert list(programs_in(tmp_path).values()) == [tmp_path / "a.musicxml"]
    assert "Name the song" in run("show", tmp_path / "a.corrections.yaml").stderr


def test_live_play_takes_up_a_correction_as_it_is_saved(read, tmp_path):
    read(TUNE)
    sheet = Sheet(tmp_path / "a.musicxml")
    sheet.read()
    (tmp_path / "a.corrections.yaml").write_text("changes: [{bar: 1, beat: 2, text: ro}]")
    assert [sheet.was_edited(), sheet.was_edited()] == [False, True]
    assert sheet.read().syllables[1].text == "ro"


@settings(max_examples=100)
@given(st.text("aé1 :#,{}[]'\"-&*!|>%@`?‿.\\", min_size=1, max_size=12))
def test_any_name_and_text_in_a_doubts_line_are_read_back(tmp_path_factory, text):
    text, path = " ".join(f"a{text}".split()), tmp_path_factory.getbasetemp() / "b.corrections.yaml"
    lines = correction_line("parts", {text: {"octave": 1}}), correction_line("changes", [{"bar": 1, "text": text}])
    path.write_text("\n".join(lines), "utf-8")
    corrections = read_corrections(path)
    assert corrections.parts[0].part == corrections.changes[0].text == text


_FIELDS = ("part", "bar", "beat", "time", "note", "text", "phonemes", "pitch", "length", "shift", "breath", "mute")
_VALUES = ["1", "2", "1-2", "3/2", "0", "-900", "C4", "_", "-", "sol-", "-a", "a b", "k-a", "true", "[1]", "é!", "7"]


@settings(max_examples=150)
@given(st.lists(st.dictionaries(st.sampled_from(_FIELDS), st.sampled_from(_VALUES), max_size=2), max_size=3))
def test_any_changes_give_a_song_or_a_message(tmp_path_factory, changes):
    path = tmp_path_factory.getbasetemp() / "c.yaml"
    path.write_text("parts:\n  - notes: C4 D4 E4+G4:2 F4:4\n    lyrics: casa _ sol\n")
    listed = [{"bar": 1, "beat": 1 + i, "gain": 0} | each for i, each in enumerate(changes)]
    path.with_suffix(".corrections.yaml").write_text(correction_line("changes", listed), "utf-8")
    try:
        song = read_song(path)
    except InputError as error:
        assert "c.corrections.yaml" in str(error)
    else:
        notes = song.parts[0].notes
        assert notes[0].phonemes and all(note.duration > 0 and note.start >= 0 for note in notes)
