"""How a pitch becomes notes, and reading those choices from words."""

import math
import re
from dataclasses import dataclass

from patricia.errors import InputError, excerpt
from patricia.io.files import unaccented
from patricia.midi import status
from patricia.midi.controllers import ALL_SOUND_OFF, SUSTAIN
from patricia.midi.events import Control, Event, NoteOff, NoteOn
from patricia.pitch import name_to_key

DEFAULT_GATE = -66.0

_MODES = {
    **dict.fromkeys(("major", "maior"), (0, 2, 4, 5, 7, 9, 11)),
    **dict.fromkeys(("minor", "menor"), (0, 2, 3, 5, 7, 8, 10)),
    **dict.fromkeys(("pentatonic", "pentatonica"), (0, 2, 4, 7, 9)),
}


@dataclass(frozen=True)
class Scale:
    """The keys that a pitch may be rounded to."""

    steps: frozenset[int] = frozenset(range(12))
    """Semitones above C."""

    def nearest(self, pitch: float) -> int:
        key = round(pitch)
        if key % 12 in self.steps:
            return key
        return min((k for k in range(key - 6, key + 7) if k % 12 in self.steps), key=lambda k: abs(k - pitch))


@dataclass(frozen=True)
class Controller:
    """Something on a MIDI device: a controller's number, or `key` or `pressure`."""

    name: int | str

    def value_in(self, event: Event) -> int | None:
        """The value that an event gives this controller. None for an event that is not its own."""
        match event:
            case NoteOn() if self.name == "key":
                return event.velocity
            case NoteOff() if self.name == "key":
                return 0
            case Control(kind=status.PRESSURE | status.KEY_PRESSURE) if self.name == "pressure":
                return event.data[-1]
            case Control(kind=status.CONTROL) if self.name == event.data[0]:
                return event.data[1]
        return None


@dataclass(frozen=True)
class TrackOptions:
    """The player's choices of how a pitch becomes notes."""

    gate: float = DEFAULT_GATE
    scale: Scale | None = None
    air: int | None = None
    """The octaves over which to space keys evenly in the air. Without it, true pitch."""
    bend: bool = True
    trigger: Controller | None = None
    velocity: Controller | None = None
    """Without it, the level."""
    swell: bool = False
    """The level goes to the expression controller all through a note."""
    sensor_curve: bool = False

    def __post_init__(self) -> None:
        if not (math.isfinite(self.gate) and -120 <= self.gate <= 0):
            raise InputError("--gate takes decibels from -120 to 0, such as -50, not {gate:g}.", gate=self.gate)
        if self.sensor_curve and not self.velocity:
            raise InputError("--sensor-curve shapes a controller's values. Name one, as in --velocity pressure.")

    @property
    def needs_midi(self) -> bool:
        return bool(self.trigger or self.velocity)


def parse_scale(text: str) -> Scale:
    *names, last = re.split(r"[\s,]+", text.strip())
    mode = _MODES.get(unaccented(last)) if len(names) == 1 else None
    keys = [name_to_key(name) for name in (names if mode else [*names, last])]
    if None in keys or (len(keys) < 2 and not mode):
        raise InputError(
            "{text} is not a scale. Write as in 'D major', 'lá menor', 'G pentatonic' or 'C Eb F G Bb'.",
            text=excerpt(text),
        )
    return Scale(frozenset((key + step) % 12 for key in keys if key is not None for step in mode or (0,)))


def parse_controller(text: str) -> Controller:
    name = text.strip().lower()
    if name in ("key", "pressure", "pedal"):
        return Controller(SUSTAIN if name == "pedal" else name)
    number = re.fullmatch(r"(?:cc ?)?([0-9]{1,3})", name)
    if number and int(number[1]) < ALL_SOUND_OFF:
        return Controller(int(number[1]))
    raise InputError(
        "{text} is not a MIDI control. Use pedal, key, pressure, or a number from 0 to 119.", text=excerpt(text)
    )
