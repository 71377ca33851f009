import os
from contextlib import ExitStack

import pytest

import patricia
from tests.listening import RATE
from tests.studio import jack_environment, live_process, one_wakeful_core, open_studio, wait_for

_PERIOD = 512
_STALL_SECONDS = 2 * _PERIOD / RATE
"""A whole period was missed, so the recording's clock has slipped against the one that Patricia plays by."""


class MachineStalled(Exception):
    """The test failed while the audio clock stood still. Only such a test is run again; see pyproject.toml."""


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    try:
        return (yield)
    except Exception as failure:
        studio = item.funcargs.get("studio")
        if studio and studio.longest_gap > _STALL_SECONDS:
            raise MachineStalled(f"for {studio.longest_gap:.2f} s") from failure
        raise


@pytest.fixture
def jack_name(monkeypatch):
    """Points all that a test starts at a JACK server of its own, which is not running yet."""
    name = f"patricia-test-{os.getpid()}"
    for variable, value in jack_environment(name).items():
        monkeypatch.setenv(variable, value)
    monkeypatch.delenv("XDG_RUNTIME_DIR", raising=False)
    return name


@pytest.fixture
def studio(jack_name, request):
    # In step with its clients, the server waits for a late one rather than dropping its audio.
    # But it would wait as long for one that has vanished.
    options = () if request.node.get_closest_marker("clients_vanish") else ("--sync",)
    with one_wakeful_core(), open_studio(jack_name, _PERIOD, *options) as studio:
        yield studio


@pytest.fixture
def singer(studio, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with patricia.Singer(lyrics="Sá mu\nsi lô", style="plain") as singer:
        studio.plug_in()
        yield singer


@pytest.fixture
def lyric_file(tmp_path):
    def write(syllables, name="words.txt"):
        (tmp_path / name).write_text("\n".join(["Title", *syllables.split(" ")]) + "\n")
        return tmp_path / name

    return write


@pytest.fixture
def start_live(studio):
    with ExitStack() as stack:

        def start(*arguments, command="live"):
            live = stack.enter_context(live_process(command, "--midi-backend", "jack", *arguments))
            wait_for(lambda: studio.keys.number_of_connections, "connection to the keyboard")
            studio.plug_in()
            return live

        yield start
