"""One score in beats, with notes that keep their identity, and doubts that are values."""

from dataclasses import replace

import numpy as np
import pytest

import patricia
from patricia import translation
from patricia.doubts import Place
from patricia.lyrics.read import parse_lyric
from patricia.playback.choir import Choir
from patricia.rehearsal.excerpt import only_bars
from patricia.score.editing import at_tempo, transposed
from patricia.score.formats.table import FORMATS, ReadOptions, format_of
from patricia.score.perform import perform
from patricia.score.reading import bundled_songs, read_song
from patricia.singing.cues import Onset
from tests.scores import score as musicxml

HYMN = patricia.load("hino-da-manha")


def onsets_of(song):
    return {cue.origin.note: cue for _, cue in Choir(song.parts).cues() if isinstance(cue, Onset)}


def ids_of(song):
    return [note.id for part in song.score.parts for note in part.notes]


def test_the_score_keeps_written_lengths_and_the_song_has_them_performed(read):
    staccato = "<notations><articulations><staccato/></articulations></notations></note>"
    song = read("C4 D4 E4 F4", edits=[("</note>", staccato)])
    assert [(note.beat, note.end) for note in song.score.parts[0].notes] == [(0, 1), (1, 2), (2, 3), (3, 4)]
    assert [note.duration for note in song.parts[0].notes] == [0.25] * 4


def test_fermatas_take_seconds_and_no_beats():
    assert HYMN.score.bars[-1].end_beat == 96
    assert HYMN.bars[-1].end > HYMN.score.tempo.time_of(96) + 3


def test_spelling_and_keys_are_kept_and_transposed(tmp_path):
    text = musicxml({"Voz": "F#4 Gb4 Bb4 C4"}).replace("</divisions>", "</divisions><key><fifths>-2</fifths></key>")
    (tmp_path / "a.musicxml").write_text(text, "utf-8")
    (tmp_path / "a.yaml").write_text("parts:\n- notes: F#4 solb4 Bb4 dó4\n  lyrics: a e i o", "utf-8")
    for name in ("a.yaml", "a.musicxml"):
        score = read_song(tmp_path / name).score
        assert [note.spelling for note in score.parts[0].notes] == [6, -6, -2, 0]
    higher = transposed(score, 2)
    assert (score.bars[0].key, higher.bars[0].key) == (-2, 0)
    assert [note.spelling for note in higher.parts[0].notes] == [8, -4, 0, 2]


@pytest.mark.parametrize("name", bundled_songs())
def test_every_note_has_its_own_identity_from_the_file_to_the_cue(name):
    song = patricia.load(name)
    assert len(set(ids_of(song))) == len(ids_of(song))
    assert set(onsets_of(song)) == {note.id for part in song.score.parts if part.is_sung for note in part.notes}


def test_stanzas_count_the_times_through_and_one_alone_is_the_same_time():
    words = "Bom dia sol\nBom dia mar\n\n" * 40
    whole, second = (read_song("o-cravo", ReadOptions(parse_lyric(words), verse=n)) for n in (None, 2))
    assert len(set(ids_of(whole))) == len(ids_of(whole))
    assert {each.time for each in ids_of(second)} == {2} and set(ids_of(second)) < set(ids_of(whole))


@pytest.mark.parametrize(
    "change",
    [
        lambda score: transposed(score, 3),
        lambda score: at_tempo(score, 70),
        lambda score: score.with_parts(replace(part, name="Outra") for part in score.parts),
        lambda score: patricia.load("hino-da-manha", verse=2).score,
        lambda score: only_bars(HYMN, "3-6").score,
    ],
)
def test_a_note_is_sung_the_same_way_whatever_is_done_to_the_song(change):
    whole, changed = onsets_of(HYMN), onsets_of(perform(change(HYMN.score)))
    assert len(changed) > 20
    assert {note: cue.shape.seed for note, cue in changed.items()} == {note: whole[note].shape.seed for note in changed}


def test_a_passage_sounds_as_it_does_in_the_whole_song(tmp_path):
    lines = "C4 E4 G4:1 r | A4 G4 F4 r | E4 D4 C4:2"
    (tmp_path / "a.yaml").write_text(f"parts:\n- notes: {lines}\n  lyrics: a e i o u a e i o", "utf-8")
    song = patricia.load(tmp_path / "a.yaml")
    whole, passage = (patricia.render(each).samples[:, 0] for each in (song, only_bars(song, "2-3")))
    last_bar = whole[4 * 48_000 : 6 * 48_000], passage[2 * 48_000 : 4 * 48_000]
    assert np.corrcoef(*last_bar)[0, 1] > 0.999


def test_a_song_cannot_be_made_to_disagree_with_its_score():
    assert [part.name for part in replace(HYMN, parts=HYMN.parts[1:2]).score.parts] == [HYMN.parts[1].name]
    with pytest.raises(TypeError):
        replace(HYMN.parts[0], notes=())


def test_a_doubt_has_a_kind_and_a_place_and_is_translated_only_when_shown(read, monkeypatch):
    song = read("C4 D4 E4 F4")
    (doubt,) = song.doubts
    assert (doubt.kind, doubt.place) == ("no-words", Place(part="Voz"))
    assert "has no lyrics" in song.warnings[0]
    monkeypatch.setattr(translation, "is_translating", lambda: True)
    assert "não tem letra" in song.warnings[0]


@pytest.mark.parametrize("name", ["o-cravo", "hino-da-manha"])
def test_a_format_is_known_by_its_contents_and_finds_its_title(name, tmp_path):
    path = bundled_songs()[name]
    (misnamed := tmp_path / "song.mid").write_bytes(data := path.read_bytes())
    kind = format_of(data, misnamed)
    assert path.suffix in kind.suffixes
    assert kind.reader.title_in(data, misnamed) == patricia.load(misnamed).title == patricia.load(name).title


def test_every_format_has_its_module():
    assert all(callable(kind.reader.read) and callable(kind.reader.title_in) for kind in FORMATS)
