"""The events in messages that belong to no channel: a sequencer's transport, MIDI Machine Control, and resets."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from patricia.midi import status
from patricia.midi.events import Event, Locate, Playback, Reset, SongPosition

_ONE_BYTE: dict[int, list[Event]] = {
    status.TICK: [Playback.TICK],
    status.START: [SongPosition(0), Playback.CONTINUE],
    status.CONTINUE: [Playback.CONTINUE],
    status.STOP: [Playback.STOP],
    status.SYSTEM_RESET: [Reset()],
}
_SYSTEM_ON = re.compile(
    rb"""
    \x7e . \x09 [\x01\x03]                      # General MIDI 1 or 2
    | \x41 . \x42 \x12 [\x40\x00] \x00 \x7f [\x00\x01] .  # Roland GS: its reset, or its choice of mode
    | \x43 [\x10-\x1f] \x4c \x00 \x00 [\x7e\x7f] \x00     # Yamaha XG: System On, or All Parameter Reset
    """,
    re.VERBOSE | re.DOTALL,
)

_REAL_TIME, _MACHINE_COMMAND = 0x7F, 0x06
_STOP, _PLAY, _DEFERRED_PLAY, _PAUSE, _LOCATE = 0x01, 0x02, 0x03, 0x09, 0x44
_PLAYBACK = {_STOP: Playback.STOP, _PAUSE: Playback.STOP, _PLAY: Playback.PLAY, _DEFERRED_PLAY: Playback.PLAY}
_COMMANDS_WITH_DATA = range(0x40, 0x78)
_TARGET = 0x01

_DROP_FRAME = 30_000 / 1001
_FRAME_RATES = (24, 25, _DROP_FRAME, 30)
_RATE_SHIFT, _SIXTY_MASK, _FRAME_MASK = 5, 0x3F, 0x1F
_IS_NEGATIVE, _ENDS_IN_STATUS = 0x40, 0x20
"""Flags in a time's byte of frames."""
_SUBFRAMES = 100


def system_events(data: Sequence[int]) -> list[Event]:
    """The events that a message means. Every device id is answered, since Patricia has none of its own."""
    match list(data):
        case [only]:
            return list(_ONE_BYTE.get(only, ()))
        case [status.SONG_POSITION, low, high] if max(low, high) < 128:
            return [SongPosition(high << 7 | low)]
        case [status.SYSEX, *body, status.END_OF_SYSEX] if len(body) > 3 and max(body) < 128:
            if (body[0], body[2]) == (_REAL_TIME, _MACHINE_COMMAND):
                return list(_machine_events(body[3:]))
            return [Reset()] if _SYSTEM_ON.fullmatch(bytes(body)) else []
    return []


def _machine_events(commands: Sequence[int]) -> Iterator[Event]:
    """One message may hold several commands. One with data gives their count first."""
    stream = iter(commands)
    for command in stream:
        count = next(stream, 0) if command in _COMMANDS_WITH_DATA else 0
        data = list(islice(stream, count))
        if command in _PLAYBACK:
            yield _PLAYBACK[command]
        elif command == _LOCATE and len(data) >= 5 and data[0] == _TARGET:
            yield Locate(_seconds_of(*data[1:6]))


def _seconds_of(hours: int, minutes: int, seconds: int, frames: int, subframes: int = 0) -> float:
    """A SMPTE time, from the start of its hour: a DAW may start its song on any, and most often on the first."""
    if frames & _IS_NEGATIVE:
        return 0.0
    rate = _FRAME_RATES[hours >> _RATE_SHIFT]
    minutes, seconds = minutes & _SIXTY_MASK, seconds & _SIXTY_MASK
    count = (60 * minutes + seconds) * round(rate) + (frames & _FRAME_MASK)
    if rate == _DROP_FRAME:
        count -= 2 * (minutes - minutes // 10)  # each minute but the tenth skips two numbers
    fraction = 0.0 if frames & _ENDS_IN_STATUS else subframes / _SUBFRAMES
    return (count + fraction) / rate
