"""Cues become requests to scsynth here, in the same way for a file and for the speakers."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from supriya.contexts.requests import NewGroup, NewParallelGroup, Request, SetNodeControl
from supriya.enums import AddAction

from patricia.score.rooms import NO_ROOM, Room
from patricia.server import synthdefs
from patricia.server.controls import Controls, expression_controls, voice_controls
from patricia.server.controls_message import NewSynthOfFloats
from patricia.singing.cues import Breath, Change, Cue, Cut, KeyboardNote, Onset, Release
from patricia.voice.frames import Floats

_LANES = 4
"""Groups that supernova may run at once. A note stays in the lane of the one that it takes over from."""
_NODE_IDS = 1 << 16
NODE_SPAN = 2 * _NODE_IDS
"""A sampler keeps to this many node ids."""
_ROOM_IDS = 1024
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
    onset: Onset | None = None


def control_bus_of(buffer: int) -> int:
    """The first of a few buses. They go with a buffer's number, so that two clients of one server never share one."""
    return _CONTROL_BUSES - synthdefs.STATE_CHANNELS * (BUFFERS - buffer % BUFFERS)


class Sampler(ABC):
    """Plays each note's sound from a buffer, on a synth of its own, and keeps track of those that sound.

    A subclass says how buffers and requests reach the server.
    """

    def __init__(self, group: int, out_bus: int = 0, room_bus: int | None = None) -> None:
        """Takes the node ids from `group` upwards."""
        self.group = group
        self._control_bus_of: Callable[[int], int] = control_bus_of
        self.master_node, self.tap_node = self._lane(_LANES), self._lane(_LANES + 1)
        self._out_bus = out_bus
        self._buses: Controls = {"out": out_bus} if room_bus is None else {"out": out_bus, "room_bus": room_bus}
        self._playing: dict[int, _Playing] = {}
        self._started = self._rooms_entered = 0
        self._room, self._last_over_at = NO_ROOM, 0.0
        self._room_node: int | None = None

    @abstractmethod
    def _load(self, now: float, samples: Floats) -> int:
        """Put a sound in a buffer, and return the buffer's number."""

    @abstractmethod
    def _gesture_buffer(self, now: float) -> int:
        """The number of the buffer that holds `gesture_rows`."""

    @abstractmethod
    def _unload(self, node: int, buffer: int) -> None: ...

    @abstractmethod
    def _send(self, now: float, requests: Sequence[Request]) -> None: ...

    @property
    def silent_at(self) -> float:
        """When the last note and its echoes will be over, which is never while one is held."""
        over_at = max([self._last_over_at, *(note.over_at for note in self._playing.values())])
        return over_at if self._room_node is None else over_at + self._room.seconds

    def nodes(self, action: AddAction = AddAction.ADD_TO_TAIL, target: int = 0) -> list[Request]:
        """The groups for the notes, and after them the filter for the mix."""
        lanes = [(self._lane(i), AddAction.ADD_TO_TAIL, self.group + 1) for i in range(_LANES)]
        filter_node = self._lane(_LANES + 2)
        return [
            NewGroup(items=[(self.group, action, target)]),
            NewParallelGroup(items=[(self.group + 1, AddAction.ADD_TO_HEAD, self.group)]),
            NewGroup(items=lanes),
            new_synth(synthdefs.SMOOTHING, filter_node, AddAction.ADD_TO_TAIL, self.group, {"bus": self._out_bus}),
        ]

    def perform(self, now: float, cue: Cue) -> None:
        match cue:
            case Onset():
                self._start(now, cue)
            case Breath():
                self._breathe(now, cue)
            case KeyboardNote():
                self._play_key(now, cue)
            case Room():
                self._enter(now, cue)
            case _ if cue.note in self._playing:
                self._steer(now, self._playing[cue.note], cue)

    def reclaim(self, now: float) -> None:
        """Give up the buffers of notes that are over. Their synths have freed themselves."""
        for name in [name for name, note in self._playing.items() if note.over_at <= now]:
            note = self._playing.pop(name)
            self._last_over_at = max(self._last_over_at, note.over_at)
            if note.buffer >= 0:
                self._unload(note.node, note.buffer)

    def _steer(self, now: float, note: _Playing, cue: Change | Release | Cut) -> None:
        now = max(now, note.started_at)  # a note may have been sent ahead of its time
        match cue:
            case Cut(seconds=seconds):
                self._send(now, [self._cut(now, note, seconds)])
            case Change(expression=expression) if note.onset and note.over_at == math.inf:
                note.lowest_bend = min(note.lowest_bend, expression.bend)
                note.onset = replace(note.onset, expression=expression)
                controls = expression_controls(note.onset, expression) | {"room": self._into_room(now, expression.room)}
                self._send(now, [SetNodeControl(note.node, list(_as_floats(controls).items()))])
            case Release() if note.over_at == math.inf:
                slowness = 2 ** ((1.5 - note.lowest_bend) / 12)  # with room for the widest vibrato
                tail_at = max(now, note.started_at + note.head_seconds * slowness)
                note.over_at = tail_at + note.tail_seconds * slowness + _SAFETY_SECONDS
                self._send(now, [SetNodeControl(note.node, [("gate", 0.0)])])

    def _start(self, now: float, onset: Onset) -> None:
        sound, rate = onset.sound, onset.sound.sample_rate
        before = self._playing.get(onset.takes_over or 0)
        if before and before.over_at <= now:
            before = None
        is_plain = onset.voice.settings.style.is_plain
        controls = voice_controls(onset) | ({} if is_plain else {"gestures": self._gesture_buffer(now)})
        note = self._playing[onset.note] = _Playing(
            node=self._new_node(),
            lane=before.lane if before else self._lane(self._started % _LANES),
            buffer=self._load(now, sound.samples),
            head_seconds=sound.loop_start / rate,
            tail_seconds=(len(sound.samples) - sound.loop_end) / rate,
            started_at=now,
            lowest_bend=min(0.0, onset.expression.bend, before.lowest_bend if before else 0.0),
            onset=replace(onset),  # without its samples
        )
        controls |= {"buffer": note.buffer, "state_bus": self._control_bus_of(note.buffer)}
        controls["from_bus"] = self._control_bus_of(before.buffer) if before else -1
        name = synthdefs.PLAIN_VOICE if is_plain else synthdefs.LIVELY_VOICE
        synth = self._new_synth(now, name, note, controls, onset.expression.room)
        self._send(now, [synth, self._cut(now, before, synthdefs.HANDOVER_SECONDS)] if before else [synth])

    def _breathe(self, now: float, breath: Breath) -> None:
        samples, expression = breath.voice.inhale(breath.vowel, breath.seconds, breath.seed), breath.expression
        note = self._passing(now, breath.note, breath.seconds, self._load(now, samples))
        gain = breath.gain * expression.loudness
        controls: Controls = {"buffer": note.buffer, "length": len(samples), "gain": gain, "pan": expression.pan}
        self._send(now, [self._new_synth(now, synthdefs.BREATH, note, controls, expression.room)])

    def _play_key(self, now: float, struck: KeyboardNote) -> None:
        note = self._passing(now, struck.note, struck.seconds + synthdefs.KEYBOARD_RELEASE_SECONDS)
        controls: Controls = {"key": struck.key, "gain": struck.gain, "seconds": struck.seconds, "pan": struck.pan}
        self._send(now, [self._new_synth(now, synthdefs.KEYBOARD, note, controls, struck.room)])

    def _passing(self, now: float, name: int, seconds: float, buffer: int = -1) -> _Playing:
        """Keep track of a sound that ends by itself."""
        node, over_at = self._new_node(), now + seconds + _SAFETY_SECONDS
        self._playing[name] = _Playing(node, self._lane(self._started % _LANES), now, buffer, over_at=over_at)
        return self._playing[name]

    def _new_synth(self, now: float, name: str, note: _Playing, controls: Controls, room: float | None) -> Request:
        placing: Controls = self._buses | {"room": self._into_room(now, room)}
        return new_synth(name, note.node, AddAction.ADD_TO_TAIL, note.lane, controls | placing)

    def _enter(self, now: float, room: Room) -> None:
        """Leave the last room to ring out. Sounding notes move to the new one."""
        if room == self._room:
            return
        self._leave_room(now, self._room.seconds)
        self._room = room
        for name, note in list(self._playing.items()):
            if note.onset:
                self.perform(now, Change(name, note.onset.expression))

    def _leave_room(self, now: float, seconds: float) -> None:
        if self._room_node is not None:
            self._send(now, [SetNodeControl(self._room_node, [("cut", seconds)])])
            self._room_node, self._last_over_at = None, max(self._last_over_at, now + seconds)

    def _into_room(self, now: float, amount: float | None) -> float:
        """How much of a note goes to the room. Its synth starts when it is first needed, since it is costly."""
        room = self._room
        amount = room.amount(amount)
        if amount and self._room_node is None:
            self._rooms_entered += 1
            self._room_node = self.group + NODE_SPAN - 1 - self._rooms_entered % _ROOM_IDS
            controls: Controls = {"seconds": room.seconds, "size": room.size, "gain": 10 ** (room.decibels / 20)}
            after_voices = AddAction.ADD_AFTER, self.group + 1
            self._send(now, [new_synth(synthdefs.ROOM, self._room_node, *after_voices, controls | self._buses)])
        return amount

    def _new_node(self) -> int:
        self._started += 1
        return self._lane(_LANES + 3) + self._started % _NODE_IDS

    def _cut(self, now: float, note: _Playing, seconds: float) -> Request:
        note.over_at = min(note.over_at, now + seconds + _SAFETY_SECONDS)
        return SetNodeControl(note.node, [("cut", float(seconds))])

    def _lane(self, index: int) -> int:
        return self.group + 2 + index


def new_synth(name: str, node: int, action: AddAction, target: int, controls: Controls) -> Request:
    return NewSynthOfFloats(name, node, action, target, _as_floats(controls))  # type: ignore[arg-type]


def _as_floats(controls: Controls) -> Controls:
    """supriya leaves out any int."""
    return {name: value if isinstance(value, tuple) else float(value) for name, value in controls.items()}
