"""The notes that sound at any moment, so that a take which starts in the middle of them has them too."""

import math
from collections import deque
from dataclasses import dataclass, field, replace

from patricia.singing.cues import Change, Cue, Cut, KeyboardNote, Onset, Release, TimedCue

_REMEMBERED_SECONDS = 1.0
"""Longer than any cue is sent ahead of its time."""
_CUES_KEPT = 32


@dataclass
class _Note:
    started_at: float
    start: Onset | KeyboardNote
    over_at: float
    steering: deque[TimedCue] = field(default_factory=lambda: deque(maxlen=_CUES_KEPT))


class Sounding:
    """Watches cues go by."""

    def __init__(self) -> None:
        self._notes: dict[int, _Note] = {}

    def take(self, time: float, cue: Cue) -> None:
        if isinstance(cue, Onset | KeyboardNote):
            self._notes = {n: note for n, note in self._notes.items() if note.over_at > time - _REMEMBERED_SECONDS}
            self._notes[cue.note] = _Note(time, cue, time + cue.seconds if isinstance(cue, KeyboardNote) else math.inf)
            if isinstance(cue, Onset):
                self._end(cue.takes_over, time)
        elif isinstance(cue, Change | Release | Cut) and cue.note in self._notes:
            self._notes[cue.note].steering.append((time, cue))
            if not isinstance(cue, Change):
                self._end(cue.note, time)

    def cues_from(self, now: float) -> list[TimedCue]:
        """Cues that take up each note where it has got to, and those that were sent for a later time."""
        cues: list[TimedCue] = []
        for note in self._notes.values():
            if note.over_at > now:
                cues.append((now, _taken_up(note, now)) if note.started_at < now else (note.started_at, note.start))
                cues += [(time, cue) for time, cue in note.steering if time > now]
        return sorted(cues, key=lambda timed: timed[0])

    def _end(self, name: int | None, time: float) -> None:
        if name in self._notes:
            self._notes[name].over_at = min(self._notes[name].over_at, time)


def _taken_up(note: _Note, now: float) -> Cue:
    gone = now - note.started_at
    if isinstance(note.start, KeyboardNote):
        return note.start.after(gone)
    changes = [cue.expression for time, cue in note.steering if isinstance(cue, Change) and time <= now]
    return replace(note.start.after(gone), expression=changes[-1] if changes else note.start.expression)
