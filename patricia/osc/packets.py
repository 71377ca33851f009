"""A datagram as OSC messages, each with its bundle's time."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from pythonosc.parsing import osc_types

from patricia.errors import InputError, excerpt

MOST_BYTES = 16_384

_BUNDLE = b"#bundle\0"
_DEEPEST = 8
_WORD_BYTES = 4


def _character(data: bytes, index: int) -> tuple[str, int]:
    code, index = osc_types.get_int(data, index)
    if not 0 <= code < 128:
        raise UnicodeError
    return chr(code), index


_READERS: dict[str, Callable[[bytes, int], tuple[Any, int]]] = {
    "i": osc_types.get_int,
    "h": osc_types.get_int64,
    "f": osc_types.get_float,
    "d": osc_types.get_double,
    "s": osc_types.get_string,
    "S": osc_types.get_string,
    "c": _character,
}
_UNUSABLE_BYTES = {"t": 8, "r": 4, "m": 4, "b": 4, "T": 0, "F": 0, "N": 0, "I": 0}
"""The other types of OSC 1.0 and 1.1, which no address takes, with their sizes. A blob's is that of its own size."""
_ARRAY_TAGS = "[]"


class TimedMessage(NamedTuple):
    """An OSC message, with the time of the bundle that it came in."""

    time: float | None
    """By the calendar. None for at once."""
    address: str
    arguments: list[float | str]


def messages_in(datagram: bytes, complain: Callable[[str], None] = lambda complaint: None) -> list[TimedMessage]:
    """The messages in order. One that cannot be used is left out by itself, with a complaint."""
    if len(datagram) > MOST_BYTES:
        raise InputError(
            "a packet of {count:,} bytes was ignored. The limit is {most:,}.", count=len(datagram), most=MOST_BYTES
        )
    try:
        elements = list(_elements(datagram, None, 0))
    except osc_types.ParseError:
        raise _not_osc() from None
    messages = []
    for time, data in elements:
        try:
            messages.append(_message(data, time))
        except InputError as error:
            complain(str(error))
    return messages


def _elements(data: bytes, time: float | None, depth: int) -> Iterator[tuple[float | None, bytes]]:
    """Each message's time and bytes. The library's own reader never returns from a bundle with a negative size."""
    if not data.startswith(_BUNDLE):
        yield time, data
        return
    stamp, index = osc_types.get_date(data, len(_BUNDLE))
    while index < len(data):
        size, index = osc_types.get_int(data, index)
        if not 0 < size <= len(data) - index or depth >= _DEEPEST:
            raise osc_types.ParseError
        yield from _elements(data[index : index + size], time if stamp == osc_types.IMMEDIATELY else stamp, depth + 1)
        index += size


def _message(data: bytes, time: float | None) -> TimedMessage:
    if not data.startswith(b"/"):
        raise _not_osc()
    try:
        address, index = osc_types.get_string(data, 0)
        tags, index = osc_types.get_string(data, index) if index < len(data) else ("", index)
        arguments = _arguments(tags.removeprefix(","), data, index)
    except UnicodeError:
        raise InputError("a message whose text is not UTF-8 was ignored. Send it as UTF-8.") from None
    except osc_types.ParseError:
        raise _not_osc() from None
    if arguments is None:
        raise InputError(
            "{address} was ignored, since it holds something besides text and numbers.", address=excerpt(address)
        )
    return TimedMessage(time, address, arguments)


def _arguments(tags: str, data: bytes, index: int) -> list[float | str] | None:
    """None if one is neither text nor a number. An array's items count as arguments."""
    arguments, is_usable = [], True
    for tag in tags:
        if tag in _READERS:
            value, index = _READERS[tag](data, index)
            arguments.append(value)
        elif tag in _UNUSABLE_BYTES:
            index, is_usable = _skipped(tag, data, index), False
        elif tag not in _ARRAY_TAGS:
            return None  # its size is unknown, so nothing after it can be read
    return arguments if is_usable else None


def _skipped(tag: str, data: bytes, index: int) -> int:
    """The index after a value that is of no use."""
    blob_bytes = osc_types.get_int(data, index)[0] if tag == "b" else 0
    end = index + _UNUSABLE_BYTES[tag] + blob_bytes
    if blob_bytes < 0 or end > len(data):
        raise osc_types.ParseError
    return end + -end % _WORD_BYTES


def _not_osc() -> InputError:
    return InputError("a packet that is not valid OSC was ignored. Check the program that sends it.")
