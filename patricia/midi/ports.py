"""MIDI ports: in from a virtual port and every keyboard as it comes and goes, and out to a synthesizer."""

import math
import operator
import re
import time
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate, islice
from typing import Any

from patricia.errors import SetupError, excerpt
from patricia.midi.backends import new_input, new_output, open_virtual_port, port_names, rtmidi
from patricia.midi.routes import Arrival, Routes
from patricia.translation import tr

CLIENT = "patricia"
VIRTUAL_PORT = f"{CLIENT}:in"

_QUEUE_MESSAGES = 1 << 12
"""Four seconds of a full cable. It is kept small, since a port whose JACK server dies can never be freed."""
_MOST_UNREAD, _MOST_A_POLL = 1 << 15, 512
_LONGEST_WAIT_SECONDS = 1.0
_TWIN = re.compile(r" #\d+$")
_NOT_KEYBOARDS = ("midi through", CLIENT)

_DRAINING_SECONDS = 0.2
"""Two of the longest audio periods."""


@contextmanager
def _reporting_failure(backend: str) -> Iterator[None]:
    try:
        yield
    except (rtmidi().RtMidiError, OSError) as error:
        raise SetupError(
            "MIDI through {backend} failed ({error}). Try another --midi-backend.", backend=backend, error=error
        ) from None


class PortClock:
    """Works out when each of a port's messages arrived.

    rtmidi tells only the time since the last message. Adding those up keeps keys apart, and chords together,
    when Python has been held up and reads them late.
    """

    def __init__(self) -> None:
        self._last = math.inf

    def arrivals(self, now: float, gaps: Sequence[float]) -> list[float]:
        """The times of the messages that are read now, from the gap before each."""
        # It runs a little fast and is never ahead of now, so that the two clocks cannot drift apart.
        reckoned = self._last + 1.001 * sum(gaps)
        self._last = reckoned if now - _LONGEST_WAIT_SECONDS < reckoned < now else now
        return list(accumulate(reversed(gaps[1:]), operator.sub, initial=self._last))[::-1]


