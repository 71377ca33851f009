"""A datagram as OSC messages, each with its bundle's time."""

from collections.abc import Iterator
from typing import NamedTuple

from pythonosc import osc_message
from pythonosc.parsing import osc_types

from patricia.errors import InputError, excerpt

MOST_BYTES = 16_384

_BUNDLE = b"#bundle\0"
_DEEPEST = 8
_TYPES = frozenset(",ihfds")


class TimedMessage(NamedTuple):
    """An OSC message, with the time of the bundle that it came in."""

    time: float | None
    """By the calendar. None for at once."""
    address: str
    arguments: list[float | str]


def messages_in(datagram: bytes) -> list[TimedMessage]:
    if len(datagram) > MOST_BYTES:
        raise InputError(
            "a packet of {count:,} bytes was ignored. The limit is {most:,}.", count=len(datagram), most=MOST_BYTES
        )
    try:
        return list(_unpacked(datagram, None, 0))
    except UnicodeError:
        raise InputError("a message whose text is not UTF-8 was ignored. Send it as UTF-8.") from None
    except (osc_types.ParseError, osc_message.ParseError):
        raise InputError("a packet that is not valid OSC was ignored. Check the program that sends it.") from None


def _unpacked(data: bytes, time: float | None, depth: int) -> Iterator[TimedMessage]:
    """The library's own reader of bundles never returns from one with a negative size."""
    if not data.startswith(_BUNDLE):
        yield _message(data, time)
        return
    stamp, index = osc_types.get_date(data, len(_BUNDLE))
    while index < len(data):
        size, index = osc_types.get_int(data, index)
        if not 0 < size <= len(data) - index or depth >= _DEEPEST:
            raise osc_types.ParseError
        yield from _unpacked(data[index : index + size], time if stamp == osc_types.IMMEDIATELY else stamp, depth + 1)
        index += size


def _message(data: bytes, time: float | None) -> TimedMessage:
    if not osc_message.OscMessage.dgram_is_message(data):
        raise osc_types.ParseError
    address, index = osc_types.get_string(data, 0)
    if index < len(data) and not _TYPES.issuperset(osc_types.get_string(data, index)[0]):
        raise InputError(
            "{address} was ignored, since it holds something besides text and numbers.", address=excerpt(address)
        )
    return TimedMessage(time, address, osc_message.OscMessage(data).params)
