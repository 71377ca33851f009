"""The audit's doubts: each has its place, its line puts the song right, and a sound song has none."""

import json
from dataclasses import replace

import pytest

import patricia
from patricia.lyrics.read import parse_lyric
from patricia.score.address import Addresses
from patricia.score.audit.words import broken_word_doubts, unsung_word_doubts
from patricia.score.formats.table import ReadOptions
from patricia.score.reading import bundled_songs, read_song
from patricia.score.report import json_of, summary_of
from tests.making import control, note_messages, run, write_midi
from tests.scores import CLOSE, OPEN, keys, texts, words

WORDS = "C5=Sal- D5=-va- E5:2=-dor | C5=nos D5=faz E5=can- F5=-tar"


@pytest.fixture
def obey(tmp_path):
    """Writes a doubt's line in the corrections file."""

    def obey(song):
        (doubt,) = song.doubts
        assert str(doubt).endswith(f"a.corrections.yaml: {doubt.fix}")
        (tmp_path / "a.corrections.yaml").write_text(doubt.fix, "utf-8")

    return obey


def places(song):
    return [(each["kind"], each["part"], each["bar"]) for each in json.loads(json_of(song))["doubts"]]


def with_notes(song, change):
    score = song.score
    return score.with_parts([replace(score.parts[0], notes=tuple(change(score.parts[0].notes)))])


@pytest.mark.parametrize("name", bundled_songs())
def test_a_sound_song_has_no_doubt(name):
    assert read_song(name).doubts == ()


@pytest.mark.parametrize(
    ("left_out", "heard", "line"),
    [
        ((2, 3), "'Salvafaz'", "changes: [{part: Voz, bar: 2, beat: 2, text: dor}]"),
        ((5,), "'tar'", "changes: [{part: Voz, bar: 2, beat: 4, text: cantar}]"),
    ],
)
def test_a_broken_word(read, left_out, heard, line):
    score = with_notes(read(WORDS), lambda notes: (note for i, note in enumerate(notes) if i not in left_out))
    (doubt,) = broken_word_doubts(score, Addresses(score))
    assert heard in str(doubt) and (doubt.place.part, doubt.place.bar, doubt.fix) == ("Voz", 2, line)


def test_words_that_are_never_sung(read):
    (doubt,) = unsung_word_doubts(with_notes(read(WORDS), lambda notes: notes[:5]))
    assert "'cantar' is written, and is never sung" in str(doubt) and doubt.place.bar == 2


def test_a_part_in_the_wrong_octave(read, obey):
    parts = {"Contralto": "C3=sol D3=vem E3:2=já"}
    song = read(parts)
    assert places(song) == [("out-of-range", "Contralto", 1)]
    obey(song)
    assert (keys(read(parts)), read(parts).doubts) == ("C4 D4 E4", ())


def test_a_doubt_is_over_whichever_way_it_is_answered(read, tmp_path):
    (tmp_path / "a.corrections.yaml").write_text("parts: {1: {octave: 0}}")
    song = read({"Contralto": "C3=sol D3=vem E3:2=já"})
    assert (keys(song), song.doubts) == ("C3 D3 E3", ())


def test_one_note_far_outside_its_voice(read, obey):
    parts = {"Soprano": "C5:4=sol | D5=vem E6=já D5:2=luz"}
    song = read(parts)
    assert places(song) == [("out-of-range", "Soprano", 2)]
    obey(song)
    assert (keys(read(parts)), read(parts).doubts) == ("C5 D5 E5 D5", ())


def test_bars_that_are_never_reached(read, obey):
    music = f"C5:4=sol {words('Fine')} | D5:4=vem {words('D.C. al Fine')} | E5:4=tarde"
    song = read(music)
    assert places(song) == [("unreached-bars", None, 3)]
    obey(song)
    assert (texts(read(music)), read(music).doubts) == ("sol vem tarde sol", ())


@pytest.mark.parametrize(
    ("lengths", "bars"),
    [("4 5 4 4", [2]), ("4 4 3 4", [3]), ("1 4 4 3", []), ("4 3 1 4 4", []), ("7 9 5 11", []), ("1 4 3 4 4", [])],
)
def test_a_bar_that_does_not_add_up(read, lengths, bars):
    song = read(" | ".join(f"C5:{beats}=sol" for beats in lengths.split()))
    assert places(song) == [("bar-length", None, bar) for bar in bars]


