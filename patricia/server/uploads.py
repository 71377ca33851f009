"""Sending samples to a server's buffers, over the socket, so that it need share no files with us."""

import heapq
import struct
from dataclasses import dataclass, field

from patricia.io import clock
from patricia.server.link import Link
from patricia.voice.frames import Floats

_CHUNK_SAMPLES = 1600  # with its tags, under the 9,216 bytes that macOS allows a datagram
_IN_FLIGHT = 8  # what the server's socket is sure to hold
_RESEND_SECONDS = 0.2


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
