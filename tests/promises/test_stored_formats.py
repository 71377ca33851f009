"""Stored data keeps opening. The files in the folders beside this one are frozen: anything new gets its own."""

import re
import shutil
from dataclasses import replace
from pathlib import Path

import mido
import pytest
import soundfile

import patricia
from patricia.live.repertoire import Sheet, programs_in
from patricia.live.takes import recovering
from patricia.lyrics.read import read_lyric_file
from patricia.timbre.features import describe
from patricia.timbre.model import load_model
from patricia.timbre.notes import read_note
from patricia.tracking.theremin import load_calibration
from patricia.voice.catalogue import load_voice
from patricia.voice.gestures import CENTS, load_gestures
from tests import listening as hear
from tests.making import run

FROZEN = Path(__file__).parent / "format-1"


@pytest.fixture
def settings(user_folder):
    shutil.copytree(FROZEN / "home", user_folder)


def sung(song, part=0):
    return " ".join("-".join(note.phonemes) or "_" for note in song.parts[part].notes)


def test_a_song():
    song = patricia.load(FROZEN / "song.yaml")
    assert song.title == "Parabéns"
    assert [(part.name, part.voice) for part in song.parts] == [("Melodia", "soprano"), ("Piano", "keyboard")]
    notes = [(note.start, note.duration, note.pitch, note.velocity) for note in song.parts[0].notes]
    assert notes[:3] == [(0, 0.75, 67, 90), (0.75, 0.25, 67, 90), (1, 1, 69, 90)] and notes[-1] == (4, 2, 71, 90)
    assert [(note.start, note.pitch) for note in song.parts[1].notes] == [(1, 48), (1, 52), (4, 46)]
    assert sung(song) == "p-a r-a b-em-y-x p-r-a v-o s-e"


@pytest.mark.parametrize("name", ["spelled.txt", "phonetic.txt"])
def test_a_lyric_file(name):
    assert sung(patricia.load(FROZEN / "song.yaml", lyrics=FROZEN / name)) == "k-y-a m-o _ g-oo-s2 t-u s-oo"


def test_the_accent_the_dictionary_and_the_calibration(settings):
    assert run("phonemes", "sede, tia").stdout.strip() == "s-ee d-i t-i a"
    assert load_calibration().distance(400) == pytest.approx(25)


def test_a_voice_and_its_inventory(settings):
    samples = hear.mono(patricia.sing("Olá", "r A3 C4", voice="frozen-alto", tempo=60))
    assert [hear.key_heard(samples, start, start + 0.5) for start in (1.2, 2.2)] == pytest.approx([57, 60], abs=0.1)


def test_a_timbre_model():
    """The notes are frozen too, so a change to the features that the model holds would show here."""
    notes = sorted(FROZEN.glob("*.flac"))
    rows = [
        line.split("\t")
        for line in run("timbre", "identify", *notes, "--model", FROZEN / "timbre.npz").stdout.splitlines()
    ]
    assert [label for _, label, _ in rows] == [note.stem for note in notes] == ["baixo", "soprano"]
    kept, heard = load_model(FROZEN / "timbre.npz")["baixo"], describe(read_note(notes[0]))
    assert heard == pytest.approx(kept.features[0], abs=0.05)


def test_takes_that_were_never_saved(user_folder, tmp_path, monkeypatch):
    """Each was cut off at 2.5 s, with its second key down."""
    shutil.copytree(FROZEN.with_name("takes-1"), user_folder / "takes")
    monkeypatch.chdir(tmp_path)
    with recovering(print):
        pass
    samples = soundfile.read("take-recovered.wav")[0][:, 0]
    assert [hear.key_heard(samples, start, start + 0.3) for start in (0.65, 2.1)] == pytest.approx([60, 64], abs=0.1)
    played = list(mido.MidiFile("take-recovered.mid"))
    assert [message.note for message in played if message.type == "note_on"] == [60, 64]
    assert [message.text for message in played if message.type == "lyrics"] == ["O ", "cra-"]
    assert not any((user_folder / "takes").iterdir())


def test_an_unsaved_take_with_gestures_a_left_hand_and_a_room(user_folder, tmp_path, monkeypatch):
    """Its last key was let go at 2.3 s."""
    shutil.copytree(FROZEN.with_name("lively-take-1"), user_folder / "takes")
    monkeypatch.chdir(tmp_path)
    with recovering(print):
        pass
    samples = soundfile.read("take-recovered.wav")[0][:, 0]
    assert [hear.key_heard(samples, start, start + 0.3) for start in (0.4, 1.95)] == pytest.approx([43, 67], abs=0.3)
    assert -70 < hear.level(samples, 2.9, 3.1) < hear.level(samples, 1.95, 2.25) - 10


