"""MIDI ports as macOS and Windows name them. Neither is here, so a stand-in behaves as rtmidi does there."""

import ctypes
import ctypes.util
import sys
import threading
from types import SimpleNamespace

import pytest

from patricia.midi import backends
from patricia.midi.ports import MidiInput, MidiOutput


class Device:
    def __init__(self, name):
        self.name, self.messages = name, []


@pytest.fixture
def system(monkeypatch):
    system = SimpleNamespace(devices=[], virtual=[], threads=[])

    class Port:
        def __init__(self, api, *arguments):
            self.is_windows, self.device = api == 4, Device("")
            system.threads.append(threading.current_thread())

        def get_ports(self, encoding="auto"):
            names = [f"{d.name} {i}" if self.is_windows else d.name for i, d in enumerate(system.devices)]
            guess = "latin1" if self.is_windows else "macroman"
            return [name.encode().decode(guess if encoding == "auto" else encoding) for name in names]

        def open_port(self, index, name):
            self.device = system.devices[index]

        def get_message(self):
            return (self.device.messages.pop(0), 0.0) if self.device.messages else None

        def ignore_types(self, *kinds):
            pass

        def delete(self):
            pass

    class Input(Port):
        def open_virtual_port(self, name):
            assert not self.is_windows
            system.virtual.append(name)

    class Output(Port):
        def open_virtual_port(self, name):
            system.devices.append(Device(name))

    names = {"API_MACOSX_CORE": 1, "API_WINDOWS_MM": 4, "RtMidiError": RuntimeError}
    monkeypatch.setitem(sys.modules, "rtmidi", SimpleNamespace(MidiIn=Input, MidiOut=Output, **names))
    backends.prepare_backend.cache_clear()
    yield system
    backends.prepare_backend.cache_clear()


def keys_heard(ports, devices):
    for number, device in enumerate(devices):
        device.messages.append([0x90, 60 + number, 100])
    return sorted(data[1] for _, data in ports.poll(1.0))


def test_on_macos_our_ports_say_whose_they_are_and_our_output_is_no_keyboard(system):
    MidiOutput("coremidi", "patricia-track", None)
    assert MidiInput("coremidi", None, print).keyboards == []
    assert (system.virtual, system.devices[0].name) == (["patricia:in"], "patricia-track:out")


@pytest.mark.parametrize("backend", ["coremidi", "windows"])
def test_two_keyboards_of_one_model_are_both_heard_and_either_can_leave(system, backend):
    system.devices += [Device("Keystation"), Device("Keystation")]
    ports = MidiInput(backend, None, print)
    assert keys_heard(ports, system.devices) == [60, 61]
    del system.devices[0]
    assert ports.rescan()
    assert keys_heard(ports, system.devices) == [60]


@pytest.mark.parametrize("backend", ["coremidi", "windows"])
@pytest.mark.parametrize("name", ["Sessão", "Sessa\N{COMBINING TILDE}o"])
def test_a_name_with_an_accent_is_found(system, backend, name):
    system.devices += [Device("Pads"), Device(name)]
    assert MidiInput(backend, "sessão", print).keyboards == ["Sessão"]
    assert MidiOutput(backend, "patricia-track", "sessão").name.startswith("Sessão")


def test_on_windows_unplugging_one_device_leaves_the_rest(system):
    system.devices += [Device("Pads"), Device("Piano 88")]
    ports = MidiInput("windows", None, (notices := []).append)
    del system.devices[0]
    ports.rescan()
    assert notices[2:] == ["Pads was unplugged. It is picked up again when it returns."]
    assert (ports.keyboards, keys_heard(ports, system.devices)) == (["Piano 88"], [60])


def test_on_windows_no_virtual_port_is_offered(system):
    assert "patricia:in" not in MidiInput("windows", None, print).advice
    assert "patricia:in" in MidiInput("coremidi", None, print).advice


def test_on_macos_the_first_client_is_made_on_a_thread_that_runs_its_loop(system, monkeypatch):
    looping, is_looping = [], threading.Event()

    def run_loop():
        looping.append(threading.current_thread())
        is_looping.set()
        threading.Event().wait()

    monkeypatch.setattr(ctypes.util, "find_library", lambda name: name)
    monkeypatch.setattr(ctypes, "CDLL", lambda path: SimpleNamespace(CFRunLoopRun=run_loop))
    MidiInput("coremidi", None, print)
    assert is_looping.wait(20)
    assert looping == system.threads[:1] != [threading.current_thread()]


def test_a_flood_is_taken_off_the_ports_small_queue_at_once_and_answered_in_order(system):
    keyboard = Device("Keys")
    system.devices.append(keyboard)
    midi = MidiInput("windows", None, lambda notice: None)
    flood = [[0x90, i % 128, 1 + i // 128] for i in range(3000)]
    keyboard.messages += flood
    first = midi.poll(0.0)
    assert not keyboard.messages and len(first) < len(flood)
    later = [each for turn in range(10) for each in midi.poll(turn)]
    assert [data for _, data in first + later] == flood
