"""A JACK server that is there, and answers nothing."""

import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, closing, contextmanager, suppress

import mido
import psutil
import pytest
import soundfile

from tests import listening as hear
from tests.making import run
from tests.signals import steps, theremin
from tests.studio import Live, Studio, descendants, is_alive, live_process, running, wait_for

pytestmark = pytest.mark.clients_vanish

SINGER = """
import sys, patricia
for line in sys.stdin:
    singer = patricia.Singer(device="dummy", period=1024)
    singer.listen(backend="jack")
    print("Ready", flush=True)
    sys.stdin.readline()
    singer.close()
    print("Closed", flush=True)
"""


@contextmanager
def frozen(pid):
    os.kill(pid, signal.SIGSTOP)
    try:
        yield
    finally:
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGCONT)


@pytest.fixture(params=["the user's", "our own"])
def join(request, jack_name):
    """Gives a studio on the JACK server of a Patricia that has started, and that server's process id."""
    if request.param == "the user's":
        studio = request.getfixturevalue("studio")
        yield lambda live: (studio, studio.jackd.pid)
        return
    with ExitStack() as stack:

        def join(live):
            studio = Studio(jack_name)
            stack.enter_context(closing(studio.client))
            return studio, descendants(live.process.pid, "jackd")[0].pid

        yield join


def start(command, *arguments):
    return live_process(command, *arguments, "--midi-backend", "jack", "--device", "dummy", "--period", 1024)


def interrupt_while_frozen(live, jackd, after):
    with frozen(jackd):
        after()
        ours = psutil.Process(live.process.pid).children(recursive=True)
        assert live.stop() == 0
        assert not [process for process in ours if is_alive(process)]
    assert "Traceback" not in "".join(live.said)


@pytest.mark.parametrize(("command", "is_noticed"), [("live", False), ("live", True), ("follow", False)])
def test_one_ctrl_c_saves_the_take_and_leaves_nothing_running(join, duet, tmp_path, command, is_noticed):
    with start(command, *[duet] * (command == "follow"), "--record", tmp_path / "take.wav") as live:
        studio, jackd = join(live)
        wait_for(lambda: studio.keys.number_of_connections, "connection to the keyboard")
        studio.perform((0, [0x90, 72, 100]), then=0.8)
        interrupt_while_frozen(live, jackd, lambda: is_noticed and live.expect("JACK does not answer"))
    assert not hear.is_silent(soundfile.read(tmp_path / "take.wav")[0][:, 0])


@pytest.mark.parametrize("seconds", [0, 2.5])
def test_so_it_does_for_tracking(join, tmp_path, seconds):
    with start("track", "-o", tmp_path / "take.mid") as live:
        studio, jackd = join(live)
        studio.plug_player_in()
        studio.play(theremin(steps([57, 57], 0.4)))
        interrupt_while_frozen(live, jackd, lambda: time.sleep(seconds))
    assert [each.note for each in mido.MidiFile(tmp_path / "take.mid") if each.type == "note_on"] == [57]


def test_a_singer_closes_and_another_can_be_made_later(join):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with running([sys.executable, "-c", SINGER], text=True, **pipes) as python, python.stdin:
        live = Live(python)

        def step(until):
            print(file=python.stdin, flush=True)
            live.expect(until, 30)

        step("Ready")
        studio, jackd = join(live)
        with frozen(jackd):
            step("Closed")
            assert not psutil.Process(python.pid).children()
        if psutil.pid_exists(jackd):
            wait_for(lambda: not studio.client.get_ports("patricia"), "end to its ports")
        step("Ready")
        step("Closed")


def test_it_sings_again_when_the_server_thaws(studio, start_live):
    live = start_live()
    with frozen(studio.jackd.pid):
        live.expect("JACK does not answer")
    live.expect("scsynth is back", 40)
    studio.plug_in()
    studio.await_key(67, after=[[0x90, 67, 100]])


def test_one_that_is_frozen_from_the_start_is_named(studio):
    with frozen(studio.jackd.pid):
        done = run("live", stdin=subprocess.DEVNULL, timeout=60)
    assert done.returncode == 1
    assert "JACK does not answer" in done.stderr
