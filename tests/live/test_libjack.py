import subprocess
import sys
import time
from contextlib import closing

import pytest

from patricia.server.libjack import JackFrozen, Requests
from tests.studio import descendants, join_jack, live_process, running, wait_for

# Python's lock is kept from the server's death until the client is closed, as a busy Patricia might keep it.
# So JACK's own thread is still reporting that death when closing cancels it.
CLOSE_AS_IT_DIES = """
import ctypes, os, signal, sys, time
from patricia.server.libjack import JackClient
while not (client := JackClient.open("closing", or_pipewire=False)):
    time.sleep(0.05)
keeping_the_lock = ctypes.PyDLL("libjack.so.0")
sys.setswitchinterval(1000)
os.kill(int(sys.argv[1]), signal.SIGTERM)
until = time.monotonic() + 1
while time.monotonic() < until:
    pass
keeping_the_lock.jack_client_close(ctypes.c_void_p(client._handle))
time.sleep(0.01)
print("still running")
"""


def test_closing_a_client_as_its_server_stops_does_not_freeze_python(jack_name):
    with running(["jackd", "-n", jack_name, "-d", "dummy"]) as jackd:
        command = [sys.executable, "-c", CLOSE_AS_IT_DIES, str(jackd.pid)]
        done = subprocess.run(command, capture_output=True, text=True, timeout=20)
    assert (done.returncode, done.stdout, done.stderr) == (0, "still running\n", "")


@pytest.mark.parametrize("preloaded", ["", "libjack.so.0"], ids=["its own libjack", "ours"])
@pytest.mark.parametrize(("command", "port"), [("live", "patricia:in"), ("track", "patricia-track:out")])
def test_midi_ports_come_back_with_the_server(jack_name, monkeypatch, preloaded, command, port):
    """python-rtmidi's wheel has a libjack of its own. One that was compiled here shares ours."""
    monkeypatch.setenv("LD_PRELOAD", preloaded)
    with live_process(command, "--device", "dummy", "--period", 1024, "--midi-backend", "jack") as live:
        descendants(live.process.pid, "jackd")[0].terminate()
        live.expect("scsynth is back", 40)
        with closing(join_jack(jack_name, "onlooker")) as client:
            wait_for(lambda: client.get_ports(port), port)
        assert live.stop() == 0


def test_a_call_that_is_overdue_can_be_waited_for():
    requests = Requests()
    with pytest.raises(JackFrozen):
        requests.ask(lambda: time.sleep(0.5), seconds=0.01)
    requests.catch_up()
    assert requests.ask(lambda: "answered") == "answered"
