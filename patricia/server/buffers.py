"""Our buffers on a running server.

They are allocated ahead of need, since waiting for one would delay a note by a period. Their samples are sent over
the socket, so that the server need share no files with us.
"""

import heapq
import struct
from collections.abc import Sequence
from dataclasses import dataclass, field

from supriya.contexts.requests import AllocateBuffer, FreeBuffer, QueryBuffer

from patricia.errors import ServerError
from patricia.io import clock
from patricia.server.guest import Numbers
from patricia.server.link import Link
from patricia.voice.frames import Floats

FRAMES = 48_017
"""Two seconds, which the longest sound fits. The odd number marks a buffer as one of ours."""

_KEPT = 16
_BATCH = 16

_CHUNK_SAMPLES = 1600  # with its tags, under the 9,216 bytes that macOS allows a datagram
_IN_FLIGHT = 8  # what the server's socket is sure to hold
_RESEND_SECONDS = 0.2


class BufferPool:
    """Our buffers on a server. It takes only those that are unused."""

    def __init__(self, link: Link, numbers: Numbers) -> None:
        self._link, self._numbers = link, numbers
        self._owned: set[int] = set()
        self.spare: list[int] = []

    @property
    def size(self) -> int:
        return len(self._owned)

    def grow(self) -> None:
        for candidates in self._numbers.buffers(self._owned):
            sizes = self._sizes(candidates)
            if unused := [number for number, frames in sizes.items() if not frames][:_BATCH]:
                self._owned.update(unused)
                self._link.complete(*(AllocateBuffer(number, FRAMES) for number in unused))
                self.spare += unused
                return
        raise ServerError("The server at {name} has no free buffers. Free some of them.", name=self._link.name)

    def set_aside(self, channels: int) -> int:
        """Take a buffer for good, and give it more channels."""
        number = self.spare.pop(0)
        self._link.complete(AllocateBuffer(number, FRAMES, channels))
        return number

    def shrink(self) -> None:
        while self.spare and self.size > _KEPT:
            self._owned.remove(self.spare[-1])
            self._link.send(FreeBuffer(self.spare.pop()))

    def free_all(self) -> None:
        """Free the buffers that are still ours.

        If the server was restarted meanwhile, some of the numbers may be someone else's by now.
        """
        owned = sorted(self._owned)
        for start in range(0, len(owned), 64):
            sizes = self._sizes(owned[start : start + 64])
            self._link.complete(*(FreeBuffer(number) for number, frames in sizes.items() if frames == FRAMES))
        self._owned.clear()
        self.spare.clear()

    def _sizes(self, numbers: Sequence[int]) -> dict[int, int]:
        info = self._link.ask([QueryBuffer(numbers)], lambda reply: reply.address == "/b_info", 1.0).contents
        return dict(zip(info[::4], info[1::4], strict=True))  # type: ignore[arg-type]


@dataclass(order=True)
class _Chunk:
    offset: int
    buffer: int
    samples: Floats = field(compare=False)
    sent_at: float = 0.0

    def packed(self) -> bytes:
        tags = b",iii" + b"f" * len(self.samples)
        tags += b"\0" * (4 - len(tags) % 4)
        where = struct.pack(">3i", self.buffer, self.offset, len(self.samples))
        return b"/b_setn\0" + tags + where + self.samples.astype(">f4").tobytes()


class Uploads:
    """The samples on their way to buffers.

    A note can start on its first chunk. The rest follow, earliest first, far faster than they play.
    """

    def __init__(self, link: Link) -> None:
        self._link = link
        self._waiting: list[_Chunk] = []
        self._unconfirmed: dict[int, _Chunk] = {}

    @property
    def are_done(self) -> bool:
        return not (self._waiting or self._unconfirmed)

    def begin(self, buffer: int, samples: Floats) -> None:
        self._send(_Chunk(0, buffer, samples[:_CHUNK_SAMPLES]))
        for offset in range(_CHUNK_SAMPLES, len(samples), _CHUNK_SAMPLES):
            heapq.heappush(self._waiting, _Chunk(offset, buffer, samples[offset : offset + _CHUNK_SAMPLES]))

    def confirm(self, sync_id: int) -> None:
        self._unconfirmed.pop(sync_id, None)

    def cancel(self, buffer: int) -> None:
        if not self.are_done:
            self._waiting = sorted(chunk for chunk in self._waiting if chunk.buffer != buffer)
            self._unconfirmed = {sync: chunk for sync, chunk in self._unconfirmed.items() if chunk.buffer != buffer}

    def carry_on(self) -> None:
        lost_before = clock.now() - _RESEND_SECONDS
        for sync_id in [sync for sync, chunk in self._unconfirmed.items() if chunk.sent_at < lost_before]:
            heapq.heappush(self._waiting, self._unconfirmed.pop(sync_id))
        while self._waiting and len(self._unconfirmed) < _IN_FLIGHT:
            self._send(heapq.heappop(self._waiting))

    def _send(self, chunk: _Chunk) -> None:
        sync = self._link.new_sync()
        chunk.sent_at = clock.now()
        self._unconfirmed[sync.sync_id] = chunk
        self._link.send(chunk.packed(), sync)
