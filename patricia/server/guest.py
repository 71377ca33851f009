"""Sharing a server with others: where the voice goes on it, and which node, buffer and bus numbers we use there.

The server's owner hands us supriya's objects, or plain numbers.
"""

import secrets
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass

from supriya import AddAction, BaseServer, Buffer, Bus, BusGroup, CalculationRate, Group, Synth
from supriya.contexts.allocators import BlockAllocator
from supriya.enums import BootStatus

from patricia.errors import InputError, ServerError, described
from patricia.server.link import LOOPBACK
from patricia.server.sampler import BUFFERS, NODE_SPAN, control_bus_of
from patricia.server.synthdefs import ROOM_BUS, STATE_CHANNELS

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
            raise ServerError("That supriya server has too few free buses. Free some, or boot it with more.")
        self._taken.append((allocator, number))
        return number


@dataclass(frozen=True)
class Placing:
    """The bus that we sing into, and where our group goes among the server's nodes."""

    out: int = 0
    is_mono: bool = False
    target: int = 0
    action: AddAction = AddAction.ADD_TO_TAIL
    host: BaseServer | None = None

    def numbers(self) -> Numbers:
        return GuestNumbers(self.host) if self.host else Numbers()


def address_of(server: object) -> str | None:
    if server is None or isinstance(server, str):
        return server
    if not isinstance(server, BaseServer):
        raise InputError(
            '`server` is a supriya Server, or text such as "127.0.0.1:57110", not {server}.', server=described(server)
        )
    if server.boot_status is not BootStatus.ONLINE:
        raise ServerError("That supriya server is not running. Call its `boot()` first.")
    host = server.options.ip_address
    return f"{LOOPBACK if host == '0.0.0.0' else host}:{server.options.port}"


def placing_of(server: object, out: object, target: object) -> Placing:
    host = server if isinstance(server, BaseServer) else None
    if out is None and target is None:
        return Placing(host=host)
    if server is None:
        raise InputError("`out` and `target` are on a server of your own. Give that too, as `server`.")
    for name, given in {"out": out, "target": target}.items():
        if host and isinstance(given, Bus | BusGroup | Group | Synth) and given.context is not host:
            raise InputError(
                "`{name}` belongs to another server. Make it on the one that you give as `server`.", name=name
            )
    is_bus = isinstance(out, Bus | BusGroup) and out.calculation_rate is CalculationRate.AUDIO
    if not (is_bus or out is None or _is_id(out)):
        raise InputError("`out` is an audio-rate Bus or BusGroup, or a bus's number, not {out}.", out=described(out))
    if not (isinstance(target, Group | Synth) or target is None or _is_id(target)):
        raise InputError(
            "`target` is a Group, a Synth to go before, or a group's number, not {target}.", target=described(target)
        )
    is_mono = isinstance(out, Bus) or (isinstance(out, BusGroup) and out.count == 1)
    # At the head, it is heard by every effect that is there already.
    action = AddAction.ADD_BEFORE if isinstance(target, Synth) else AddAction.ADD_TO_HEAD
    return Placing(_id_of(out), is_mono, _id_of(target), action, host)


def _is_id(given: object) -> bool:
    return isinstance(given, int) and not isinstance(given, bool) and 0 <= given < 2**31


def _id_of(given: object) -> int:
    return given.id_ if isinstance(given, Bus | BusGroup | Group | Synth) else given if isinstance(given, int) else 0
