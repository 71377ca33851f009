"""The node, buffer and bus numbers that we use on a server which others may be using too."""

import secrets
from collections.abc import Collection, Iterator
from contextlib import suppress

from supriya import BaseServer, Buffer, Bus, CalculationRate
from supriya.contexts.allocators import BlockAllocator

from patricia.errors import ServerError
from patricia.server.sampler import BUFFERS, NODE_SPAN, control_bus_of
from patricia.server.synthdefs import ROOM_BUS, STATE_CHANNELS
from patricia.translation import tr

_MIX_BUS = 1022
_LOOKED_AT, _RESERVED = 64, 16
"""Buffers at a time."""


class Numbers:
    """Where the other clients cannot be asked. They count up from the bottom, so ours are at the top."""

    def __init__(self) -> None:
        self.group = 2**30 + NODE_SPAN * secrets.randbelow(2**30 // NODE_SPAN)  # unlikely to meet another of our own
        self.mix_bus, self.room_bus = _MIX_BUS, ROOM_BUS

    def buffers(self, owned: Collection[int]) -> Iterator[list[int]]:
        """Batches of further numbers, which we may take if the server has nothing in them."""
        numbers = [number for number in reversed(range(BUFFERS)) if number not in owned]
        return (numbers[start : start + _LOOKED_AT] for start in range(0, len(numbers), _LOOKED_AT))

    def control_bus_of(self, buffer: int) -> int:
        return control_bus_of(buffer)

    def give_back(self) -> None:
        pass


class GuestNumbers(Numbers):
    """Taken from a supriya server's own allocators, so that it never hands them out again while we have them.

    supriya has no public way to reserve a number without sending a request from its own socket, in its own time.
    """

    def __init__(self, server: BaseServer) -> None:
        self._buffers = server._get_allocator(Buffer)
        self._controls = server._get_allocator(Bus, CalculationRate.CONTROL)
        self._taken: list[tuple[BlockAllocator, int]] = []
        self._control_buses: dict[int, int] = {}
        self.group = server._node_id_allocator.allocate(NODE_SPAN)
        self.mix_bus = self._take(server._get_allocator(Bus, CalculationRate.AUDIO), 3)
        self.room_bus = self.mix_bus + 2

    def buffers(self, owned: Collection[int]) -> Iterator[list[int]]:
        spare = [number for number in self._control_buses if number not in owned]
        yield from (spare[start : start + _LOOKED_AT] for start in range(0, len(spare), _LOOKED_AT))
        while batch := self._reserve():
            yield batch

    def control_bus_of(self, buffer: int) -> int:
        return self._control_buses[buffer]

    def give_back(self) -> None:
        while self._taken:
            allocator, number = self._taken.pop()
            allocator.free(number)

    def _reserve(self) -> list[int]:
        batch: list[int] = []
        with suppress(ServerError):
            while len(batch) < _RESERVED:
                buffer = self._take(self._buffers, 1)
                self._control_buses[buffer] = self._take(self._controls, STATE_CHANNELS)
                batch.append(buffer)
        return batch

    def _take(self, allocator: object, count: int) -> int:
        assert isinstance(allocator, BlockAllocator)
        if (number := allocator.allocate(count)) is None:
            raise ServerError(tr("That supriya server has too few free buses. Free some, or boot it with more."))
        self._taken.append((allocator, number))
        return number
