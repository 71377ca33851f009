"""The last step of every cue on its way to a sampler: through the part's singers, then through their bends.

Where several sing one part, each has a tract, gestures, tuning and timing of their own.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from random import Random

from patricia.score.expression import Expression
from patricia.singing.bends import Bends
from patricia.singing.cues import SOONEST_HANDOVER, Change, Cue, CueQueue, Cut, Onset, Release, TimedCue, new_note_id
from patricia.singing.shaping import seed_of

EARLIEST = 0.03
"""Seconds by which a singer may be ahead of the part."""

_TRACT_SPREAD, _PACE_SPREAD, _PAN_SPREAD = 0.05, 0.1, 0.45
_DETUNE_SEMITONES = 0.08
"""To each side. Listeners like a deviation of up to 5 cents (Ternström, 1993), and this makes about that."""
_PHRASE_LAG, _NOTE_LAG = 0.02, 0.008
_REMEMBERED_SECONDS = 1.0


@dataclass(frozen=True)
class _Singer:
    """How one member differs from the middle of the section."""

    tract: float
    vibrato_pace: float
    pan: float
    detune: float

    def shading(self, expression: Expression) -> Expression:
        pan = min(1.0, max(-1.0, expression.pan + self.pan))
        return replace(expression, tract=expression.tract * self.tract, pan=pan, bend=expression.bend + self.detune)


@dataclass(frozen=True)
class _Copy:
    """One singer's note."""

    note: int
    singer: _Singer
    phrase_lag: float
    lag: float
    starts_at: float


class Delivery:
    """Gives each cue to every singer of its voice, and hands out the cues of the single synths as they fall due."""

    def __init__(self) -> None:
        self._waiting = CueQueue()
        self._bends = Bends()
        self._copies: dict[int, list[_Copy]] = {}
        self._ended_at: dict[int, float] = {}

    @property
    def is_waiting(self) -> bool:
        return bool(self._waiting)

    def take(self, time: float, cue: Cue) -> None:
        if isinstance(cue, Onset) and (cue.voice.settings.singers > 1 or cue.takes_over in self._copies):
            self._start(time, cue)
        elif isinstance(cue, Release | Cut | Change) and cue.note in self._copies:
            for copy in self._copies[cue.note]:
                own = replace(cue, expression=copy.singer.shading(cue.expression)) if isinstance(cue, Change) else cue
                self._waiting.add(max(copy.starts_at, time + copy.lag), replace(own, note=copy.note))
            if not isinstance(cue, Change):
                self._ended_at[cue.note] = time
        else:
            self._waiting.add(time, cue)

    def due(self, until: float, *, with_renewed: bool = False) -> Iterator[TimedCue]:
        """`with_renewed` is for a caller that has no clock by which to ask for `renewed`."""
        for time, cue in list(self._waiting.due(until)):
            if with_renewed:
                yield from self.renewed(time)
            yield from self._bends.take(time, cue)

    def renewed(self, now: float) -> list[TimedCue]:
        """The vowels that were waiting to be made again."""
        return self._bends.due(now)

    def _start(self, time: float, onset: Onset) -> None:
        for note in [note for note, ended_at in self._ended_at.items() if ended_at < time - _REMEMBERED_SECONDS]:
            del self._copies[note], self._ended_at[note]
        earlier = self._copies.pop(onset.takes_over or 0, [])
        self._ended_at.pop(onset.takes_over or 0, None)
        singers, dice = _singers_of(onset.voice.settings.name, onset.voice.settings.singers), Random(onset.shape.seed)
        for dropped in earlier[len(singers) :]:
            self._waiting.add(max(time, dropped.starts_at), Cut(dropped.note, 0.05))
        copies = self._copies[onset.note] = []
        for i, singer in enumerate(singers):
            before = earlier[i] if i < len(earlier) else None
            phrase_lag = before.phrase_lag if before else dice.uniform(-_PHRASE_LAG, _PHRASE_LAG)
            lag = phrase_lag + dice.uniform(-_NOTE_LAG, _NOTE_LAG) if i else 0.0
            lag = lag if onset.diction.pace is None else abs(lag)  # no one can be ahead of a key
            starts_at = max(time + lag, before.starts_at + SOONEST_HANDOVER if before else -math.inf)
            # The first singer's note keeps the part's own name, by which a soloist's note may be taken over.
            copies.append(_Copy(new_note_id() if i else onset.note, singer, phrase_lag, lag, starts_at))
            own = replace(
                onset,
                note=copies[-1].note,
                takes_over=before.note if before else None if i else onset.takes_over,
                expression=singer.shading(onset.expression),
                shape=onset.shape.by_another(dice, singer.vibrato_pace),
                share=len(singers) ** -0.5,
            )
            self._waiting.add(starts_at, own)


def delivered(cues: Iterable[TimedCue]) -> Iterator[TimedCue]:
    """The cues of the single synths, for the parts' cues in order of time."""
    delivery = Delivery()
    for time, cue in cues:
        delivery.take(time, cue)
        yield from delivery.due(time - EARLIEST, with_renewed=True)
    yield from delivery.due(math.inf, with_renewed=True)


@cache
def _singers_of(voice: str, size: int) -> list[_Singer]:
    """Each trait is spread evenly and dealt at random, so that the section's mean is the voice's own."""
    dice = Random(seed_of(voice, size))
    steps = [(2 * i + 1) / size - 1 for i in range(size)]
    traits = zip(*(dice.sample(steps, size) for _ in range(4)), strict=True)
    return [
        _Singer(1 + _TRACT_SPREAD * tract, 1 + _PACE_SPREAD * pace, _PAN_SPREAD * pan, _DETUNE_SEMITONES * detune)
        for tract, pace, pan, detune in traits
    ]
