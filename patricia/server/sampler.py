"""Cues become requests to scsynth here, in the same way for a file and for the speakers."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from supriya import AddAction
from supriya.contexts.requests import NewGroup, NewParallelGroup, NewSynth, Request, SetNodeControl

from patricia.score.expression import Expression
from patricia.server.synthdefs import HANDOVER_SECONDS, KEYBOARD, KEYBOARD_RELEASE_SECONDS, STATE_CHANNELS, VOICE
from patricia.singing.cues import Change, Cue, Cut, KeyboardNote, Onset, Release
from patricia.voice.base import Sound

_LANES = 4
"""Groups that supernova may run at once. A note stays in the lane of the one that it takes over from."""
_NODE_IDS = 1 << 16
NODE_SPAN = 2 * _NODE_IDS
"""A sampler keeps to this many node ids."""
_CONTROL_BUSES = 16_384
BUFFERS = 1024
_SAFETY_SECONDS = 0.1


@dataclass
class _Playing:
    node: int
    lane: int
    started_at: float
    buffer: int = -1
    head_seconds: float = 0.0
    tail_seconds: float = 0.0
    lowest_bend: float = 0.0
    over_at: float = math.inf

    @property
    def state_bus(self) -> int:
        # Tied to the buffer's number, so that two clients of one server never share a bus.
        return _CONTROL_BUSES - STATE_CHANNELS * (BUFFERS - self.buffer % BUFFERS)


class Sampler(ABC):
    """Plays each note's sound from a buffer, on a synth of its own, and keeps track of those that sound.

    A subclass says how buffers and requests reach the server.
    """

    def __init__(self, group: int, out_bus: int = 0) -> None:
        """Takes the node ids from `group` upwards."""
        self.group = group
        self.master_node, self.tap_node = self._lane(_LANES), self._lane(_LANES + 1)
        self._out_bus = out_bus
        self._playing: dict[int, _Playing] = {}
        self._started = 0

    @abstractmethod
    def _load(self, now: float, sound: Sound) -> int:
        """Put a sound in a buffer, and return the buffer's number."""

    @abstractmethod
    def _unload(self, node: int, buffer: int) -> None: ...

    @abstractmethod
    def _send(self, now: float, requests: Sequence[Request]) -> None: ...

    @property
    def silent_at(self) -> float:
        """When the last note will be over, which is never while one is held."""
        return max((note.over_at for note in self._playing.values()), default=0.0)

    def groups(self) -> list[Request]:
        lanes = [(self._lane(i), AddAction.ADD_TO_TAIL, self.group + 1) for i in range(_LANES)]
        return [
            NewGroup(items=[(self.group, AddAction.ADD_TO_TAIL, 0)]),
            NewParallelGroup(items=[(self.group + 1, AddAction.ADD_TO_HEAD, self.group)]),
            NewGroup(items=lanes),
        ]

    def perform(self, now: float, cue: Cue) -> None:
        if isinstance(cue, Onset):
            self._start(now, cue)
            return
        if isinstance(cue, KeyboardNote):
            self._play_key(now, cue)
            return
        note = self._playing.get(cue.note)
        if note is None:
            return
        now = max(now, note.started_at)  # a note may have been sent ahead of its time
        match cue:
            case Cut(seconds=seconds):
                self._send(now, [self._cut(now, note, seconds)])
            case Change(expression=expression) if note.over_at == math.inf:
                note.lowest_bend = min(note.lowest_bend, expression.bend)
                self._send(now, [SetNodeControl(note.node, list(_controls_for(expression).items()))])
            case Release() if note.over_at == math.inf:
                slowness = 2 ** ((1.5 - note.lowest_bend) / 12)  # with room for the widest vibrato
                tail_at = max(now, note.started_at + note.head_seconds * slowness)
                note.over_at = tail_at + note.tail_seconds * slowness + _SAFETY_SECONDS
                self._send(now, [SetNodeControl(note.node, [("gate", 0.0)])])

    def reclaim(self, now: float) -> None:
        """Give up the buffers of notes that are over. Their synths have freed themselves."""
        for name in [name for name, note in self._playing.items() if note.over_at <= now]:
            note = self._playing.pop(name)
            if note.buffer >= 0:
                self._unload(note.node, note.buffer)

    def _start(self, now: float, onset: Onset) -> None:
        sound, rate = onset.sound, onset.sound.sample_rate
        before = self._playing.get(onset.takes_over or 0)
        if before and before.over_at <= now:
            before = None
        note = self._playing[onset.note] = _Playing(
            node=self._new_node(),
            lane=before.lane if before else self._lane(self._started % _LANES),
            buffer=self._load(now, sound),
            head_seconds=sound.loop_start / rate,
            tail_seconds=(len(sound.samples) - sound.loop_end) / rate,
            started_at=now,
            lowest_bend=min(0.0, onset.expression.bend, before.lowest_bend if before else 0.0),
        )
        controls = {
            **_controls_for(onset.expression),
            "out": self._out_bus,
            "buffer": note.buffer,
            "buffer_rate": rate,
            "length": len(sound.samples),
            "loop_start": sound.loop_start,
            "loop_end": sound.loop_end,
            "period": sound.period,
            "first_period": sound.first_period,
            "vibrato_depth": onset.voice.settings.vibrato_depth,
            "vibrato_rate": onset.voice.settings.vibrato_rate,
            "gain": onset.gain,
            "lead": onset.lead,
            "seed": (self._started * 2.39996 + onset.voice.settings.vibrato_rate * 37) % 100,
            "joined": onset.joined,
            "shift": onset.shift,
            "state_bus": note.state_bus,
            "from_bus": before.state_bus if before else -1,
        }
        synth = _new_synth(VOICE, note, controls)
        self._send(now, [synth, self._cut(now, before, HANDOVER_SECONDS)] if before else [synth])

    def _play_key(self, now: float, struck: KeyboardNote) -> None:
        over_at = now + struck.seconds + KEYBOARD_RELEASE_SECONDS + _SAFETY_SECONDS
        note = _Playing(self._new_node(), self._lane(self._started % _LANES), now, over_at=over_at)
        self._playing[struck.note] = note
        controls = {
            "out": self._out_bus,
            "key": struck.key,
            "gain": struck.gain,
            "seconds": struck.seconds,
            "pan": struck.pan,
        }
        self._send(now, [_new_synth(KEYBOARD, note, controls)])

    def _new_node(self) -> int:
        self._started += 1
        return self.tap_node + 1 + self._started % _NODE_IDS

    def _cut(self, now: float, note: _Playing, seconds: float) -> Request:
        note.over_at = min(note.over_at, now + seconds + _SAFETY_SECONDS)
        return SetNodeControl(note.node, [("cut", float(seconds))])

    def _lane(self, index: int) -> int:
        return self.group + 2 + index


def _new_synth(name: str, note: _Playing, controls: Mapping[str, float]) -> Request:
    as_floats = {control: float(value) for control, value in controls.items()}  # supriya leaves out any int
    return NewSynth(name, note.node, AddAction.ADD_TO_TAIL, note.lane, as_floats)  # type: ignore[arg-type]


def _controls_for(expression: Expression) -> dict[str, float]:
    names = ("bend", "vibrato", "loudness", "pan", "brightness")
    return {name: float(getattr(expression, name)) for name in names}
