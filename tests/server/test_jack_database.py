"""JACK's real library, on a database that a stopping server has left incomplete."""

import ctypes
import os
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from patricia.server import jack_database
from tests.studio import jack_environment

ELSEWHERE = "./memory"
"""As long as /dev/shm, which it replaces in copies of the libraries. So the user's own database is never damaged."""
ANY_PROGRAM = "import ctypes; ctypes.CDLL('libjack.so.0').jack_client_open(b'other', 1, None)"
PATRICIA = f"""
from pathlib import Path
from patricia.server import jack_database, libjack
jack_database.SHARED_MEMORY = Path({ELSEWHERE!r})
assert libjack.JackClient.open("patricia", or_pipewire=False) is None
"""
PATRICIA_STARTING_JACKD = f"""
from pathlib import Path
from patricia.server import jack, jack_database, options
jack_database.SHARED_MEMORY = Path({ELSEWHERE!r})
server, client = jack.start_jackd(options.ServerOptions(device=jack.DUMMY), print)
client.close()
server.stop()
"""


@pytest.fixture
def database(tmp_path, monkeypatch):
    ctypes.CDLL("libjack.so.0")
    loaded = [each.path for each in psutil.Process().memory_maps()]
    folder = next(Path(path).parent for path in loaded if "/libjack.so.0" in path and "pipewire" not in path)
    for library in ("libjack.so.0", "libjackserver.so.0"):
        (tmp_path / library).write_bytes((folder / library).read_bytes().replace(b"/dev/shm", ELSEWHERE.encode()))
    (tmp_path / ELSEWHERE).mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LD_LIBRARY_PATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.setattr(jack_database, "SHARED_MEMORY", tmp_path / ELSEWHERE)
    assert exit_code(ANY_PROGRAM) == 0
    return jack_database.database_folder()


def exit_code(program):
    return subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=60).returncode


def files_in(folder):
    return {file.name: (file.stat().st_ino, file.read_bytes()) for file in folder.iterdir()}


@pytest.mark.parametrize("lost", [["__db.002"], ["__db.003"], ["__db.002", "__db.003"]])
def test_patricia_opens_a_database_that_kills_other_programs_and_then_so_do_they(database, lost):
    for name in lost:
        (database / name).unlink()
    assert exit_code(ANY_PROGRAM) in (-signal.SIGBUS, -signal.SIGSEGV)
    assert exit_code(PATRICIA) == 0
    assert exit_code(ANY_PROGRAM) == 0


def test_the_jackd_that_patricia_starts_is_not_killed_by_it(database, monkeypatch):
    for name, value in jack_environment(f"patricia-database-{os.getpid()}").items():
        monkeypatch.setenv(name, value)
    (database / "__db.003").unlink()
    assert exit_code(PATRICIA_STARTING_JACKD) == 0


def test_a_whole_database_is_left_alone(database):
    before = files_in(database)
    jack_database.repair_database()
    assert "__db.001" in before and files_in(database) == before


def test_one_that_is_still_being_made_is_left_alone(database, monkeypatch):
    before, last = files_in(database), database / "__db.003"
    unmade = last.rename(database.parent / "unmade")
    monkeypatch.setattr(jack_database.time, "sleep", lambda seconds: unmade.rename(last))
    jack_database.repair_database()
    assert files_in(database) == before
