import os
import shutil

import mido
import numpy as np
import pytest
import soundfile

import patricia
from tests import listening as hear
from tests.making import note_messages, run, write_midi


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    song = write_midi(tmp_path / "song.mid", note_messages([(0.5, 1, 60), (1.5, 1, 64)]))
    (tmp_path / "cut.mid").write_bytes(song.read_bytes()[:-6])
    (tmp_path / "empty.mid").touch()
    (tmp_path / "words.txt").write_text("Title\nl-a\nl-i\n")
    (tmp_path / "typo.txt").write_text("Title\nl-a\nl-ii\n")
    (tmp_path / "out.wav").write_text("an earlier take")
    return tmp_path


def test_a_midi_file_and_its_lyrics_become_a_sung_file(folder):
    done = run("render", "song.mid", "--lyrics", "words.txt", "--transpose", "2", "-o", "out.wav")
    assert (done.returncode, done.stdout) == (0, "")
    samples, rate = soundfile.read("out.wav")
    assert [round(hear.key_heard(samples[:, 0], t, t + 0.5, rate)) for t in (0.7, 1.7)] == [62, 66]


@pytest.mark.parametrize(
    ("keys", "casting"), [([60], {}), ([60], {"singers": 3, "room": "hall"}), (range(48, 72), {"style": "plain"})]
)
def test_the_command_writes_the_audio_that_python_renders(folder, keys, casting):
    """The command alone writes before it knows whether a late chord is too loud."""
    bend = mido.Message("pitchwheel", pitch=8000)
    notes = [(0.5, 1, 60), (1.5, 1, 64), *((3, 1, key, 127) for key in keys)]
    write_midi(folder / "song.mid", [(1, bend), *note_messages(notes)])
    (folder / "words.txt").write_text("Title\nl-a l-i l-u\n")
    flags = [f"--{name}={value}" for name, value in casting.items()]
    assert run("render", "song.mid", "--lyrics", "words.txt", "-o", "out.wav", *flags).returncode == 0
    wanted = patricia.render(patricia.load("song.mid", lyrics="words.txt"), **casting).samples
    assert (abs(wanted).max() > 0.89) == (len(keys) > 1)
    np.testing.assert_allclose(soundfile.read("out.wav")[0], wanted, atol=1e-6)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("song.mid --lyrics typo.txt -o out.wav", "typo.txt, line 3: unknown phoneme 'ii'"),
        ("song.mid --lyrics none.txt -o out.wav", "none.txt: no such file"),
        ("cut.mid --lyrics words.txt -o out.wav", "cut.mid: the MIDI file is cut off"),
        ("empty.mid --lyrics words.txt -o out.wav", "empty.mid: the file is empty"),
        ("o-crvo -o out.wav", "Did you mean 'o-cravo'?"),
        ("o-cravo --voice patrica -o out.wav", "There is no voice 'patrica'. Did you mean 'patricia'?"),
        ("o-cravo --tempo 0 -o out.wav", "from 10 to 1000"),
        ("o-cravo --transpose 90 -o out.wav", "off the keyboard"),
        ("o-cravo -o nowhere/out.wav", "the folder nowhere does not exist"),
        ("o-cravo -o /proc/out.wav", "/proc/out.wav: cannot write it"),
        ("o-cravo -o out.aac", "End it in .wav"),
    ],
)
def test_bad_input_gets_one_message_and_harms_nothing(folder, arguments, message):
    before = sorted(folder.iterdir())
    done = run("render", *arguments.split())
    assert done.returncode == 1
    assert message in done.stderr
    assert len(done.stderr.splitlines()) == 1
    assert (folder / "out.wav").read_text() == "an earlier take"
    assert sorted(folder.iterdir()) == before


def test_a_missing_scsynth_says_how_to_install_it(folder):
    done = run("render", "o-cravo", "-o", "out.wav", env={**os.environ, "SUPRIYA_SERVER_EXECUTABLE": "gone"})
    assert done.returncode == 1
    assert "apt install supercollider-server" in done.stderr
    assert (folder / "out.wav").read_text() == "an earlier take"


def test_a_scsynth_that_renders_nothing_is_not_taken_for_success(folder):
    done = run("render", "o-cravo", "-o", "out.wav", env={**os.environ, "SUPRIYA_SERVER_EXECUTABLE": "/bin/true"})
    assert "scsynth failed to render" in done.stderr
    assert (folder / "out.wav").read_text() == "an earlier take"


def test_scsynth_may_be_named_by_a_relative_path(tmp_path, duet, monkeypatch):
    (tmp_path / "mine").symlink_to(shutil.which("scsynth"))
    monkeypatch.setenv("SUPRIYA_SERVER_EXECUTABLE", "./mine")
    assert run("render", duet, "-o", "out.wav", cwd=tmp_path).returncode == 0
    assert soundfile.read(tmp_path / "out.wav")[0].std() > 0.01


@pytest.mark.parametrize(
    "command", ["show {}", "show o-cravo --lyrics {}", "timbre learn . --add -o {}", "track {} -o a.mid"]
)
def test_a_name_too_long_for_the_system_gets_a_message(tmp_path, command):
    done = run(*command.format("a" * 300).split(), cwd=tmp_path)
    assert done.returncode == 1 and done.stderr.startswith("patricia: aaa") and len(done.stderr.splitlines()) == 1


def test_a_pipe_gets_utf8_whatever_the_code_page(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    assert "‿" in run("show", "o-cravo", encoding="utf-8").stdout
