"""The clock that turns every track's beats into seconds."""

from bisect import bisect_right
from typing import NamedTuple, Protocol

_CHANGES_KEPT = 64


class Clock(Protocol):
    """Beats are quarter notes. Times are those of `io.clock.now`."""

    @property
    def tempo(self) -> float:
        """Beats a minute, as last set or measured."""

    @property
    def is_running(self) -> bool: ...

    def time_of(self, beat: float) -> float: ...

    def beat_at(self, time: float) -> float: ...


class _Change(NamedTuple):
    beat: float
    time: float
    tempo: float


class OwnClock:
    """A clock whose tempo we set."""

    is_running = True

    def __init__(self, time: float, tempo: float, beat: float = 0.0) -> None:
        """It is at that beat at that time."""
        self._changes = [_Change(beat, time, tempo)]

    @property
    def tempo(self) -> float:
        return self._changes[-1].tempo

    def time_of(self, beat: float) -> float:
        last = self._changes[max(0, bisect_right(self._changes, beat, key=lambda change: change.beat) - 1)]
        return last.time + (beat - last.beat) * 60 / last.tempo

    def beat_at(self, time: float) -> float:
        last = self._changes[max(0, bisect_right(self._changes, time, key=lambda change: change.time) - 1)]
        return last.beat + (time - last.time) * last.tempo / 60

    def change(self, beat: float, tempo: float) -> None:
        """Take a tempo from that beat on, in place of any later change."""
        earlier = [change for change in self._changes[-_CHANGES_KEPT:] if change.beat < beat]
        self._changes = [*earlier, _Change(beat, self.time_of(beat), tempo)]
