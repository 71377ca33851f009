"""Expression, and the MIDI controllers that set it, in a file and on a keyboard alike."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from patricia.midi import controllers as cc
from patricia.midi import status

BEND_RANGE, _FINE_TUNING, _COARSE_TUNING = (0, 0), (0, 1), (0, 2)
_STEPS = {BEND_RANGE: (100, 1), _FINE_TUNING: (128, 1), _COARSE_TUNING: (128, 128)}
"""Where the fine byte carries, and what one press of "data up" adds to it (RP-018)."""
WIDEST_BEND = 48.0
WIDEST_VIBRATO_CENTS = 80
"""What the modulation wheel adds at its top."""
_FAINTEST = 0.01

# What "reset all controllers" restores. The standard has it leave volume, pan, tone and tuning alone.
_RESET = {cc.MODULATION: 0, cc.BREATH: 127, cc.SWELL: 127, cc.PORTAMENTO: 0, cc.RPN: 127, cc.RPN_FINE: 127}
_RESET |= dict.fromkeys(cc.PEDALS, 0)


@dataclass(frozen=True)
class Expression:
    """How a note is shaded while it sounds."""

    bend: float = 0.0
    """Semitones, tuning included."""
    vibrato: float = 0.0
    """From 0 to 1, on top of the voice's own."""
    loudness: float = 1.0
    pan: float = 0.0
    brightness: float = 0.0
    """Decibels."""
    glide: float = 0.0
    """Seconds of portamento between joined notes."""
    effort: float = 1.0
    """That factor of the loudness which comes from how hard it is sung, and not from a volume knob."""
    tract: float = 1.0
    """Times as long."""
    breath: float = 0.0
    """Decibels."""
    room: float | None = None
    """Times the usual amount of reverberation. None until it is set."""
    own_vibrato: float = 1.0
    """Times the usual depth of the voice's own vibrato."""

    def under(self, master: "Expression") -> "Expression":
        """As it is with another set of controllers over it."""
        if master == _UNTOUCHED:
            return self
        return Expression(
            bend=min(WIDEST_BEND, max(-WIDEST_BEND, master.bend + self.bend)),
            vibrato=max(master.vibrato, self.vibrato),
            loudness=master.loudness * self.loudness,
            pan=min(1.0, max(-1.0, master.pan + self.pan)),
            brightness=master.brightness + self.brightness,
            glide=master.glide or self.glide,
            effort=master.effort * self.effort,
            tract=master.tract * self.tract,
            breath=master.breath + self.breath,
            room=self.room if master.room is None else master.room,
            own_vibrato=master.own_vibrato * self.own_vibrato,
        )


_UNTOUCHED = Expression()


def gain_of(value: float) -> float:
    """The amplitude for a velocity or a volume: 40·log10(value/127) dB."""
    return (value / 127) ** 2


def pressed(pressure: int) -> Expression:
    """What one key's own pressure does to its note."""
    return Expression(vibrato=pressure / 127)


def velocity_of(gain: float) -> int:
    """The nearest that has this gain."""
    return min(127, max(1, round(127 * math.sqrt(gain))))


class Controllers:
    """The state of one MIDI channel."""

    def __init__(self) -> None:
        self._values = {**_RESET, cc.VOLUME: 127, cc.PORTAMENTO_TIME: 40}
        self._values |= dict.fromkeys((cc.PAN, cc.BRIGHTNESS, cc.TRACT, cc.BREATHINESS, cc.VIBRATO_DEPTH), 64)
        self._registered = {BEND_RANGE: [2, 0], _FINE_TUNING: [64, 0], _COARSE_TUNING: [64, 0]}
        self.wheel = 0
        """From -8192 to 8191."""
        self.pressure = 0

    @property
    def parameter(self) -> tuple[int, int]:
        """The registered parameter that data now goes to."""
        return self._values[cc.RPN], self._values[cc.RPN_FINE]

    @property
    def bend_range(self) -> tuple[int, ...]:
        """Semitones and cents."""
        return tuple(self._registered[BEND_RANGE])

    @bend_range.setter
    def bend_range(self, bend_range: tuple[int, ...]) -> None:
        self._registered[BEND_RANGE] = list(bend_range)

    @property
    def muted_by(self) -> int | None:
        """The lowest of the controllers for loudness, if together they leave next to nothing."""
        lowest = min((cc.VOLUME, cc.SWELL, cc.BREATH), key=self._values.__getitem__)
        return lowest if self.expression.loudness < _FAINTEST else None

    def is_on(self, pedal: int) -> bool:
        return self._values[pedal] >= cc.PEDAL_DOWN

    def take(self, kind: int, data: Sequence[int]) -> bool:
        """Apply a channel message, and say whether it was one for the controllers. A key's pressure is not."""
        if kind == status.CONTROL:
            self.set(data[0], data[1])
        elif kind == status.WHEEL:
            self.wheel = (data[1] << 7 | data[0]) - 8192
        elif kind == status.PRESSURE:
            self.pressure = data[0]
        else:
            return False
        return True

    def set(self, number: int, value: int) -> None:
        chosen = self.parameter
        parameter = self._registered.get(chosen)
        if number == cc.RESET_CONTROLLERS:
            self._values |= _RESET
            self.wheel = self.pressure = 0
        elif number in (cc.NRPN, cc.NRPN_FINE):
            self._values |= {cc.RPN: 127, cc.RPN_FINE: 127}  # the data that follows is for someone else
        elif parameter and number == cc.DATA:
            parameter[:] = value, 0
        elif parameter and number == cc.DATA_FINE:
            parameter[1] = value
        elif parameter and number in (cc.DATA_UP, cc.DATA_DOWN):
            carry, step = _STEPS[chosen]
            total = parameter[0] * carry + parameter[1] + (step if number == cc.DATA_UP else -step)
            parameter[:] = divmod(min(128 * carry - 1, max(0, total)), carry)
        else:
            self._values[number] = value

    @property
    def expression(self) -> Expression:
        values = self._values
        (semitones, cents), (fine, finer), (coarse, _) = self._registered.values()
        bend = (semitones + cents / 100) * self.wheel / (8191 if self.wheel > 0 else 8192)
        bend += (fine * 128 + finer - 8192) / 8192 + coarse - 64
        effort = gain_of(values[cc.SWELL]) * gain_of(values[cc.BREATH])
        return Expression(
            bend=min(WIDEST_BEND, max(-WIDEST_BEND, bend)),
            vibrato=max(values[cc.MODULATION], self.pressure) / 127,
            loudness=gain_of(values[cc.VOLUME]) * effort,
            pan=max(-1.0, (values[cc.PAN] - 64) / 63),
            brightness=12 * (values[cc.BRIGHTNESS] - 64) / 64,
            glide=0.08 + 0.52 * values[cc.PORTAMENTO_TIME] / 127 if self.is_on(cc.PORTAMENTO) else 0.0,
            effort=effort,
            tract=1.25 ** ((values[cc.TRACT] - 64) / 64),
            breath=18 * (values[cc.BREATHINESS] - 64) / 64,
            room=values[cc.ROOM] / 64 if cc.ROOM in values else None,
            own_vibrato=values[cc.VIBRATO_DEPTH] / 64,
        )