class MidiInput:
    """The open input ports, polled as one.

    It calls rtmidi itself. mido's ports use a callback, which makes JACK's audio thread wait for Python's lock,
    and the sound break up whenever Python is busy.
    """

    def __init__(self, backend: str, wanted: str | None, notify: Callable[[str], None]) -> None:
        """`wanted` is part of a port's name. Without it, every keyboard is heard."""
        self.backend, self.wanted, self._notify = backend, wanted, notify
        self.arrivals: list[Arrival] = []
        """All that the latest poll read, with the copies that came by other routes."""
        self._ports: dict[str, Any] = {}
        self._clocks: defaultdict[str, PortClock] = defaultdict(PortClock)
        self._unread: defaultdict[str, deque[tuple[list[int], float]]] = defaultdict(deque)
        self._refused: set[str] = set()
        self._has_heard_program = False
        self._routes = Routes(shared=VIRTUAL_PORT)
        with _reporting_failure(backend):
            self._scanner = self._client(CLIENT)
            if open_virtual_port(self._scanner, backend, CLIENT, "in"):
                self._ports[VIRTUAL_PORT] = self._scanner
        self.rescan()
        if wanted and not self.keyboards:
            present = ", ".join(self._listed(self._scanner)) or tr("none")
            notify(
                tr(
                    "No MIDI port's name holds {wanted}; waiting for one. The ports now: {present}.",
                    wanted=excerpt(wanted),
                    present=present,
                )
            )

    @property
    def keyboards(self) -> list[str]:
        return [name for name in self._ports if name != VIRTUAL_PORT]

    @property
    def names(self) -> list[str]:
        return [*self.keyboards, *self._ports.keys() & {VIRTUAL_PORT}]

    @property
    def has_player(self) -> bool:
        """Whether there is a keyboard, or a program has played through the virtual port."""
        return bool(self.keyboards) or self._has_heard_program

    @property
    def advice(self) -> str:
        """What to tell someone who has nothing to play on."""
        missing = (
            tr("No MIDI port's name holds {wanted}", wanted=excerpt(self.wanted))
            if self.wanted
            else tr("No MIDI keyboard was found")
        )
        program = tr(", or connect a program to {port}", port=VIRTUAL_PORT) * (VIRTUAL_PORT in self._ports)
        return tr(
            "{missing}. Plug one in{program}. The letters in a terminal play too, and so does the page of --web.",
            missing=missing,
            program=program,
        )

    def poll(self, now: float) -> list[tuple[float, list[int]]]:
        """The messages that wait, each with the time at which it arrived."""
        arrivals = []
        for name, port in self._ports.items():
            unread = self._unread[name]
            unread += islice(iter(port.get_message, None), _MOST_UNREAD - len(unread))
            if received := [unread.popleft() for _ in range(min(len(unread), _MOST_A_POLL))]:
                self._has_heard_program |= name == VIRTUAL_PORT
                times = self._clocks[name].arrivals(now, [gap for _, gap in received])
                arrivals += [Arrival(at, name, data) for at, (data, _) in zip(times, received, strict=True)]
        self.arrivals = arrivals
        return self._routes.merge(arrivals)

    def rescan(self) -> bool:
        """Open keyboards that have appeared. Says whether one has gone, perhaps with a key down."""
        try:
            present = [name for name in self._listed(self._scanner) if self._is_wanted(name)]
        except rtmidi().RtMidiError:
            return False  # a port went away while they were being listed
        gone = [name for name in self.keyboards if name not in present]
        # Of two keyboards of one model there is no telling which has gone, so the other is opened again too.
        models = {_TWIN.sub("", name) for name in gone}
        for name in [name for name in self.keyboards if _TWIN.sub("", name) in models]:
            self._ports.pop(name).delete()
            self._clocks.pop(name, None)
            self._unread.pop(name, None)
        for name in gone:
            self._routes.forget(name)
            self._notify(tr("{name} was unplugged. It is picked up again when it returns.", name=name))
        self._refused &= set(present)
        for name in present:
            if name not in self._ports and name not in self._refused:
                self._open(name)
        return bool(gone)

    def close(self) -> None:
        for name in self.keyboards:
            self._ports[name].delete()
        self._ports.clear()
        self._scanner.delete()

    def _open(self, name: str) -> None:
        try:
            port = self._client(f"{CLIENT}-keys")
            port.open_port(self._listed(port).index(name), "keyboard")
        except (rtmidi().RtMidiError, ValueError) as error:
            self._refused.add(name)
            self._notify(
                tr(
                    "{name} could not be opened ({error}). Close whatever uses it, and plug it in again.",
                    name=name,
                    error=error,
                )
            )
        else:
            self._ports[name] = port
            self._notify(tr("Listening to {name}.", name=name))

    def _listed(self, client: Any) -> list[str]:
        """The ports in order, under names that are all different and stay the same as other ports come and go."""
        names, seen = [], Counter[str]()
        for index, name in enumerate(port_names(client)):
            model = name.removesuffix(f" {index}") if self.backend == "windows" else name
            seen[model] += 1
            names.append(model if seen[model] == 1 else f"{model} #{seen[model]}")
        return names

    def _client(self, name: str) -> Any:
        client = new_input(self.backend, name, _QUEUE_MESSAGES)
        client.ignore_types(False, False, False)  # the time up to an ignored message would go uncounted
        return client

    def _is_wanted(self, name: str) -> bool:
        if self.wanted and name != VIRTUAL_PORT:
            return self.wanted.lower() in name.lower()
        return not name.lower().startswith(_NOT_KEYBOARDS)


class MidiOutput:
    """A port to send messages from."""

    def __init__(self, backend: str, client: str, wanted: str | None) -> None:
        """`wanted` is part of the name of a port to send to."""
        self.name = f"{client}:out"
        with _reporting_failure(backend):
            self._port = new_output(backend, client)
            present = port_names(self._port)
            if wanted is None and open_virtual_port(self._port, backend, client, "out"):
                return
            matches = [name for name in present if (wanted or "").lower() in name.lower()]
            if not matches:
                self._port.delete()
                raise SetupError(
                    "No MIDI port's name holds {wanted}. Give --midi-out one of those there are: {choices}.",
                    wanted=excerpt(wanted or ""),
                    choices=", ".join(present) or tr("none"),
                )
            self.name = matches[0]
            self._port.open_port(present.index(self.name), "out")

    def send(self, data: Sequence[int]) -> None:
        self._port.send_message(data)

    def close(self) -> None:
        # close_port waits until JACK has the last messages, but not until the synthesizer has read them.
        time.sleep(_DRAINING_SECONDS)
        self._port.close_port()
        self._port.delete()
