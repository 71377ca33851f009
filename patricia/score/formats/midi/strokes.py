"""One channel's keys in a MIDI file: how long each sounds under the pedals, and how it is pressed meanwhile."""

from collections import defaultdict, deque
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain

from patricia.midi import smf, status
from patricia.midi.controllers import ALL_SOUND_OFF, ENDS_ALL_NOTES, RESET_CONTROLLERS, SOSTENUTO, SUSTAIN
from patricia.score.expression import Controllers, pressed
from patricia.score.formats.midi.timeline import is_system_on
from patricia.score.model import Changes


@dataclass(eq=False)
class Stroke:
    """One press of a key. Times are in ticks."""

    tick: int
    key: int
    velocity: int
    end: int | None = None
    """As it is sung. A singer has one voice, so the sustain pedal holds a note only until the next."""
    damped: int | None = None
    """As it is played: the sustain pedal holds it until its key is struck again."""
    pressures: dict[int, int] = field(default_factory=dict)
    """The key's own pressure, from each tick on."""

    def expression_until(self, end: int) -> Changes:
        """Its pressure as a note's own expression."""
        if not any(self.pressures.values()):
            return ()
        pressures = {self.tick: 0} | self.pressures
        length = end - self.tick
        return tuple(((tick - self.tick) / length, pressed(value)) for tick, value in pressures.items() if tick < end)


def strokes_in(events: Iterable[smf.TrackEvent]) -> tuple[list[Stroke], int]:
    """The strokes in order, and how many of their keys never came up."""
    keys = _Keys()
    for event in events:
        keys.take(event)
    return keys.strokes, len(keys.down)


class _Keys:
    def __init__(self) -> None:
        self.strokes: list[Stroke] = []
        self._down: defaultdict[int, deque[Stroke]] = defaultdict(deque)
        self._let_go: list[Stroke] = []
        """Those that end unless a pedal holds them."""
        self._ringing: defaultdict[int, list[Stroke]] = defaultdict(list)
        """The same for an instrument, by their keys."""
        self._caught: dict[int, Stroke] = {}
        """For each key that the sostenuto pedal holds, its latest stroke."""
        self._controllers = Controllers()

    @property
    def down(self) -> list[Stroke]:
        return list(chain(*self._down.values()))

    def take(self, event: smf.TrackEvent) -> None:
        tick, kind, _, data = event
        is_struck = kind == status.NOTE_ON and data[1]
        if is_struck:
            self._strike(Stroke(tick, data[0], data[1]))
        elif kind in (status.NOTE_ON, status.NOTE_OFF) and self._down[data[0]]:
            # The oldest ends first, so repeated notes that overlap by a tick both keep their length.
            self._lift(self._down[data[0]].popleft())
        elif kind == status.KEY_PRESSURE and self._down[data[0]]:
            self._down[data[0]][-1].pressures[tick] = data[1]
        elif kind == status.CONTROL:
            self._control(tick, data[0], data[1])
        elif is_system_on(event):
            self._controllers = Controllers()
            self._control(tick, ALL_SOUND_OFF, 0)
        is_held = self._controllers.is_on(SUSTAIN) and not (kind == status.CONTROL and data[0] == ALL_SOUND_OFF)
        if is_struck or not is_held:
            for stroke in self._let_go:
                stroke.end = tick
            self._let_go.clear()
        for key in list(self._ringing) if not is_held else data[:1] if is_struck else ():
            for stroke in self._ringing.pop(key, ()):
                stroke.damped = tick

    def _strike(self, stroke: Stroke) -> None:
        if stroke.key in self._caught:
            self._free(stroke.key)
            self._caught[stroke.key] = stroke
        self._down[stroke.key].append(stroke)
        self.strokes.append(stroke)

    def _lift(self, stroke: Stroke) -> None:
        if self._caught.get(stroke.key) is not stroke:
            self._leave_to_pedal(stroke)

    def _leave_to_pedal(self, stroke: Stroke) -> None:
        self._let_go.append(stroke)
        self._ringing[stroke.key].append(stroke)

    def _free(self, key: int) -> None:
        """Take a key from the sostenuto pedal."""
        stroke = self._caught.pop(key)
        if stroke not in self._down[key]:
            self._leave_to_pedal(stroke)

    def _control(self, tick: int, number: int, value: int) -> None:
        had_sostenuto = self._controllers.is_on(SOSTENUTO)
        self._controllers.set(number, value)
        if number == ALL_SOUND_OFF or not self._controllers.is_on(SOSTENUTO):
            for key in list(self._caught):
                self._free(key)
        elif not had_sostenuto:
            self._caught = {key: strokes[-1] for key, strokes in self._down.items() if strokes}
        if number == ALL_SOUND_OFF or number in ENDS_ALL_NOTES:
            for stroke in self.down:
                self._lift(stroke)
            self._down.clear()
        elif number == RESET_CONTROLLERS:
            for strokes in filter(None, self._down.values()):
                strokes[-1].pressures[tick] = 0
