"""A JACK client that only looks at ports and connects them. It is never activated, so it takes no part in the sound.

There are two libraries: JACK's own, and PipeWire's stand-in. The JACK-Client package can load only one of them.

JACK's library waits for ever on a server that is frozen. So the calls that wait for the server are made in turn on one
thread, and their callers give up.
"""

import ctypes
import ctypes.util
import math
import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import cache, partial
from itertools import takewhile
from queue import SimpleQueue
from typing import Any, Self, TypeVar

from patricia.errors import ServerError
from patricia.io.jack_messages import silence_jack
from patricia.server import pipewire
from patricia.server.jack_database import repair_database
from patricia.translation import tr

_OPENING_SECONDS = 10
"""A server that is starting answers only once its sound card is open."""
_NO_START_SERVER = _PLAYBACK_LATENCY = 1
_IS_INPUT, _IS_OUTPUT, _IS_PHYSICAL = 1, 2, 4
_POINTER, _TEXT, _TEXTS = ctypes.c_void_p, ctypes.c_char_p, ctypes.POINTER(ctypes.c_char_p)
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "jack_client_open": (_POINTER, _TEXT, ctypes.c_int, _POINTER),
    "jack_client_close": (ctypes.c_int, _POINTER),
    "jack_get_client_name": (_TEXT, _POINTER),
    "jack_get_version_string": (_TEXT,),
    "jack_get_uuid_for_client_name": (_POINTER, _POINTER, _TEXT),
    "jack_get_ports": (_TEXTS, _POINTER, _TEXT, _TEXT, ctypes.c_ulong),
    "jack_port_by_name": (_POINTER, _POINTER, _TEXT),
    "jack_port_get_all_connections": (_TEXTS, _POINTER, _POINTER),
    "jack_port_get_latency_range": (None, _POINTER, ctypes.c_int, _POINTER),
    "jack_get_buffer_size": (ctypes.c_uint32, _POINTER),
    "jack_get_sample_rate": (ctypes.c_uint32, _POINTER),
    "jack_connect": (ctypes.c_int, _POINTER, _TEXT, _TEXT),
    "jack_disconnect": (ctypes.c_int, _POINTER, _TEXT, _TEXT),
    "jack_free": (None, _POINTER),
}
"""The result's type, then those of the arguments."""

PATIENCE_SECONDS = 2.0

_Answer = TypeVar("_Answer")


class JackClient:
    """A connection to JACK or PipeWire, for listing ports and connecting them."""

    def __init__(self, library: ctypes.CDLL, handle: int) -> None:
        self._library, self._handle = library, handle
        self._name = os.fsdecode(library.jack_get_client_name(handle))
        self.is_pipewire = b"PipeWire" in (library.jack_get_version_string() or b"")
        self.needs_pw_jack = library is not _system_library()
        """Other programs reach this server only when they are run under pw-jack."""

    @classmethod
    def open(cls, name: str, *, or_pipewire: bool = True, seconds: float = _OPENING_SECONDS) -> Self | None:
        """A client of the JACK server that runs, or else of PipeWire. None if there is neither."""
        repair_database()
        client = cls._open(_system_library(), name, seconds)
        if not client and or_pipewire and pipewire.is_running():
            return cls._open(_pipewire_library(), name, seconds)
        return client

    def is_alive(self) -> bool:
        """Whether its server still runs, and is not a new one."""
        if not self.is_pipewire:
            return self.sees(self._name)
        # PipeWire's library answers from memory, so a new client has to be asked.
        if not (other := self._open(self._library, "patricia-probe", PATIENCE_SECONDS)):
            return False
        try:
            return other.sees(self._name)
        finally:
            other.close()

    def sees(self, client: str) -> bool:
        uuid = requests().ask(partial(self._library.jack_get_uuid_for_client_name, self._handle, os.fsencode(client)))
        if uuid:
            self._library.jack_free(uuid)
        return bool(uuid)

    def ports(self, *, outputs: bool, physical: bool = False) -> list[str]:
        """Audio ports. Speakers are physical inputs, and PipeWire lists the default device first."""
        flags = (_IS_OUTPUT if outputs else _IS_INPUT) | _IS_PHYSICAL * physical
        return self._names(self._library.jack_get_ports(self._handle, None, b"audio", flags))

    def connections(self, name: str) -> list[str]:
        port = self._library.jack_port_by_name(self._handle, os.fsencode(name))
        return self._names(self._library.jack_port_get_all_connections(self._handle, port)) if port else []

    def midi_earliness(self) -> float:
        """Seconds from reading a MIDI message here until the sound of the same frame reaches the speakers.

        A message is read as its period starts, so on average half a period before its frame.
        """
        library, frames = self._library, (ctypes.c_uint32 * 2)()
        for name in self.ports(outputs=False, physical=True)[:1]:
            if port := library.jack_port_by_name(self._handle, os.fsencode(name)):
                library.jack_port_get_latency_range(port, _PLAYBACK_LATENCY, frames)
        period, rate = library.jack_get_buffer_size(self._handle), library.jack_get_sample_rate(self._handle)
        return float(frames[1] + period / 2) / (rate or 1)

    def connect(self, source: str, destination: str) -> None:
        requests().tell(partial(self._library.jack_connect, self._handle, *map(os.fsencode, (source, destination))))

    def disconnect(self, source: str, destination: str) -> None:
        requests().tell(partial(self._library.jack_disconnect, self._handle, *map(os.fsencode, (source, destination))))

    def lend_library(self) -> None:
        """Have modules that load from now on use PipeWire's library, even those that carry a libjack of their own."""
        if self.is_pipewire:
            ctypes.CDLL(self._library._name, ctypes.RTLD_GLOBAL)

    def close(self) -> None:
        requests().tell(partial(self._library.jack_client_close, self._handle))

    @classmethod
    def _open(cls, library: ctypes.CDLL | None, name: str, seconds: float) -> Self | None:
        if not library:
            return None
        opening = partial(library.jack_client_open, name.encode(), _NO_START_SERVER, None)
        handle = requests().ask(opening, seconds)
        return cls(library, handle) if handle else None

    def _names(self, array: Any) -> list[str]:
        if not array:
            return []
        names = [os.fsdecode(name) for name in takewhile(bool, array)]
        self._library.jack_free(array)
        return names


