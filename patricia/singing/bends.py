"""Keeping the vowel through a wide bend.

The synth bends by reading its buffer faster, which moves the formants too. So whenever a bend has gone most of a
semitone from the key that the sound was made on, the vowel is made again on the nearest key, and takes over.
So it is when a controller or a hairpin has changed its tract, breath or effort.
"""

import math
from dataclasses import dataclass, replace

from patricia.score.expression import Expression
from patricia.singing.cues import Change, Cue, Cut, Onset, Release, TimedCue, new_note_id
from patricia.singing.shaping import colour_of
from patricia.voice.base import HIGHEST_KEY, LOWEST_KEY, singable

_FURTHEST_SEMITONES = 0.8
_FURTHEST_TRACT, _FURTHEST_BREATH, _FURTHEST_TILT = 0.008, 1.5, 3.0
_SOONEST_SECONDS = 0.035
"""Between two sounds of one note: the first must have reached its own pitch and level."""
_REMEMBERED_SECONDS = 1.0


@dataclass
class _Bent:
    key: float
    """As played, with no bend."""
    onset: Onset
    """The sound that carries it now."""
    expression: Expression
    ready_at: float
    sounds_at: float
    ended_at: float = math.inf

    @property
    def left_over(self) -> Expression:
        """The expression, with only that part of the bend which the synth has to make."""
        made = self.onset.key - self.key
        return replace(self.expression, bend=self.expression.bend - made) if made else self.expression

    @property
    def is_stale(self) -> bool:
        return self.ended_at == math.inf and (self.is_bent_far or self._has_changed_colour)

    @property
    def is_bent_far(self) -> bool:
        is_far = abs(self.left_over.bend) > _FURTHEST_SEMITONES
        return is_far and _nearest(self.key, self.expression.bend) != self.onset.key

    @property
    def _has_changed_colour(self) -> bool:
        old, new = self.onset.colour, colour_of(self.onset.voice.settings.style, self.onset.gain, self.expression)
        limits = _FURTHEST_TRACT, _FURTHEST_BREATH, _FURTHEST_TILT
        return any(abs(a - b) > limit for a, b, limit in zip(old, new, limits, strict=True))


class Bends:
    """Makes a note's vowel again when its bend grows wide, or its colour changes."""

    def __init__(self) -> None:
        self._notes: dict[int, _Bent] = {}
        self._stale: set[int] = set()

    def take(self, time: float, cue: Cue) -> list[TimedCue]:
        if isinstance(cue, Onset):
            return self._start(time, cue)
        if not isinstance(cue, Change | Release | Cut) or cue.note not in self._notes:
            return [(time, cue)]
        note, cues = self._notes[cue.note], self._renewed(cue.note, time)
        if not isinstance(cue, Change):
            note.ended_at = min(note.ended_at, time)
            return [*cues, (time, replace(cue, note=note.onset.note))]
        note.expression = cue.expression
        if note.is_stale:
            self._stale.add(cue.note)
            note.ready_at = max(note.ready_at, time)
        return cues + (self._renewed(cue.note, time) or [(time, Change(note.onset.note, note.left_over))])

    def due(self, now: float) -> list[TimedCue]:
        """The sounds that had to wait for a consonant, or for the sound before."""
        return sorted((each for name in list(self._stale) for each in self._renewed(name, now)), key=lambda t: t[0])

    def _start(self, time: float, onset: Onset) -> list[TimedCue]:
        cues = self._renewed(onset.takes_over or 0, time)
        key = singable(onset.key)
        if before := self._notes.pop(onset.takes_over or 0, None):
            onset = replace(onset, key=key, takes_over=before.onset.note, from_key=before.onset.key)
        else:
            onset = replace(onset, key=key)
        self._notes = {name: n for name, n in self._notes.items() if n.ended_at > time - _REMEMBERED_SECONDS}
        ready_at = time + onset.head + (onset.expression.glide if before else 0)
        ready_at = math.inf if onset.diction.waits else ready_at  # it has no vowel to make again
        note = self._notes[onset.note] = _Bent(key, onset, onset.expression, ready_at, time)
        if note.is_bent_far:
            note.onset = replace(onset, key=_nearest(key, onset.expression.bend))
        return [*cues, (time, replace(note.onset, expression=note.left_over))]

    def _renewed(self, name: int, now: float) -> list[TimedCue]:
        note = self._notes.get(name)
        if not (note and note.is_stale):
            self._stale.discard(name)
            return []
        if note.ready_at > now:
            return []
        old, key = note.onset, _nearest(note.key, note.expression.bend) if note.is_bent_far else note.onset.key
        time, rest = note.ready_at, old.after(note.ready_at - note.sounds_at)
        note.onset = replace(rest, note=new_note_id(), key=key, expression=note.expression, takes_over=old.note)
        note.sounds_at, note.ready_at = time, time + _SOONEST_SECONDS
        self._stale.discard(name)
        return [(time, replace(note.onset, expression=note.left_over, shift=key - old.key))]


def _nearest(key: float, bend: float) -> float:
    return min(HIGHEST_KEY, max(LOWEST_KEY, key + round(bend)))
