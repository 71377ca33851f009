import os
from contextlib import ExitStack

import pytest

import patricia
from tests.stalls import witnessed
from tests.studio import jack_environment, live_process, one_wakeful_core, open_studio, wait_for

_PERIOD = 512
_WORKER = int(os.environ.get("PYTEST_XDIST_WORKER", "gw0").removeprefix("gw"))


@pytest.fixture
def jack_name(monkeypatch):
    """Points all that a test starts at a JACK server of its own, which is not running yet."""
    name = f"patricia-test-{os.getpid()}"
    for variable, value in jack_environment(name).items():
        monkeypatch.setenv(variable, value)
    monkeypatch.delenv("XDG_RUNTIME_DIR", raising=False)
    if _WORKER % 2:
        # A client's socket is named after the client and the user, but not the server. So two "SuperCollider"s that
        # start together take each other's. A server that is shared with our own group names its sockets differently.
        monkeypatch.setenv("JACK_PROMISCUOUS_SERVER", str(os.getgid()))
    return name


@pytest.fixture
def studio(jack_name, request):
    # In step with its clients, the server waits for a late one rather than dropping its audio.
    # But it waits as long for one that has vanished: ten times the timeout, which is usually 500 ms.
    options = ("--timeout", "50") if request.node.get_closest_marker("clients_vanish") else ()
    with (
        one_wakeful_core(_WORKER),
        witnessed() as witness,
        open_studio(jack_name, _PERIOD, "--sync", *options, witness=witness) as studio,
    ):
        yield studio


@pytest.fixture
def singer(studio, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with patricia.Singer(lyrics="Sá mu\nsi lô", style="plain") as singer:
        studio.plug_in()
        yield singer


@pytest.fixture
def start_live(studio):
    with ExitStack() as stack:

        def start(*arguments, command="live"):
            live = stack.enter_context(live_process(command, "--midi-backend", "jack", *arguments))
            wait_for(lambda: studio.keys.number_of_connections, "connection to the keyboard")
            studio.plug_in()
            return live

        yield start
