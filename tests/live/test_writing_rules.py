"""Every command that writes, against the three rules of `patricia/io/writing`."""

import os
import resource
import shutil
import stat
import subprocess
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import click
import numpy as np
import pytest
import soundfile

from patricia.cli import commands
from patricia.io.audio import write_audio
from patricia.io.writing.files import TAKE_MARK
from patricia.tracking.theremin import CALIBRATION_CM
from tests.making import note_messages, run, write_midi
from tests.recording import record
from tests.signals import steps, theremin
from tests.studio import live_process, wait_for

FROZEN = Path(__file__).parents[1] / "promises" / "format-1"
TAKE, ORIGINAL, RESULT, FOLDER = "take", "voice or model", "result", "folder"
PRECIOUS = b"someone's work"


@dataclass(frozen=True)
class Writer:
    kind: str
    arguments: str
    file: str
    """One that it writes."""
    reads: str = ""
    """An input that it can be made to write over."""
    act: str = ""
    """What a live command needs of its player."""


WRITERS = {
    "live": [Writer(TAKE, "--song song.mid --record out.mid", "out.mid", "song.mid", "play")],
    "follow": [
        Writer(TAKE, "song.mid --record out.wav", "out.wav", "song.mid", "play"),
        Writer(RESULT, "song.mid --performance played.mid -o out.ogg", "out.ogg", "played.mid"),
    ],
    "track": [
        Writer(TAKE, "-o out.mid", "out.mid", act="hum"),
        Writer(RESULT, "note.flac -o out.mid", "out.mid", "note.flac"),
        Writer(RESULT, "--calibrate", "user/theremin.yaml", act="calibrate"),
    ],
    "render": [
        Writer(RESULT, "song.mid --lyrics words.txt -o out.wav", "out.wav", "words.txt"),
        Writer(RESULT, "song.mid --lyrics words.txt --stems out -o out.wav", "out.wav", "words.txt"),
        Writer(FOLDER, "song.mid --stems out", "out/1-track-1.wav", "song.mid"),
    ],
    "show": [Writer(RESULT, "song.mid --plot out.png", "out.png", "song.mid")],
    "export": [
        Writer(RESULT, "song.mid -o out.mid", "out.mid", "song.mid"),
        Writer(RESULT, "song.mid --lyrics words.txt -o out.musicxml", "out.musicxml", "words.txt"),
    ],
    "rehearse": [Writer(FOLDER, "song.mid -o out", "out/coro.ogg", "song.mid")],
    "voices prompts": [Writer(FOLDER, "-o out", "out/guides/01.wav")],
    "voices build": [Writer(ORIGINAL, "takes --name Rui", "user/voices/rui/inventory.npz")],
    "timbre learn": [Writer(ORIGINAL, "notes -o out.npz", "out.npz", "notes/baixo/a.flac")],
    "timbre identify": [Writer(ORIGINAL, "note.flac --discover -o out.npz", "out.npz", "note.flac")],
    "timbre rename": [Writer(ORIGINAL, "out.npz baixo soprano", "out.npz")],
}
READERS = {"play", "phonemes", "devices", "doctor"}
READ_PATHS = {"lyrics", "songs", "performance", "words", "audio", "folder", "files", "model", "like"}


def leaves(name, command):
    subcommands = getattr(command, "commands", {})
    if not subcommands:
        yield name.strip(), command
    for subname, subcommand in subcommands.items():
        yield from leaves(f"{name} {subname}", subcommand)


def test_every_command_is_listed_with_each_option_that_names_a_file_to_write():
    found = dict(leaves("", commands))
    assert found.keys() == WRITERS.keys() | READERS
    for name, command in found.items():
        given = {word for writer in WRITERS.get(name, ()) for word in writer.arguments.split()}
        paths = [each for each in command.params if isinstance(each.type, click.Path) and each.name not in READ_PATHS]
        assert [each.name for each in paths if not given & set(each.opts)] == [], name


@pytest.fixture
def inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("song.mid", "played.mid"):
        write_midi(name, note_messages([(0, 0.5, 60), (0.5, 0.5, 64)]))
    Path("words.txt").write_text("lá lá", "utf-8")
    Path("notes/baixo").mkdir(parents=True)
    for name in ("note.flac", "notes/baixo/a.flac"):
        shutil.copyfile(FROZEN / "baixo.flac", name)
    record(Path("takes"), {1})


