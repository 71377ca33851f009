"""`patricia live` on an ordinary Linux desktop, heard at PipeWire's outputs."""

import os
import shutil
import subprocess
import sys
import time

import numpy as np
import pytest

from tests import listening as hear
from tests.making import run
from tests.pipewire import private_pipewire
from tests.stalls import timing, witnessed
from tests.studio import descendants, live_process, wait_for


@pytest.fixture
def desktop(jack_name, monkeypatch):
    with private_pipewire(monkeypatch) as desktop:
        yield desktop


@pytest.fixture
def vowel(lyric_file):
    """PipeWire drops the MIDI of a period that it misses. This period is so long that such a stall can be measured."""
    return "--midi-backend", "jack", "--period", 2048, "--lyrics", lyric_file("a o u e i")


def hold(desktop, live, send, key):
    live.expect("Listening to piano:keys")
    wait_for(lambda: desktop.is_flowing_from("piano:keys"), "connection to the keyboard")
    with witnessed() as witness:
        pressed = time.time()
        send(0x90, key, 100)
        with timing(lambda: witness.stall(pressed, pressed + 0.2)):
            live.expect(" next: ")


def key_at(desktop, sink):
    """None for silence. The median leaves out any drop-out."""
    sound = desktop.listen(sink)
    return round(np.median(hear.keys_heard(sound, 0.2, 0.6))) if hear.level(sound, 0.2, 0.6) > -60 else None


def test_it_sings_on_the_default_output_as_that_changes_and_is_unplugged(desktop, vowel):
    with desktop.plugged_in("headphones"):
        desktop.make_default("headphones")
        with live_process(*vowel) as live, desktop.keyboard() as send:
            assert not descendants(live.process.pid, "jackd")
            hold(desktop, live, send, 64)
            assert (key_at(desktop, "headphones"), key_at(desktop, "speakers")) == (64, None)
            with desktop.plugged_in("television"):
                desktop.make_default("television")
                live.expect("The sound now goes to The television")
                assert (key_at(desktop, "television"), key_at(desktop, "headphones")) == (64, None)
                desktop.make_default("speakers")
                live.expect("The sound now goes to The speakers")
                desktop.make_default("television")
                live.expect("The sound now goes to The television")
            live.expect("The sound now goes to")
            wait_for(lambda: desktop.default() != "television", "new default")
            wait_for(lambda: key_at(desktop, desktop.default()) == 64, "sound on the new default")


def test_it_goes_on_after_pipewire_restarts(desktop, vowel):
    with live_process(*vowel) as live:
        with desktop.keyboard() as send:
            hold(desktop, live, send, 60)
            desktop.stop()
            live.expect("PipeWire has stopped")
        assert not descendants(live.process.pid, "jackd")
        desktop.start()
        live.expect("scsynth is back")
        with desktop.keyboard() as send:
            hold(desktop, live, send, 67)
            assert key_at(desktop, "speakers") == 67
        assert live.sung(2) == ["a", "o"]
        assert live.stop() == 0


def test_a_device_is_listed_chosen_and_returned_to_and_a_wrong_one_is_refused(desktop, vowel):
    with desktop.plugged_in("headphones"):
        desktop.make_default("speakers")
        listed = run("devices").stdout.splitlines()
        assert listed[1:3] == ["  The speakers  (speakers)", "  The headphones  (headphones)"]
        refused = run("live", "--device", "hedphones", stdin=subprocess.DEVNULL, timeout=60)
        assert refused.returncode == 1 and "'The speakers', 'The headphones'" in refused.stderr
    with desktop.keyboard() as send:
        plug = desktop.plugged_in("headphones")
        plug.__enter__()
        with live_process(*vowel, "--device", "HEAD") as live:
            try:
                hold(desktop, live, send, 62)
                assert (key_at(desktop, "headphones"), key_at(desktop, "speakers")) == (62, None)
            finally:
                plug.__exit__(None, None, None)
            live.expect("The sound now goes to The speakers")
            assert key_at(desktop, "speakers") == 62
            with desktop.plugged_in("headphones"):
                live.expect("The sound now goes to The headphones")
                assert (key_at(desktop, "headphones"), key_at(desktop, "speakers")) == (62, None)


@pytest.mark.parametrize(("arguments", "period"), [((), 256), (("--period", 128), 128), (("--period", 2048), 2048)])
def test_the_period_is_the_one_asked_for(desktop, arguments, period):
    script = "import jack, time\nwith jack.Client('meter') as meter: time.sleep(0.5); print(meter.blocksize)"
    with live_process(*arguments):
        assert int(desktop.ask("pw-jack", sys.executable, "-c", script)) == period


def test_doctor_names_the_output(desktop):
    done = run("doctor")
    assert done.returncode == 0 and "through PipeWire on The speakers" in done.stdout


def test_without_pipewire_jack_it_says_what_to_install_rather_than_sing_to_nothing(desktop, tmp_path):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "scsynth").symlink_to(shutil.which("scsynth"))
    (tmp_path / "bin" / "jackd").write_text("#!/bin/sh\necho 'the card is busy' >&2\n")
    (tmp_path / "bin" / "jackd").chmod(0o755)
    environment = {**os.environ, "PATH": str(tmp_path / "bin")}
    for command in ("live", "doctor"):
        done = run(command, env=environment, stdin=subprocess.DEVNULL, timeout=60)
        assert done.returncode == 1 and "apt install pipewire-jack" in done.stdout + done.stderr