def test_a_part_that_is_turned_down_to_nothing(tmp_path, obey):
    path = write_midi(tmp_path / "a.mid", [control(0, 7, 0), *note_messages([(0, 1, 64), (1, 1, 65)])])
    options = ReadOptions(parse_lyric("bom sol"))
    song = read_song(path, options)
    assert [kind for kind, *_ in places(song)] == ["silent-part"]
    obey(song)
    assert abs(patricia.render(read_song(path, options)).samples).max() > 0.05


def test_an_ornament_in_a_sung_part(read):
    trill = [("<fermata/>", "<ornaments><trill-mark/></ornaments>")]
    assert places(read("C5:4=sol | D5^:4=vem", edits=trill)) == [("unperformed-mark", "Voz", 2)]
    assert places(read({"Voz": "C5:4=sol", "Piano": "C4^:4"}, edits=trill)) == []


def test_render_states_the_doubts_and_show_puts_the_singers_first(read, tmp_path):
    song = read({"Piano": "C3:4", "Contralto": "C3:4=sol"})
    assert [line[7:].split()[:2] for line in summary_of(song)][:2] == [["2", "Contralto"], ["1", "Piano"]]
    assert song.warnings[0] in run("render", tmp_path / "a.musicxml", "-o", tmp_path / "a.wav").stderr


def test_a_section_with_only_rests(read):
    assert places(read({"Soprano": "C5:4=sol", "Tenor": "r:4", "Flauta": "r:4"})) == [("silent-part", "Tenor", None)]


def test_the_summary_tells_of_drums(tmp_path):
    path = write_midi(tmp_path / "a.mid", note_messages([(0, 1, 64)]), note_messages([(0, 1, 36)], channel=9))
    assert "channel 10 has drums, which are left out" in list(summary_of(read_song(path)))[-1]


def test_a_phrase_that_only_holds_the_vowel_before_a_rest(read, obey):
    music = "C5:2=sol D5:2=vem | r C5:1/2 D5:1/2 E5 D5 | C5:4=luz"
    song = read(music)
    assert places(song) == [("held-vowel", "Voz", 2)]
    obey(song)
    assert (texts(read(music)), read(music).doubts) == ("sol vem lá _ _ _ luz", ())


def test_a_wordless_opening_is_muted_but_for_the_bar_that_it_shares(read, obey):
    music = "C5:2 D5:2 | E5:4 | D5:2=sol C5:2=vem"
    obey(read(music))
    assert (texts(read(music)), read(music).doubts) == ("sol vem", ())


def test_a_part_with_many_notes_too_high_is_offered_an_octave(read, obey):
    parts = {"Soprano": "A4=sol B4=vem C5=já D5=luz | C6=mar C#6=paz D6=céu A4=fim | A4:4=sim"}
    obey(read(parts))
    assert (keys(read(parts)).split()[:2], read(parts).doubts) == (["A3", "B3"], ())


def test_a_few_words_in_another_language(read, obey):
    text = "Meu pão não tem mais sal, meu chão não tem mais sol, " * 4 + "Qui nunc et pax est, lux sunt quod"
    music = " | ".join(f"C5:4={word.replace(',', '.')}" for word in text.split())
    song = read(music)
    assert [(each.kind, each.fix) for each in song.doubts] == [("stray-language", "language: pt")]
    obey(song)
    assert (read(music).score.languages, read(music).doubts) == (("pt",), ())


def test_a_word_may_cross_back_over_a_repeat_sign(read):
    assert read(f"C5:4=Do- | {OPEN} D5:2=-ra E5:2=Do- {CLOSE} | C5:4=-ra").doubts == ()


def test_a_long_run_after_a_word_is_a_melisma_only_where_the_singer_has_others(read):
    run = " | ".join(["C5:2 D5:2"] * 8)
    assert places(read(f"C5:4=sol | {run} | C5:4=luz")) == [("held-vowel", "Voz", 2)]
    assert places(read(f"C5:4=sol | {run} | C5:4=bri- | {run} | C5:4=-lha")) == []


def test_a_muted_part_has_no_doubts(read, tmp_path):
    parts = {"Soprano": "C5:4=sol | C5:4=vem", "Tenor": "C4:4=mar | C4:4=§"}
    assert [part for _, part, _ in places(read(parts))] == ["Tenor"]
    (tmp_path / "a.corrections.yaml").write_text("parts: {Tenor: {mute: true}}")
    assert read(parts).doubts == ()


def test_a_staff_that_is_named_for_its_clef_is_cast_by_its_range(read):
    song = read({"[Unnamed (treble staff)]": "A3:2=sol C4:2=vem", "[Unnamed (bass staff)]": "C3:2=sol A2:2=vem"})
    assert ([part.name for part in song.parts], song.doubts) == (["Tenor", "Baixo"], ())
