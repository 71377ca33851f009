"""scsynth's connections in JACK or PipeWire: to the default device as it changes, and whatever the user patches."""

import os
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count

from patricia.io import clock
from patricia.server.jack import Jack
from patricia.server.libjack import JackClient
from patricia.translation import tr

_LOOK_SECONDS = 0.1
_PORTS_SECONDS = 1.0

_Cable = tuple[int, str]
"""One of our ports, by its place, and the other port's name."""


def device_of(port: str) -> str:
    return port.rpartition(":")[0]


@dataclass
class _Side:
    """The outputs, or the inputs."""

    are_outputs: bool
    follows_default: bool
    """Until the user takes away one of the cables that we made."""
    device: str | None = None
    made: set[_Cable] = field(default_factory=set)
    patched: set[_Cable] = field(default_factory=set)
    """The user's own."""
    seen: set[_Cable] = field(default_factory=set)
    missed: set[_Cable] = field(default_factory=set)
    """Those that were there, and at the last look were not."""
    removed: set[_Cable] = field(default_factory=set)
    """Those that we took away ourselves, for as long as the server still lists them."""


class Patchbay:
    """Keeps scsynth connected.

    It looks ten times a second, on a thread of its own, since making a connection takes a period or two.
    """

    def __init__(self, client_name: str, device: str | None, notify: Callable[[str], None]) -> None:
        self.name = self._usual_name = client_name
        self._wanted, self._notify = device, notify
        # With these set, scsynth connects itself.
        self._outputs = _Side(True, "SC_JACK_DEFAULT_OUTPUTS" not in os.environ)
        self._inputs = _Side(False, "SC_JACK_DEFAULT_INPUTS" not in os.environ)
        self._stopping = threading.Event()
        self._thread: threading.Thread | None = None

    @property
    def output(self) -> str | None:
        """The device that the sound goes to: empty if there is none, and None if the user has patched it elsewhere."""
        return self._outputs.device if self._outputs.follows_default else None

    def choose_name(self) -> str:
        """A name for the next scsynth that no client has, since that is all that its ports can be known by."""
        with Jack.client() as client:
            taken = {device_of(port) for port in client.ports(outputs=True)} if client else set()
        names = (self._usual_name + f"-{number:02}" * bool(number) for number in count())
        self.name = next(name for name in names if name not in taken)
        return self.name

    def start(self) -> None:
        """Connect a scsynth that has just booted as the last one was, and keep watch."""
        for side in (self._outputs, self._inputs):
            side.seen, side.missed, side.removed = set(), set(), set()
        deadline = clock.now() + _PORTS_SECONDS
        while not self.look() and clock.now() < deadline:
            time.sleep(0.02)
        self._stopping.clear()
        self._thread = threading.Thread(target=self._watch, name="patricia-patchbay", daemon=True)
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        if self._thread:
            self._thread.join()

    def _watch(self) -> None:
        while not self._stopping.wait(_LOOK_SECONDS):
            self.look()

    def look(self) -> bool:
        """Bring the cables up to date. Returns whether scsynth's ports are there."""
        with Jack.client() as client:
            return bool(client and self._tend(client, self._outputs) | self._tend(client, self._inputs))

    def _tend(self, client: JackClient, side: _Side) -> bool:
        """Learn what the user has patched since the last look, then make the cables what they should be.

        JACK does not say who changed a cable. One that appears and is not ours is the user's. One that stays away
        for two looks, though we did not remove it and both its ports are there, was pulled by the user.
        """
        ours = [port for port in client.ports(outputs=side.are_outputs) if device_of(port) == self.name]
        if not ours:
            return False
        theirs = set(client.ports(outputs=not side.are_outputs))
        listed = {(place, other) for place, port in enumerate(ours) for other in client.connections(port)}
        present = listed - side.removed
        gone = {cable for cable in side.seen - present if cable[1] in theirs}
        pulled, side.missed = gone & side.missed, gone - side.missed
        side.follows_default &= not pulled & side.made
        side.patched = (side.patched | present - side.made - side.seen) - pulled
        if side.follows_default:
            made = self._to_default(client, side, len(ours))
        else:
            made, side.patched = set(), side.patched | side.made - pulled
        wanted = {cable for cable in made | side.patched if cable[1] in theirs and cable[0] < len(ours)}
        unwanted = side.made & present - wanted
        side.seen = (present - unwanted) | side.missed
        side.removed = ((side.removed & listed) - wanted) | unwanted
        for change, cables in ((client.disconnect, unwanted), (client.connect, wanted - side.seen)):
            for place, other in sorted(cables):
                change(*(ours[place], other)[:: 1 if side.are_outputs else -1])
        side.made = made
        return True

    def _to_default(self, client: JackClient, side: _Side, channels: int) -> set[_Cable]:
        ports = client.ports(outputs=not side.are_outputs, physical=True)
        devices = [device_of(port) for port in ports]
        device = next((each for each in (self._wanted, "system", *devices) if each in devices), "")
        if device != side.device and (side.device is not None or not device):
            self._notify(_news(device, side.are_outputs))
        side.device = device
        ports = [port for port in ports if device_of(port) == device]
        # One speaker gets both sides. One microphone is not heard twice.
        return set(zip(range(channels), ports * channels if side.are_outputs else ports, strict=False))


def _news(device: str, are_outputs: bool) -> str:
    if are_outputs:
        return (
            tr("The sound now goes to {device}.", device=device)
            if device
            else tr("There is no sound output. Plug one in.")
        )
    return tr("Now hearing {device}.", device=device) if device else tr("There is no audio input. Plug one in.")
