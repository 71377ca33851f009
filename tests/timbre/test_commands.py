import shutil
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import soundfile

import patricia
from patricia.timbre.model import load_model
from scripts.soundfonts import DRUMS, FONTS, RATE, notes_of
from tests.making import run


def rows(done):
    return [line.split("\t") for line in done.stdout.splitlines()]


def test_learn_add_and_identify_go_on_past_bad_files(orchestra, tmp_path):
    for name in ("cello", "oboe"):
        shutil.copytree(orchestra / "learn" / name, tmp_path / "notes" / name)
    bad = [tmp_path / "notes" / "oboe" / name for name in ("silent.wav", "short.flac", "junk.mp3")]
    soundfile.write(bad[0], np.zeros(RATE), RATE)
    soundfile.write(bad[1], np.sin(np.arange(200)), RATE)
    bad[2].write_text("not sound")
    learned = run("timbre", "learn", tmp_path / "notes", "-o", model := tmp_path / "model", check=True)
    assert "cello (20 notes), oboe (20 notes)" in learned.stdout and all(str(path) in learned.stderr for path in bad)

    named = run("timbre", "identify", *bad, oboe := orchestra / "name/oboe/20.wav", "--model", model, "--trace")
    assert [row[:2] for row in rows(named)] == [[str(oboe), "oboe"]] and 0.5 < float(rows(named)[0][2]) <= 1
    assert named.returncode == 1 and all(f"patricia: {path}: " in named.stderr for path in bad)
    assert all(f"oboe: {state}" in named.stderr for state in ("new", "trained", "assigned", "accepted"))

    shutil.rmtree(tmp_path / "notes")
    shutil.copytree(orchestra / "more", tmp_path / "more")
    flute = shutil.move(tmp_path / "more/flute/24.wav", tmp_path)
    run("timbre", "learn", tmp_path / "more", "-o", model, "--add", check=True)
    assert [row[1] for row in rows(run("timbre", "identify", flute, oboe, "--model", model))] == ["flute", "oboe"]


def test_a_discovered_agent_is_saved_and_named(orchestra, tmp_path):
    run("timbre", "learn", orchestra / "learn/horn", "-o", model := tmp_path / "model", check=True)
    for name, sound in zip("ab", notes_of(FONTS["timgm"], DRUMS, [(49, 110, 1), (49, 70, 2)]), strict=True):
        soundfile.write(tmp_path / f"{name}.wav", sound, RATE)
    found = run("timbre", "identify", tmp_path / "a.wav", "--model", model, "--discover", "-o", model, check=True)
    assert rows(found)[0][1] == "new-1"
    assert "Did you mean 'new-1'?" in run("timbre", "rename", model, "new1", "prato").stderr
    run("timbre", "rename", model, "new-1", "prato de ataque", check=True)
    assert rows(run("timbre", "identify", tmp_path / "b.wav", "--model", model))[0][1] == "prato de ataque"


def test_a_sung_note_is_a_voice_and_finds_its_like(tmp_path):
    patricia.sing("ô", "D3:4", voice="tenor").save(note := tmp_path / "note.wav")
    assert rows(run("timbre", "identify", note))[0][1] == "voice"
    assert rows(run("voices", "--like", note))[0][0] == "tenor"
    soundfile.write(note, np.random.default_rng(1).normal(0, 0.1, RATE), RATE)
    assert "no held note" in run("voices", "--like", note).stderr


@pytest.fixture
def model(orchestra, tmp_path):
    run("timbre", "learn", orchestra / "learn/horn", "-o", tmp_path / "model.npz", check=True)
    return tmp_path / "model.npz"


def test_several_programs_that_add_at_once_all_count(orchestra, model):
    def add(name):
        return run("timbre", "learn", orchestra / "learn" / name, "-o", model, "--add").returncode

    with ThreadPoolExecutor() as pool:
        assert list(pool.map(add, ["cello", "oboe", "horn"])) == [0, 0, 0]
    assert {name: len(notes) for name, notes in load_model(model).items()} == {"horn": 40, "cello": 20, "oboe": 20}


def test_two_agents_are_merged_only_when_that_is_asked_for(orchestra, model):
    run("timbre", "learn", orchestra / "learn/oboe", "-o", model, "--add", check=True)
    assert "--replace to merge" in run("timbre", "rename", model, "oboe", "horn").stderr
    assert len(load_model(model)) == 2
    run("timbre", "rename", model, "oboe", "horn", "--replace", check=True)
    assert {name: len(notes) for name, notes in load_model(model).items()} == {"horn": 40}


def test_a_run_that_fails_writes_no_model_and_a_text_is_never_taken_for_one(orchestra, model, tmp_path):
    (text := tmp_path / "notes.txt").write_text("my notes")
    before, note = model.read_bytes(), orchestra / "name/oboe/20.wav"
    for arguments in (
        ["identify", note, text, "--discover", "-o", model],
        ["learn", tmp_path / "none", "-o", model],
        ["identify", note, "--discover", "-o", text],
        ["learn", orchestra / "learn/oboe", "-o", text],
    ):
        assert run("timbre", *arguments, "--replace").returncode == 1
    assert (model.read_bytes(), text.read_text()) == (before, "my notes")