def test_a_midi_take_with_a_split_and_a_pedal():
    song = patricia.load(FROZEN.with_name("midi-take-1") / "take.mid")
    voice, piano = ([(note.start, note.end, note.pitch) for note in part.notes] for part in song.parts)
    assert voice == [(0.5, 1.5, 60), (1, 1.5, 64), (1.5, 2, 67), (1.5, 2, 72)] and piano == [(0.5, 1.5, 43)]
    assert sung(song) == "k-o r-a s-am-w s-am-w" and not song.parts[1].is_sung


def test_a_song_and_a_voice_with_the_fields_for_choirs(user_folder):
    shutil.copytree(FROZEN.with_name("choir-1") / "home", user_folder)
    song = patricia.load(FROZEN.with_name("choir-1") / "song.yaml")
    assert song.room == "church" and [(part.style, part.singers) for part in song.parts] == [("choir", 3), ("solo", 1)]
    assert (sung(song), sung(song, 1)) == ("l-a i-n t-x-e l-i-s", "l-a rr-e-n t-e")
    voice = load_voice(song.parts[0].voice).settings
    assert (voice.style.name, voice.singers_formant, voice.spectrum[5:8]) == ("plain", 6, (3, 6, 4))


@pytest.mark.parametrize(
    ("name", "syllables"),
    [
        ("marks.txt", "sa u da de que‿o que‿o que‿o que o a mor _ _ gló _ ria a mor _ Re frão"),
        ("sheet.txt", "Vem can tar " * 2 + "Lá no mar " * 2 + "Vem dor mir sem pa rar" + " Lá no mar" * 2),
    ],
)
def test_the_marks_and_the_form_of_a_lyric(name, syllables):
    lyric = read_lyric_file(FROZEN.with_name("lyrics-1") / name)
    assert " ".join(each.text or "_" for each in lyric.syllables) == syllables and not lyric.warnings


def test_a_set_list():
    programs = programs_in(FROZEN.with_name("set-list-1"))
    openings = {number: [each.text for each in Sheet(path).read().syllables[:2]] for number, path in programs.items()}
    assert openings == {0: ["Vem", "can"], 1: ["O", "cra"], 2: ["A", "mém"]}


def test_gestures():
    gestures = load_gestures(FROZEN.with_name("gestures-1") / "gestures.npz")
    assert gestures.drift.shape == gestures.vibrato.shape == (200, 8)
    assert [gestures.drift[0, CENTS], gestures.vibrato[0, CENTS]] == pytest.approx([-16.83, -20.14], abs=0.01)


def assert_it_is_the_second_midi_take(path):
    song = patricia.load(path)
    assert song.room == "hall" and not song.warnings
    assert [(part.name, part.voice) for part in song.parts] == [
        ("Keys", "tenor"),
        ("Baixo", "baixo"),
        ("Left hand", "keyboard"),
    ]
    assert [note.pitch for note in song.parts[0].notes] == [60, 62, 64] and sung(song) == "m-a-y-x _ s-oo-w"
    sound = hear.mono(patricia.render(replace(song, parts=song.parts[:1]), as_played=True, room="none"))
    assert hear.key_heard(sound, 1.65, 1.95) == pytest.approx(65, abs=0.3), "the last key was bent"


def test_a_midi_take_that_tells_what_was_sung():
    assert_it_is_the_second_midi_take(FROZEN.with_name("midi-take-2") / "take.mid")


def test_the_same_take_when_it_was_never_saved(user_folder, tmp_path, monkeypatch):
    shutil.copytree(FROZEN.with_name("takes-2"), user_folder / "takes")
    monkeypatch.chdir(tmp_path)
    with recovering(print):
        pass
    assert_it_is_the_second_midi_take("take-recovered.mid")


def test_a_rehearsal_folder_keeps_its_list_and_knows_its_files(tmp_path):
    out = shutil.copytree(FROZEN.with_name("rehearsal-1"), tmp_path / "out")
    done = run("rehearse", "terezinha", "--bars", "1", "-o", out, check=True)
    assert "warning" not in done.stderr
    assert re.findall('href="(.*)/index', (out / "index.html").read_text("utf-8")) == ["amem", "terezinha"]


@pytest.mark.filterwarnings("ignore")
def test_corrections(monkeypatch):
    monkeypatch.chdir(FROZEN.parent / "corrections-1")
    song = patricia.load("hino-da-manha")
    assert (song.title, [part.name for part in song.parts]) == ("Jerusalém", ["Soprano", "Segunda", "Tenor"])
    assert [bar.number for bar in song.bars] == [*range(9), *range(1, 7), *range(9, 13)]
    assert not [doubt for doubt in song.doubts if doubt.kind == "unused-correction"]
    assert next(note for note in song.parts[0].notes if note.start >= song.bars[8].start).phonemes == ("s", "ee")
