"""Stored data keeps opening. The files in format-1/ and takes-1/ are frozen: a new format gets a folder of its own."""

import shutil
from pathlib import Path

import mido
import pytest
import soundfile

import patricia
from patricia.live.takes import recovering
from patricia.timbre.features import describe
from patricia.timbre.model import load_model
from patricia.timbre.notes import read_note
from patricia.tracking.theremin import load_calibration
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