@cache
def _system_library() -> ctypes.CDLL | None:
    return _load("libjack.so.0" if sys.platform == "linux" else ctypes.util.find_library("jack") or "jack")


@cache
def _pipewire_library() -> ctypes.CDLL | None:
    folder = pipewire.jack_library_folder()
    return _load(f"{folder}/libjack.so.0") if folder else None


def _load(path: str) -> ctypes.CDLL | None:
    try:
        library = ctypes.CDLL(path)
        for name, (result, *arguments) in _SIGNATURES.items():
            function = getattr(library, name)
            function.restype, function.argtypes = result, arguments
    except (OSError, AttributeError):
        return None
    silence_jack(library)
    return library


class JackFrozen(ServerError):
    """The JACK server is there, and does not answer."""

    def __init__(self) -> None:
        super().__init__(tr("JACK does not answer. If it stays so, stop it and start it again."))


class Requests:
    """Once a call is overdue, no caller waits for another until that one has returned."""

    def __init__(self) -> None:
        self._queue: SimpleQueue[tuple[Callable[[], Any], Future[Any]]] = SimpleQueue()
        self._overdue: Future[Any] | None = None
        # An executor's thread would be waited for when Python exits.
        threading.Thread(target=self._serve, name="patricia-jack", daemon=True).start()

    @property
    def is_frozen(self) -> bool:
        return bool(self._overdue and not self._overdue.done())

    def ask(self, call: Callable[[], _Answer], seconds: float = PATIENCE_SECONDS) -> _Answer:
        """Return the call's result, or raise `JackFrozen`."""
        if self.is_frozen:
            raise JackFrozen
        answer = self._submit(call, seconds)
        if not answer.done():
            raise JackFrozen
        return answer.result()

    def catch_up(self) -> None:
        """Give the overdue calls time to end. A server that has just thawed takes some seconds over each."""
        waiting = math.inf
        while self._overdue and self.is_frozen and self._queue.qsize() < waiting:
            waiting = self._queue.qsize()
            wait([self._overdue], _OPENING_SECONDS)

    def tell(self, call: Callable[[], object]) -> None:
        """Make the call now, or else whenever the server thaws or dies."""
        answer = self._submit(call, 0 if self.is_frozen else PATIENCE_SECONDS)
        if answer.done():
            answer.result()

    def _submit(self, call: Callable[[], _Answer], seconds: float) -> Future[_Answer]:
        answer: Future[_Answer] = Future()
        self._queue.put((call, answer))
        if wait([answer], seconds).not_done:
            self._overdue = answer
        return answer

    def _serve(self) -> None:
        while True:
            call, answer = self._queue.get()
            try:
                answer.set_result(call())
            except Exception as error:
                answer.set_exception(error)


@cache
def requests() -> Requests:
    return Requests()
