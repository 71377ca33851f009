"""Between MIDI messages and events."""

from collections.abc import Sequence

import mido

from patricia.midi import status
from patricia.midi.events import Control, Event, Move, NoteOff, NoteOn, Played, Program, RepeatLine

MOVE_CONTROLLERS = (102, 103, 104, 105, 106, 107)
"""For each `Move` in turn, then for repeating a line. The standard leaves these numbers undefined."""


class Interpreter:
    """Turns a keyboard's messages into events, among them the controllers that move the lyric."""

    def __init__(self, move_controllers: Sequence[int] = MOVE_CONTROLLERS) -> None:
        """Moves that `move_controllers` does not reach keep their usual numbers, where those are free."""
        meanings = [*Move, None]
        self._moves = dict(zip(MOVE_CONTROLLERS, meanings, strict=True))
        for usual in MOVE_CONTROLLERS[: len(move_controllers)]:
            del self._moves[usual]
        self._moves.update(zip(move_controllers, meanings, strict=False))
        self._last_values: dict[int, int] = {}

    def event_of(self, data: Sequence[int]) -> Event | None:
        """The event that a channel's message means. None for any other, and for bytes that are no message."""
        played = played_of(data)
        if isinstance(played, Control) and played.kind == status.CONTROL and played.data[0] in self._moves:
            number, value = played.data
            move = self._moves[number]
            if move:
                return move if self._is_press(number, value) else None
            return RepeatLine(value >= 64)
        if len(data) == 2 and data[0] & 0xF0 == status.PROGRAM and data[1] < 128:
            return Program(data[1], data[0] & 0x0F)
        return played

    def _is_press(self, control: int, value: int) -> bool:
        """A pedal sends a run of values for one press, and some buttons only ever send 127."""
        last, self._last_values[control] = self._last_values.get(control, 0), value
        return value >= 64 and (last < 64 or last == value == 127)


def played_of(data: Sequence[int]) -> Played | None:
    """A key or a controller, whatever it may be set to mean. None for any other message."""
    try:
        message = mido.Message.from_bytes(data)
    except (ValueError, IndexError):
        return None
    match message.type:
        case "note_on" if message.velocity:
            return NoteOn(message.note, message.velocity, message.channel)
        case "note_on" | "note_off":
            return NoteOff(message.note, message.channel)
        case "control_change" | "pitchwheel" | "aftertouch" | "polytouch":
            return Control(data[0] & 0xF0, tuple(data[1:]), message.channel)
    return None


def message_of(event: Played, transpose: int = 0) -> mido.Message:
    if isinstance(event, Control):
        return mido.Message.from_bytes([event.kind | event.channel, *event.data])
    key = min(127, max(0, round(event.key) + transpose))
    kind, velocity = (status.NOTE_ON, event.velocity) if isinstance(event, NoteOn) else (status.NOTE_OFF, 0)
    return mido.Message.from_bytes([kind | event.channel, key, velocity])
