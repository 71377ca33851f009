"""The way from an instrument's cues to its server and its recorder."""

import math
from collections.abc import Iterable

from patricia.io import clock
from patricia.live.recording import Recorder
from patricia.playback.lookahead import Lookahead
from patricia.server.engine import Engine
from patricia.singing.cues import Cue, Onset, TimedCue
from patricia.singing.delivery import Delivery
from patricia.singing.sounding import Sounding


class Outlet:
    """Holds a player's cues for the lookahead, deals each cue to its singers, and tells the recorder of both."""

    def __init__(self, engine: Engine, recorder: Recorder, lookahead: float, sings_keys: bool) -> None:
        """Without `sings_keys`, a soloist's own notes are only written down, since they sound already."""
        self.recorder, self._engine, self._sings_keys = recorder, engine, sings_keys
        self._lookahead, self._delivery = Lookahead(lookahead), Delivery()
        self._parts_sounding, self._singers_sounding = Sounding(), Sounding()

    @property
    def is_waiting(self) -> bool:
        """Whether any cue has yet to be sent."""
        return self._lookahead.is_waiting or self._delivery.is_waiting

    def answer(self, now: float, cues: Iterable[Cue], earliness: float) -> None:
        """Perform what the player has caused: at once, or else after the lookahead."""
        if not self._lookahead.seconds:
            self.perform(clock.now(), cues)  # which is later than `now` for a key that had to wait
            return
        for cue in cues:
            self._lookahead.take(now + earliness, cue)

    def perform(self, at: float, cues: Iterable[Cue]) -> None:
        for cue in cues:
            if self._sings_keys or not (isinstance(cue, Onset) and cue.origin.is_by_hand):
                self._delivery.take(at, cue)
                self._send(self._delivery.due(at))
            self._parts_sounding.take(at, cue)
            self.recorder.performed(at, cue)

    def send_due(self, now: float, ahead: float) -> None:
        """Send what falls due in the next so many seconds."""
        for at, cue in self._lookahead.due(now, ahead):
            self.perform(at, [cue])
        self._send(self._delivery.due(clock.now() + ahead))
        self._send(self._delivery.renewed(now))

    def flush(self) -> None:
        self._send(self._delivery.due(math.inf))

    def record_what_sounds(self, now: float) -> None:
        """Tell a new recorder of the room, and of the notes that began before it."""
        for at, cue in [(now, self._engine.room), *self._parts_sounding.cues_from(now)]:
            self.recorder.performed(at, cue)
        for at, cue in [(now, self._engine.room), *self._singers_sounding.cues_from(now)]:
            self.recorder.cued(at, cue)

    def _send(self, cues: Iterable[TimedCue]) -> None:
        for at, cue in cues:
            self._engine.perform(at, cue)
            self._singers_sounding.take(at, cue)
            self.recorder.cued(at, cue)
