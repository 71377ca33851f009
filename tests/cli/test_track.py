import mido
import numpy as np
import pytest
import soundfile

from tests.making import run
from tests.signals import steps, theremin

TUNE = [60, 64, 67, 72]


def notes_in(path):
    """Fails on a note that is not ended before the next, or by the end."""
    notes = [message for message in mido.MidiFile(path) if message.type.startswith("note_")]
    assert [(note.type, note.note) for note in notes[1::2]] == [("note_off", note.note) for note in notes[::2]]
    return [note.note for note in notes[::2]]


@pytest.mark.parametrize(
    ("name", "rate", "spoil"),
    [
        ("one side.flac", 44_100, lambda sound: np.c_[0 * sound, sound]),
        ("out of phase.wav", 96_000, lambda sound: np.c_[sound, -sound]),
        ("clipped.mp3", 48_000, lambda sound: np.clip(20 * sound, -1, 1)),
        ("quiet.wav", 8000, lambda sound: sound / 200 + 0.1),
        ("plain.ogg", 22_050, lambda sound: sound),
    ],
)
def test_a_recording_becomes_its_tune(tmp_path, name, rate, spoil):
    soundfile.write(tmp_path / name, spoil(theremin(steps(TUNE, 0.5, rate), rate=rate)), rate)
    done = run("track", name, "-o", "out.mid", cwd=tmp_path)
    assert (done.stdout, done.stderr) == ("Wrote out.mid: 4 notes.\n", "")
    assert notes_in(tmp_path / "out.mid") == TUNE
    assert mido.MidiFile(tmp_path / "out.mid").length == pytest.approx(2, abs=0.1)


def test_silence_is_reported(tmp_path):
    soundfile.write(tmp_path / "empty.wav", np.zeros(0), 48_000)
    assert "no notes were heard" in run("track", "empty.wav", "-o", "out.mid", cwd=tmp_path).stderr
    assert notes_in(tmp_path / "out.mid") == []


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("track text.mp3 -o out.mid", "text.mp3: not audio"),
        ("track tone.wav", "-o notes.mid"),
        ("track tone.wav -o out.wav", "End it in .mid"),
        ("track tone.wav -o out.mid --trigger pedal", "no pedal"),
        ("track tone.wav -o out.mid --midi-out synth", "--midi-out is for live play"),
        ("track tone.wav -o out.mid --gate nan", "--gate takes"),
        ("live --air 1", "Add --audio-in"),
    ],
)
def test_a_mistake_gets_one_line(tmp_path, arguments, words):
    (tmp_path / "text.mp3").write_text("not audio " * 500)
    soundfile.write(tmp_path / "tone.wav", theremin(440, 0.2), 48_000)
    done = run(*arguments.split(), cwd=tmp_path)
    assert done.returncode and words in done.stderr and done.stderr.count("\n") == 1
    assert not list(tmp_path.glob("out.*"))
