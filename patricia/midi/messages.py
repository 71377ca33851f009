"""Between MIDI messages and events."""

from collections.abc import Sequence

import mido

from patricia.score import smf
from patricia.singer.events import Control, Event, Move, NoteOff, NoteOn, Program

MOVE_CONTROLLERS = (102, 103, 104)
"""Line back, line forward and start again. The standard leaves these numbers undefined."""


class Interpreter:
    def __init__(self, move_controllers: Sequence[int] = MOVE_CONTROLLERS) -> None:
        self._moves = dict(zip(move_controllers, Move, strict=True))
        self._last_values: dict[int, int] = {}

    def event_of(self, data: Sequence[int]) -> Event | None:
        """None for clock, sysex and whatever else is not for a singer, and for bytes that are no message."""
        try:
            message = mido.Message.from_bytes(data)
        except (ValueError, IndexError):
            return None
        match message.type:
            case "note_on" if message.velocity:
                return NoteOn(message.note, message.velocity, message.channel)
            case "note_on" | "note_off":
                return NoteOff(message.note, message.channel)
            case "program_change":
                return Program(message.program)
            case "control_change" if message.control in self._moves:
                return self._moves[message.control] if self._is_press(message.control, message.value) else None
            case "control_change" | "pitchwheel" | "aftertouch" | "polytouch":
                return Control(data[0] & 0xF0, tuple(data[1:]), message.channel)
        return None

    def _is_press(self, control: int, value: int) -> bool:
        """A pedal sends a run of values for one press, and some buttons only ever send 127."""
        last, self._last_values[control] = self._last_values.get(control, 0), value
        return value >= 64 and (last < 64 or last == value == 127)


def message_of(event: NoteOn | NoteOff | Control, transpose: int = 0) -> mido.Message:
    if isinstance(event, Control):
        return mido.Message.from_bytes([event.kind | event.channel, *event.data])
    key = min(127, max(0, round(event.key) + transpose))
    kind, velocity = (smf.NOTE_ON, event.velocity) if isinstance(event, NoteOn) else (smf.NOTE_OFF, 0)
    return mido.Message.from_bytes([kind | event.channel, key, velocity])
