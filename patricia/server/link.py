"""OSC over UDP to one server.

supriya's own client listens on every interface and takes 60 ms to pack a note's samples,
so its requests are sent through this socket instead.
"""

import select
import socket
import struct
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import count

from supriya.contexts.requests import Request, Sync
from supriya.osc import OscBundle, OscMessage

from patricia.errors import ServerError
from patricia.io import clock
from patricia.translation import tr

LOOPBACK = "127.0.0.1"

_AT_ONCE = struct.pack(">Q", 1)
_LARGEST_DATAGRAM = 1 << 16


class NoAnswer(ServerError):
    """The server did not reply in time."""


class Link:
    """A socket to one server, for requests and replies."""

    def __init__(self, host: str, port: int) -> None:
        self.name = f"{host}:{port}"
        try:
            # scsynth listens on IPv4 alone, where `localhost` might resolve to IPv6 first.
            family = socket.AF_INET6 if ":" in host else socket.AF_INET
            address = socket.getaddrinfo(host, port, family, socket.SOCK_DGRAM)[0][4]
            self._socket = socket.socket(family, socket.SOCK_DGRAM)
            # macOS refuses a datagram larger than this buffer, and its 9 KB is too little for a SynthDef.
            if self._socket.getsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF) < _LARGEST_DATAGRAM:
                self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _LARGEST_DATAGRAM)
            # Connecting binds it to the one interface that leads there, and shuts out all other senders.
            self._socket.connect(address)
        except (OSError, UnicodeError) as error:
            raise ServerError(
                "{name}: cannot reach it ({error}). Check the host's name.", name=self.name, error=error
            ) from None
        self.is_local = str(address[0]).startswith("127.") or address[0] == "::1"
        self._sync_ids = count(1)
        self._set_aside: deque[OscMessage] = deque(maxlen=1024)

    def new_sync(self) -> Sync:
        return Sync(next(self._sync_ids) % 2**31)

    def send(self, *parts: Request | bytes, at: float | None = None) -> None:
        """Send one bundle, to be carried out at once or at a time on the wall clock."""
        datagrams = [part if isinstance(part, bytes) else part.to_osc().to_datagram() for part in parts]
        header = b"#bundle\0" + _AT_ONCE if at is None else OscBundle(at, contents=[]).to_datagram()
        # A server that has gone is noticed by its silence, not here.
        with suppress(OSError):
            self._socket.send(header + b"".join(struct.pack(">i", len(data)) + data for data in datagrams))

    def replies(self) -> Iterator[OscMessage]:
        while self._set_aside:
            yield self._set_aside.popleft()
        while reply := self._receive(0):
            yield reply

    def datagrams(self) -> Iterator[bytes]:
        """The replies that wait, unparsed, for a stream that supriya would be too slow to read."""
        with suppress(OSError):
            while select.select([self._socket], [], [], 0)[0]:
                yield self._socket.recv(_LARGEST_DATAGRAM)

    def twin(self) -> "Link":
        """Another socket to the same server, with room for seconds of audio."""
        twin = Link(*self._socket.getpeername()[:2])
        twin._socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 21)
        return twin

    def ask(self, parts: Sequence[Request], is_answer: Callable[[OscMessage], bool], seconds: float) -> OscMessage:
        self.send(*parts)
        deadline = clock.now() + seconds
        while (left := deadline - clock.now()) > 0:
            if reply := self._receive(left):
                if is_answer(reply):
                    return reply
                self._set_aside.append(reply)
        raise NoAnswer(
            tr("No scsynth answers at {name}. Start it there, on UDP, or check the address.", name=self.name)
        )

    def complete(self, *parts: Request) -> None:
        """Send requests, and wait until the server has done them all."""
        sync = self.new_sync()
        self.ask([*parts, sync], lambda reply: reply == OscMessage("/synced", sync.sync_id), seconds=2.0)

    def close(self) -> None:
        self._socket.close()

    def _receive(self, seconds: float) -> OscMessage | None:
        with suppress(OSError, ValueError, IndexError, struct.error):
            if select.select([self._socket], [], [], seconds)[0]:
                return OscMessage.from_datagram(self._socket.recv(_LARGEST_DATAGRAM))
        return None


def free_port() -> int:
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.bind((LOOPBACK, 0))
        return int(probe.getsockname()[1])
