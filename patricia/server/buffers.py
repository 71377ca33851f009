"""Buffers allocated ahead of need, since waiting for one would delay a note by a period."""

from collections.abc import Sequence

from supriya.contexts.requests import AllocateBuffer, FreeBuffer, QueryBuffer

from patricia.errors import ServerError
from patricia.server.link import Link
from patricia.server.numbers import Numbers
from patricia.translation import tr

FRAMES = 48_017
"""Two seconds, which the longest sound fits. The odd number marks a buffer as one of ours."""

_KEPT = 16
_BATCH = 16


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
        raise ServerError(tr("The server at {name} has no free buffers. Free some of them.", name=self._link.name))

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
