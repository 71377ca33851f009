"""Sound in, events out, for a file and for live play alike."""

import math
from collections.abc import Collection
from typing import NamedTuple

from patricia.io.audio import Samples
from patricia.midi import status
from patricia.midi.controllers import DATA, DATA_FINE, RPN, RPN_FINE, SWELL
from patricia.midi.events import Control, Event, NoteOff, NoteOn, Played
from patricia.pitch import hertz_to_key
from patricia.tracking.notes import NoteFinder
from patricia.tracking.options import Scale, TrackOptions
from patricia.tracking.readings import PitchReader, PitchReading
from patricia.tracking.theremin import SOFTEST_VELOCITY, load_calibration, sensor_velocity

BEND_RANGE = 2

_FULL_DECIBELS = -12
_USUAL_VELOCITY = 100
_CONTROL_SECONDS = 0.009
"""Between two bends, which leaves room for notes on a MIDI cable."""
_LEAST_BEND = 0.01


class Tracked(NamedTuple):
    """An event that was heard in the sound."""

    time: float
    """When it was decided, in seconds of sound."""
    event: Played
    lateness: float = 0.0
    """How long before that a note's sound began."""


class TunerState(NamedTuple):
    """What a tuner would show of the audio input at one moment, no finer than a display shows it."""

    key: int | None
    """The key that sounds, or else the one that would."""
    cents: int
    is_sounding: bool
    decibels: int


class Tracker:
    """Turns samples, and a trigger's messages, into the events of a keyboard."""

    def __init__(self, options: TrackOptions) -> None:
        self.reading = PitchReading(0.0, 0.0, 1.0, -140.0)
        self.key: int | None = None
        """The one that sounds."""
        self._options, self._scale = options, options.scale or Scale()
        self._calibration = load_calibration() if options.air else None
        self._finder = NoteFinder(self._scale.nearest, options.gate)
        self._reader: PitchReader | None = None
        self._rate = self._controlled_at = self._bend = 0.0
        self._count, self._swell = 0, 127
        self._is_triggered, self._velocity = options.trigger is None, _USUAL_VELOCITY
        self._keys_down: set[float] = set()
        self._bends = options.bend and not options.scale
        self._pressed_at = 0.0

    @property
    def pitch(self) -> float | None:
        """The latest pitch as a fractional key, whether or not a note sounds."""
        return self._finder.pitch

    def tuner_state(self) -> TunerState:
        key, pitch = self.key, self.pitch
        if key is None and pitch is not None:
            key = self._scale.nearest(pitch)
        cents = 0 if key is None or pitch is None else 2 * round(50 * (pitch - key))
        return TunerState(key, cents, self.key is not None, max(-99, 3 * round(self.reading.decibels / 3)))

    def opening(self) -> list[Control]:
        """What a synthesizer must be told first: the bend's range."""
        settings = ((RPN, 0), (RPN_FINE, 0), (DATA, BEND_RANGE), (DATA_FINE, 0), (RPN, 127), (RPN_FINE, 127))
        return [Control(status.CONTROL, setting) for setting in settings if self._bends]

    def expect(self, keys: Collection[int]) -> None:
        """Favour these keys, in any octave, for the next note alone: a score has them next."""
        self._finder.expect(keys)

    def hear(self, samples: Samples, sample_rate: float) -> list[Tracked]:
        if not self._reader or sample_rate != self._rate:
            self._reader, self._rate, self._controlled_at = PitchReader(sample_rate), sample_rate, 0.0
        tracked: list[Tracked] = []
        for reading in self._reader.read(samples):
            self.reading = reading
            self._finder.hear(reading, self._pitch_of(reading.hertz))
            tracked += self._changes()
        return tracked

    def takes(self, event: Event) -> bool:
        """Take an event if it is the trigger's or the velocity's, and return whether it was."""
        trigger, velocity = self._options.trigger, self._options.velocity
        force = velocity.value_in(event) if velocity else None
        if force is not None and not isinstance(event, NoteOff):
            self._velocity = sensor_velocity(force * 4095 / 127) if self._options.sensor_curve else max(force, 1)
        press = trigger.value_in(event) if trigger else None
        if press is not None:
            if isinstance(event, NoteOn | NoteOff):
                (self._keys_down.add if press else self._keys_down.discard)(event.key)
                self._trigger(bool(self._keys_down), again=press > 0)
            else:
                self._trigger(press >= (64 if isinstance(event, Control) and event.kind == status.CONTROL else 1))
        return force is not None or press is not None

    def let_go(self) -> None:
        """Release the trigger, since its device has gone."""
        self._keys_down.clear()
        self._is_triggered = self._options.trigger is None

    def finish(self) -> list[Tracked]:
        """End the note and leave the synthesizer as it was found, since the sound has stopped coming."""
        events: list[Played] = [NoteOff(self.key)] if self.key is not None else []
        events += [_wheel(0.0)] if self._bend else []
        events += [Control(status.CONTROL, (SWELL, 127))] if self._swell != 127 else []
        self.key, self._bend, self._swell = None, 0.0, 127
        self._finder = NoteFinder(self._scale.nearest, self._options.gate)
        return [Tracked(self.reading.time, event) for event in events]

    def _pitch_of(self, hertz: float) -> float | None:
        if not hertz:
            return None
        air = self._options.air
        return self._calibration.key(hertz, air) if self._calibration and air else hertz_to_key(hertz)

    def _trigger(self, is_down: bool, again: bool = False) -> None:
        if is_down and (again or not self._is_triggered):
            self._finder.commit()
            self._pressed_at = self.reading.time
        self._is_triggered = is_down

    def _changes(self) -> list[Tracked]:
        now, finder = self.reading.time, self._finder
        key = finder.key if self._is_triggered else None
        if key == self.key and (key is None or finder.count == self._count):
            is_due = key is not None and now - self._controlled_at >= _CONTROL_SECONDS
            return self._controls() if is_due else []
        tracked = [Tracked(now, NoteOff(self.key))] if self.key is not None else []
        self.key, self._count = key, finder.count
        if key is not None:
            options = self._options
            velocity = self._velocity if options.velocity or options.swell else max(SOFTEST_VELOCITY, self._level())
            lateness = max(0.0, now - max(finder.began, self._pressed_at))
            tracked += [*self._controls(), Tracked(now, NoteOn(key, velocity), lateness)]
        return tracked

    def _controls(self) -> list[Tracked]:
        now = self._controlled_at = self.reading.time
        tracked = []
        bend = self.pitch - self.key if self._bends and self.pitch is not None and self.key is not None else self._bend
        if abs(bend) <= BEND_RANGE and abs(bend - self._bend) >= _LEAST_BEND:
            self._bend = bend
            tracked.append(Tracked(now, _wheel(bend)))
        if self._options.swell and self._level() != self._swell:
            self._swell = self._level()
            tracked.append(Tracked(now, Control(status.CONTROL, (SWELL, self._swell))))
        return tracked

    def _level(self) -> int:
        """The MIDI value that is as much under full as the sound is."""
        return min(127, round(127 * math.pow(10, (self.reading.decibels - _FULL_DECIBELS) / 40)))


def _wheel(semitones: float) -> Control:
    value = min(16383, 8192 + round(8192 * semitones / BEND_RANGE))
    return Control(status.WHEEL, (value & 127, value >> 7))
