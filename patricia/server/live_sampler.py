"""The sampler on a running server. Times are those of `clock.now`."""

import time
from collections.abc import Sequence
from dataclasses import dataclass

from supriya import AddAction
from supriya.contexts.requests import (
    FreeNode,
    GetControlBus,
    GetSynthControl,
    NewSynth,
    QueryStatus,
    Request,
    SetNodeControl,
    ToggleErrorReporting,
)

from patricia.errors import ServerError
from patricia.io import clock
from patricia.server.buffers import BufferPool, Uploads
from patricia.server.controls import Controls, gesture_rows
from patricia.server.guest import Placing
from patricia.server.link import Link
from patricia.server.sampler import Sampler, new_synth
from patricia.server.synthdefs import MASTER, NAMES, ReceiveCompiled
from patricia.singing.cues import Cut
from patricia.translation import tr
from patricia.voice.frames import Floats

_PULSE_SECONDS = 0.25
_RECLAIM_DELAY = 0.3  # a server that has stalled plays later than our clock says
_MOST_BUFFERS = 256
_QUIETLY = ToggleErrorReporting(-1).to_osc().to_datagram()
"""For the bundle that it starts: a note may have ended by itself just before it is told to."""


class NoPlace(ServerError):
    """Our nodes could not be made where they were to go."""


@dataclass(frozen=True)
class Load:
    """The server's CPU, in per cent of a period."""

    average: float = 0.0
    peak: float = 0.0


class LiveSampler(Sampler):
    """A sampler whose buffers are filled over a socket, and whose synths start at once or at a set time."""

    def __init__(self, link: Link, placing: Placing) -> None:
        self._placing, self._numbers = placing, placing.numbers()
        super().__init__(self._numbers.group, self._numbers.mix_bus, self._numbers.room_bus)
        self.link, self._control_bus_of = link, self._numbers.control_bus_of
        self.load = Load()
        self.was_swept = False
        """The server answers, but our nodes are gone: it was restarted, or someone freed everything."""
        self._uploads, self._buffers = Uploads(link), BufferPool(link, self._numbers)
        self._wall_clock = clock.WallClock()
        self._pulses = self._unanswered = self._gestures = 0
        self._pulsed_at = self._busy_at = self._level = 0.0

    @property
    def unanswered_seconds(self) -> float:
        """How long the server has been silent.

        It is counted in pulses sent, so that a pause of our own is not held against the server.
        """
        return self._unanswered * _PULSE_SECONDS

    @property
    def is_uploading(self) -> bool:
        return not self._uploads.are_done

    def open(self) -> None:
        for name in NAMES:
            self.link.complete(ReceiveCompiled(name))
        self._buffers.grow()
        self._gestures = self._buffers.set_aside(channels=gesture_rows().shape[1])
        placing, peak_bus = self._placing, self._control_bus_of(self._gestures)
        buses: Controls = {"bus": self._out_bus, "out": placing.out, "mono": placing.is_mono, "peak_bus": peak_bus}
        master = new_synth(MASTER, self.master_node, AddAction.ADD_TO_TAIL, self.group, buses)
        self.link.complete(*self.nodes(placing.action, placing.target), master)
        asking = [GetSynthControl(self.master_node, ["pulse"])]
        answer = self.link.ask(asking, lambda reply: "/s_get" in reply.contents or reply.address == "/n_set", 2)
        if answer.address == "/fail":
            raise NoPlace(
                tr(
                    "The server has no node {target} to sing in, or no room there. Check `target`.",
                    target=placing.target,
                )
            )
        self._uploads.begin(self._gestures, gesture_rows().ravel())

    def level(self) -> float:
        """The mix's peak as last told. It asks again, and does not wait for the answer."""
        self.link.send(GetControlBus([self._control_bus_of(self._gestures)]))
        return self._level

    def tend(self, now: float) -> None:
        """All that has to be done between notes."""
        self._hear_server()
        self._wall_clock.time_of(now)  # each reading makes it truer
        self.reclaim(now - _RECLAIM_DELAY)
        if now - self._pulsed_at >= _PULSE_SECONDS:
            self._pulsed_at, self._pulses, self._unanswered = now, self._pulses + 1, self._unanswered + 1
            pulse = SetNodeControl(self.master_node, [("pulse", float(self._pulses % 1024))])
            self.link.send(pulse, GetSynthControl(self.master_node, ["pulse"]), QueryStatus())
            if now - self._busy_at > 2 and not self._playing:
                self._buffers.shrink()

    def fade_out(self) -> None:
        if self.silent_at > clock.now():
            for note in self._playing:
                self.perform(clock.now(), Cut(note, 0.03))
            self._leave_room(clock.now(), 0.1)
            time.sleep(max(0.0, min(self.silent_at - clock.now(), 0.3)))

    def clear(self) -> None:
        """Take everything of ours off the server."""
        self.link.send(_QUIETLY, FreeNode([self.group]))
        try:
            self._buffers.free_all()
        finally:
            self._numbers.give_back()

    def _hear_server(self) -> None:
        for reply in self.link.replies():
            match (reply.address, *reply.contents):
                case ("/synced", int(sync_id)):
                    self._uploads.confirm(sync_id)
                case ("/status.reply", _, _, _, _, _, float(average), float(peak), *_):
                    self.load, self._unanswered = Load(average, peak), 0
                case ("/c_set", _, float(level)):
                    self._level = level
                case ("/fail", "/s_get", *_):
                    self.was_swept = True
        self._uploads.carry_on()

    def _load(self, now: float, samples: Floats) -> int:
        self._busy_at = now
        if not self._buffers.spare:
            self.reclaim(clock.now() - _RECLAIM_DELAY)
        if not self._buffers.spare and self._buffers.size >= _MOST_BUFFERS:
            # Faster than any hands: make the caller wait, rather than fill the server.
            soonest = min(note.over_at for note in self._playing.values())
            time.sleep(min(max(0.0, soonest - clock.now()), 1.0))
            self.reclaim(clock.now())
        if not self._buffers.spare:
            self._buffers.grow()
        buffer = self._buffers.spare.pop()
        self._uploads.begin(buffer, samples)
        return buffer

    def _gesture_buffer(self, now: float) -> int:
        return self._gestures

    def _unload(self, node: int, buffer: int) -> None:
        self.link.send(_QUIETLY, FreeNode([node]))  # in case its release was lost on the way
        self._uploads.cancel(buffer)
        self._buffers.spare.append(buffer)

    def _send(self, now: float, requests: Sequence[Request]) -> None:
        ahead = now - clock.now()
        starts_note = isinstance(requests[0], NewSynth)
        # The millisecond keeps a late order behind the start that it belongs to.
        at = self._wall_clock.time_of(now) + (0 if starts_note else 0.001) if ahead > 0 else None
        self.link.send(_QUIETLY, *requests, at=at)
        if starts_note:
            self._hear_server()
