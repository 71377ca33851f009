"""The rules for writing, where commands meet each other, a full disk or a kill."""

import json
import resource
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
import soundfile

import patricia
from patricia.io.audio import write_audio
from patricia.io.scratch import scratch_folder
from patricia.io.writing.files import TAKE_MARK, replacing, save_new
from patricia.io.writing.folders import filling
from tests.making import PATRICIA, control, note_messages, run, write_midi
from tests.studio import running, wait_for

SUFFIXES = [".wav", ".flac", ".ogg", ".mp3"]
NOISE = np.random.default_rng(1).uniform(-0.5, 0.5, (96_000, 2)).astype("f4")


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def fill(files, kind="test"):
    notices = []
    with filling(Path("out"), kind, {}, notices.append) as drafts:
        for name, text in files.items():
            (drafts / name).parent.mkdir(exist_ok=True)
            (drafts / name).write_text(text)
    return notices


def contents():
    return {path.relative_to("out").as_posix(): path.read_text() for path in Path("out").rglob("[!.]*.*")}


def test_many_that_save_at_once_each_get_a_name():
    with ThreadPoolExecutor(8) as pool:
        saved = list(pool.map(lambda n: save_new(Path("take.mid"), lambda draft: draft.write_text(str(n))), range(40)))
    assert [path.read_text() for path in saved] == [str(n) for n in range(40)]
    assert len(list(Path().iterdir())) == 40


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_take_is_known_in_every_format_and_under_any_name(suffix):
    write_audio(take := Path(f"moved{suffix}"), [NOISE[:48_000]], 48_000, TAKE_MARK)
    with pytest.raises(patricia.OutputError, match="it is a take"):
        patricia.Audio(NOISE, 48_000).save(take)
    assert soundfile.info(take).duration == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize("short_by", [1, 5000])
@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_file_that_the_disk_cuts_off_is_an_error(suffix, short_by):
    path = patricia.Audio(NOISE, 48_000).save(f"out{suffix}")
    whole, most = path.read_bytes(), path.stat().st_size - short_by
    np.save("noise.npy", NOISE)
    code = f"import numpy, patricia; patricia.Audio(numpy.load('noise.npy'), 48_000).save('{path}')"
    done = subprocess.run(
        [sys.executable, "-B", "-c", code],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (most, most)),
    )
    assert "cannot write it (File too large)" in done.stderr.splitlines()[-1] and "Exception ignored" not in done.stderr
    assert path.read_bytes() == whole


def test_a_result_with_nothing_in_it_replaces_nothing():
    soundfile.write("quiet.wav", np.zeros(48_000), 48_000)
    write_midi("muted.mid", [control(0, 7, 0), *note_messages([(0, 1, 60)])])
    for command, name in {"track quiet.wav": "out.mid", "render muted.mid": "out.wav"}.items():
        assert run(*command.split(), "-o", name).returncode == 0, "a new file loses nothing"
        Path(name).write_text("good")
        done = run(*command.split(), "-o", name)
        assert (done.returncode, Path(name).read_text()) == (1, "good") and "left as it was" in done.stderr
    with pytest.raises(patricia.OutputError, match="silent"):
        patricia.render(patricia.load("muted.mid", lyrics="lá")).save("out.wav")


def test_a_link_stays_a_link():
    Path("real.txt").write_text("old")
    Path("link.txt").symlink_to("real.txt")
    with replacing(Path("link.txt")) as draft:
        draft.write_text("new")
    assert Path("link.txt").is_symlink() and Path("real.txt").read_text() == "new"


def test_a_killed_render_leaves_nothing_after_the_next_and_one_that_runs_is_left_alone(tmp_path, monkeypatch):
    (temporary := tmp_path / "tmp").mkdir()
    monkeypatch.setenv("TMPDIR", str(temporary))
    Path("long.yaml").write_text(f"parts:\n- notes: {'C4 ' * 3000}\n")
    with running([*PATRICIA, "render", "long.yaml", "-o", "long.wav"]) as render:
        wait_for(lambda: any(path.stat().st_size for path in temporary.rglob("out.raw")), "rendered sound")
        render.send_signal(signal.SIGSTOP)
        assert run("render", "o-cravo", "--tempo", "900", "-o", "a.wav").returncode == 0
        assert len(list(tmp_path.rglob("*patricia-work-*"))) == 2
        render.kill()
        render.wait()
    assert run("render", "o-cravo", "--tempo", "900", "-o", "a.wav").returncode == 0
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["a.wav", "long.yaml", "tmp"]


def test_only_our_own_abandoned_folders_are_removed(tmp_path):
    (mine := tmp_path / "patricia-work-0123456789ab").mkdir()
    (mine / "notes.txt").write_text("mine")
    with scratch_folder(tmp_path):
        assert (mine / "notes.txt").exists()


def test_a_folder_loses_its_stale_files_and_keeps_what_was_edited_or_protected():
    fill({"a.txt": "1", "edited.txt": "1", "protected.txt": "1", "stale.txt": "1", "edited-and-stale.txt": "1"})
    for name in ("edited.txt", "edited-old.txt", "edited-and-stale.txt"):
        Path("out", name).write_text(f"my {name}")
    Path("out/protected.txt").chmod(0o444)
    notices = fill({"a.txt": "2", "edited.txt": "2", "protected.txt": "2"})
    assert contents() == {
        **dict.fromkeys(("a.txt", "edited.txt", "protected.txt"), "2"),
        **{name: f"my {name}" for name in ("edited-old.txt", "edited-and-stale.txt")},
        "edited-old-2.txt": "my edited.txt",
        "protected-old.txt": "1",
    }
    assert len(notices) == 2


def test_one_kind_of_result_never_clears_away_another():
    fill({"a.txt": "1"}, "one")
    fill({"b.txt": "2"}, "another")
    assert contents() == {"a.txt": "1", "b.txt": "2"}


def test_links_and_folders_that_are_in_the_way_are_kept_and_not_followed():
    for name in ("out/a.txt", "elsewhere"):
        Path(name).mkdir(parents=True)
        Path(name, "b.txt").write_text("mine")
    Path("out/sub").symlink_to("../elsewhere")
    fill({"a.txt": "1", "sub/b.txt": "1"})
    assert [Path(name, "b.txt").read_text() for name in ("out/a-old.txt", "elsewhere", "out/sub-old")] == ["mine"] * 3


@pytest.mark.parametrize("name", ["../mine.txt", "{}/mine.txt", "link/mine.txt"])
def test_a_manifest_cannot_have_a_file_outside_its_folder_removed(name):
    fill({"a.txt": "1"})
    shutil.copy("out/a.txt", "mine.txt")
    Path("out/link").symlink_to("..")
    manifest = json.loads((path := Path("out/.patricia-test.json")).read_text())
    manifest["files"][0][0] = name.format(Path.cwd())
    path.write_text(json.dumps(manifest))
    fill({"b.txt": "2"})
    assert Path("mine.txt").exists()


@pytest.mark.parametrize("text", ["", "[]", '{"files": [3], "about": {}}', "[" * 5000, "\xff"])
def test_with_a_damaged_manifest_nothing_is_known_to_be_ours(text):
    fill({"a.txt": "1"})
    Path("out/.patricia-test.json").write_text(text, "latin-1")
    fill({"a.txt": "2"})
    assert contents() == {"a.txt": "2", "a-old.txt": "1"}
