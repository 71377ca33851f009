"""Starting a server where that is harder than usual."""

import os
import shutil
import subprocess
from contextlib import closing
from pathlib import Path

import pytest

from patricia.errors import ServerError
from patricia.io import clock
from patricia.server.devices import device_arguments
from patricia.server.engine import Engine
from patricia.server.options import ServerOptions
from tests.studio import OtherClient, free_port, running

SERVE = Path(__file__).parents[2] / "scripts" / "serve.sh"


@pytest.fixture
def hold_up(tmp_path, monkeypatch):
    """Makes scsynth a script that is held up for so many seconds of our clock, and then runs a command."""

    def install(seconds, then):
        held, real_now = tmp_path / "held", clock.now
        (tmp_path / "scsynth").write_text(f"#!/bin/sh\nsleep 0.5; touch {held}; sleep 1; {then}\n")
        (tmp_path / "scsynth").chmod(0o755)
        monkeypatch.setenv("SUPRIYA_SERVER_EXECUTABLE", str(tmp_path / "scsynth"))
        monkeypatch.setattr(clock, "now", lambda: real_now() + seconds * held.exists())

    return install


def test_a_scsynth_that_an_antivirus_holds_for_a_minute_is_waited_for(studio, hold_up, caplog):
    hold_up(62, f'exec {shutil.which("scsynth")} "$@"')
    with closing(Engine(ServerOptions(), print)) as engine:
        assert engine.load
    assert caplog.text.count("Waiting for scsynth to start") == 1


def test_so_is_its_list_of_devices(hold_up, caplog):
    hold_up(62, "echo '0 : \"Scarlett\"'")
    assert device_arguments("scarlett", False) == ["-H", "", "Scarlett"]
    assert "Waiting for scsynth to start" in caplog.text


def test_one_that_never_starts_is_given_up(studio, hold_up):
    hold_up(600, "exec sleep 600")
    with pytest.raises(ServerError, match="scsynth did not start"):
        Engine(ServerOptions(), print)


def only_programs(folder, *names):
    for name in ("bash", "grep", "sleep", *names):
        (folder / name).symlink_to(shutil.which(name))
    return os.environ | {"PATH": str(folder)}


def test_the_headless_server_needs_none_of_jacks_example_tools(tmp_path):
    port = free_port()
    with running([SERVE, str(port)], env=only_programs(tmp_path, "jackd", "scsynth")) as server:
        assert OtherClient(port).census() == (0, 1, {})
    assert server.returncode == 0


def test_it_says_so_if_jack_fails(tmp_path):
    (tmp_path / "jackd").symlink_to(shutil.which("false"))
    environment = only_programs(tmp_path, "scsynth")
    done = subprocess.run([SERVE, str(free_port())], env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stderr.partition(".")[0]) == (1, "JACK did not start")
