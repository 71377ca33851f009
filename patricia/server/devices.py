"""The sound devices that `--device` can name."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from patricia.errors import InputError, excerpt
from patricia.server import jack, pipewire
from patricia.server.child import Child, tries_while_starting
from patricia.server.jack import DUMMY, sound_cards
from patricia.server.libjack import JackClient
from patricia.server.link import LOOPBACK, free_port
from patricia.server.patchbay import device_of
from patricia.server.programs import find_scsynth
from patricia.translation import tr

_PORTAUDIO_DEVICE = re.compile(r"^- (.+?)\s+\((?:device #\d+ with )?(\d+) ins,? (\d+) outs\)$", re.MULTILINE)
"""From SuperCollider 3.14, the counts are on a line of their own, with no number for the device."""
_COREAUDIO_DEVICE = re.compile(r'^\d+ : "(.+)"$', re.MULTILINE)
_COREAUDIO_NO_INPUT = re.compile(r"Input Device\nStreams: 0")
_QUICK_DRIVERS = ("ASIO", "Windows WASAPI", "Windows WDM-KS")
"""Windows lists a device once for each driver. MME comes first there, and is 90 ms late."""


@dataclass(frozen=True)
class Device:
    """A sound device, and the names that it answers to."""

    name: str
    other_names: Sequence[str] = ()
    has_output: bool = True
    has_input: bool | None = None
    """None where that is not known."""

    @property
    def driver_rank(self) -> int:
        """Lower for a driver with less latency."""
        driver = self.name.partition(" : ")[0]
        return _QUICK_DRIVERS.index(driver) if driver in _QUICK_DRIVERS else len(_QUICK_DRIVERS)


def sound_devices() -> tuple[str, list[Device]]:
    """A heading that says whose they are, and the devices."""
    if not jack.IS_NEEDED:
        return tr("Sound devices"), _scsynth_devices()
    with jack.Jack.any_client() as client:
        if client and client.is_pipewire:
            return tr("Sound outputs, through PipeWire, the default first"), pipewire_devices(client)
        if client:
            return tr("JACK is running, and its own device is used"), []
    return tr("Sound cards"), [Device(card) for card in [*sound_cards(), DUMMY]]


def pipewire_devices(client: JackClient) -> list[Device]:
    other_names = pipewire.other_names()
    names = dict.fromkeys(map(device_of, client.ports(outputs=False, physical=True)))
    return [Device(name, other_names.get(name, ())) for name in names]


def find_device(wanted: str, devices: Sequence[Device]) -> Device:
    """By its whole name, or else a part of it. Those that can play come first, and then the quicker drivers."""
    names = [(name.casefold(), device) for device in devices for name in (device.name, *device.other_names)]
    whole = [device for name, device in names if wanted.casefold() == name]
    found = whole or [device for name, device in names if wanted.casefold() in name]
    if not found:
        choices = ", ".join(dict.fromkeys(excerpt(device.name, 100) for device in devices)) or tr("none")
        raise InputError(
            "There is no sound device {wanted}. The choices for --device: {choices}.",
            wanted=excerpt(wanted),
            choices=choices,
        )
    return min(found, key=lambda device: (not device.has_output, device.driver_rank))


def device_arguments(wanted: str, listens: bool) -> list[str]:
    """scsynth's arguments for a device, on macOS or Windows. It would take a wrong name for the default, in silence.

    The device serves for the input and for the output, whichever it has. The default serves for the other.
    """
    devices = _scsynth_devices()
    device = find_device(wanted, devices)
    if not (device.has_output or listens):
        raise InputError(
            "{name} has no output. Choose another from `patricia devices`.", name=excerpt(device.name, 100)
        )
    if listens and device.has_input is None:
        has_input = not _COREAUDIO_NO_INPUT.search(_said_on_booting("-i", "2", "-H", device.name, ""))
    else:
        has_input = listens and any(each.has_input for each in devices if each.name == device.name)
    return ["-H", device.name * has_input, device.name * device.has_output]


def _scsynth_devices() -> list[Device]:
    """scsynth lists them only as it boots."""
    said = _said_on_booting("-i", "0")
    counted = [Device(name, (), outs != "0", ins != "0") for name, ins, outs in _PORTAUDIO_DEVICE.findall(said)]
    return counted or [Device(name) for name in _COREAUDIO_DEVICE.findall(said)]


def _said_on_booting(*arguments: str) -> str:
    command = [str(find_scsynth()), "-u", str(free_port()), "-B", LOOPBACK, "-R", "0", "-D", "0", *arguments]
    scsynth = Child(command, {})
    try:
        return scsynth.first_words(until="server ready", tries=tries_while_starting("scsynth"))
    finally:
        scsynth.stop()
