"""While scsynth is booted again, the instrument goes on."""

import os
import threading
from contextlib import contextmanager

import pytest
import soundfile

import patricia
from patricia.server import engine
from patricia.singer import session_of
from tests import listening as hear
from tests.studio import descendants, live_process, wait_for


@contextmanager
def slow_reboot(monkeypatch):
    """Kills scsynth, and keeps the next one from starting until the block ends."""
    has_begun, may_go_on, start = threading.Event(), threading.Event(), engine.Child
    timed_out = []

    def held_start(*arguments, **options):
        has_begun.set()
        timed_out.append(not may_go_on.wait(20))
        return start(*arguments, **options)

    monkeypatch.setattr(engine, "Child", held_start)
    descendants(os.getpid(), "scsynth")[0].kill()
    assert has_begun.wait(20)
    try:
        yield
        assert not timed_out, "the instrument waited for the boot"
    finally:
        may_go_on.set()


@pytest.fixture
def singer(jack_name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with patricia.Singer(lyrics="Sá mu si lô", style="plain", device="dummy", period=2048) as singer:
        yield singer


def test_a_tune_and_a_key_in_that_time_are_in_the_take(singer, monkeypatch, caplog):
    session_of(singer).start_take()
    with slow_reboot(monkeypatch):
        singer.play("C4 E4 G4", tempo=100)
        wait_for(lambda: not singer.singing, "end to the tune")
        singer.note_on(72)
        threading.Event().wait(0.7)
        singer.note_off(72)
    wait_for(lambda: "scsynth is back" in caplog.text, "server")
    assert hear.melody(soundfile.read(session_of(singer).stop_take())[0][:, 0]) == [60, 64, 67, 72]


def test_closing_in_that_time_leaves_no_server(singer, monkeypatch):
    with slow_reboot(monkeypatch):
        (closing := threading.Thread(target=singer.close)).start()
        wait_for(lambda: "closed" in repr(singer), "closing")
    closing.join()
    assert not descendants(os.getpid(), "scsynth", "jackd")


def test_jacks_library_says_nothing_when_its_server_is_killed(jack_name):
    with live_process("--device", "dummy", "--period", 2048, "--midi-backend", "jack") as live:
        descendants(live.process.pid, "jackd")[0].kill()
        live.expect("scsynth is back", 60)
        assert live.stop() == 0
    assert not [line for line in live.said if "socket" in line or "Server is not running" in line]