def perform(studio, arguments, act):
    ready = "65 cm from" if act == "calibrate" else "Ready"
    with live_process(*arguments, "--midi-backend", "jack", ready=ready, stdin=subprocess.PIPE) as live:
        if act == "play":
            wait_for(lambda: studio.keys.number_of_connections, "connection to the keyboard")
            studio.plug_in()
            studio.await_key(60, after=[[0x90, 60, 100]])
        else:
            studio.plug_player_in()
        if act == "hum":
            studio.start_playing(theremin(steps([57], 20)))
            live.expect("A3")
        for distance in CALIBRATION_CM if act == "calibrate" else ():
            studio.play(theremin((distance / 3000) ** (-1 / 0.7), 10), then=-9.8)
            print(file=live.process.stdin, flush=True)
            live.expect(f"{distance} cm: ")
        status = live.process.wait(20) if act == "calibrate" else live.stop()
        live.process.stdin.close()
    return subprocess.CompletedProcess(arguments, status, "", "".join(live.said))


def with_little_room():
    resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))


@pytest.mark.parametrize(
    ("command", "writer"),
    [
        pytest.param(command, writer, id=f"{command} {writer.arguments}")
        for command, writers in WRITERS.items()
        for writer in writers
    ],
)
def test_it_keeps_the_rules(inputs, request, command, writer):
    path = Path(writer.file)
    path.parent.mkdir(parents=True, exist_ok=True)

    def start(*more, arguments=writer.arguments, **options):
        words = [*command.split(), *arguments.split(), *more]
        return perform(request.getfixturevalue("studio"), words, writer.act) if writer.act else run(*words, **options)

    {TAKE: try_take, ORIGINAL: try_original, RESULT: try_result, FOLDER: try_folder}[writer.kind](start, path, writer)
    assert not list(Path().rglob("*patricia-work-*"))


def try_take(start, path, writer):
    path.write_bytes(PRECIOUS)
    assert start().returncode == 0 and path.read_bytes() == PRECIOUS
    assert TAKE_MARK.encode() in path.with_stem("out-2").read_bytes()
    if writer.reads:
        before = Path(writer.reads).read_bytes()
        assert start(arguments=writer.arguments.replace(writer.file, writer.reads)).returncode == 0
        assert Path(writer.reads).read_bytes() == before and Path("song-2.mid").exists()


def try_original(start, path, writer):
    shutil.copyfile(FROZEN / "timbre.npz", path)
    refused(start, path, "--replace")
    try_replacing(partial(start, "--replace"), path, writer)


def try_result(start, path, writer):
    write_audio(Path("take.wav"), [np.ones((9, 2), "f4")], 48_000, TAKE_MARK)
    shutil.copyfile("take.wav", path)
    refused(start, path, "it is a take")
    path.write_bytes(PRECIOUS)
    try_replacing(start, path, writer)


def try_replacing(start, path, writer):
    before = path.read_bytes()
    path.chmod(0o444)
    refused(start, path, "read-only")
    path.chmod(0o640)
    if not writer.act:
        refused(partial(start, preexec_fn=with_little_room), path, "patricia: ")
    assert start().returncode == 0
    assert path.read_bytes() != before and stat.S_IMODE(path.stat().st_mode) == 0o640
    if writer.reads:
        path.unlink()
        os.link(writer.reads, path)  # the same file, by another name
        refused(start, path, "this command reads it")


def refused(start, path, why):
    before, done = path.read_bytes(), start()
    assert done.returncode == 1 and why in done.stderr and "Traceback" not in done.stderr, done.stderr
    assert path.read_bytes() == before


def try_folder(start, path, writer):
    path.write_bytes(PRECIOUS)
    (bystander := Path("out/07.wav")).write_bytes(PRECIOUS)
    done, kept = start(), path.with_stem(f"{path.stem}-old")
    assert done.returncode == 0 and f"{path} was in the way, so it is kept as {kept.name}" in done.stderr
    assert soundfile.info(path).duration > 1
    refused(partial(start, preexec_fn=with_little_room), path, "patricia: ")
    files = sorted(Path("out").rglob("*"))
    path.chmod(0o640)
    done = start()
    assert done.returncode == 0 and "in the way" not in done.stderr and sorted(Path("out").rglob("*")) == files
    assert stat.S_IMODE(path.stat().st_mode) == 0o640 and kept.read_bytes() == bystander.read_bytes() == PRECIOUS
