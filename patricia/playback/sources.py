"""Where a line gets its notes."""

import math
from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

from patricia.score.expression import Expression
from patricia.score.model import EXACTLY, PLAIN_EXPRESSION, ScoreNote
from patricia.score.part import Part, chords_of

Chord = Sequence[ScoreNote]
"""Notes that share a syllable, as they are performed."""

CHORDS_AROUND = 4
"""So many on each side of a chord bear on how it is sung."""


class Source(Protocol):
    """One line's chords, in order, on the clock's beats."""

    @property
    def end(self) -> float:
        """The beat at which it is over, with any closing rest. It is infinite until that is known."""

    def take(self, until: float) -> list[Chord]:
        """Hand over the further chords that start by this beat, as far as they are known, and perhaps a few more."""

    def move(self, origin: float, beat: float) -> int:
        """Go on from `beat`, with the music's start at `origin`. Returns how many chords come before it."""

    def expression_at(self, beat: float) -> Expression:
        return PLAIN_EXPRESSION

    def next_change(self, beat: float) -> float:
        """Return the first beat after this one on which the expression changes."""
        return math.inf


class PartSource(Source):
    """One part of a song, once or in a loop."""

    def __init__(self, part: Part, length: float = math.inf, loop: bool = False, chases: bool = False) -> None:
        """With `chases`, a move to the middle of a note takes that note up."""
        self._part, self._length, self._loop, self._chases = part.in_beats, length, loop, chases
        self._chords = [[note.in_beats for note in chord] for chord in chords_of(part.notes)]
        self._most_times = max((note.id.time for note in self._part.notes), default=1)
        self._origin, self._taken = 0.0, 0
        self._ahead: deque[float] = deque()
        """The beats of the chords that have been handed over before their time."""

    @property
    def end(self) -> float:
        return math.inf if self._loop else self._origin + self._length

    def take(self, until: float) -> list[Chord]:
        chords: list[Chord] = []
        while self._chords and (self._loop or self._taken < len(self._chords)):
            while self._ahead and self._ahead[0] <= until:
                self._ahead.popleft()
            if len(self._ahead) > CHORDS_AROUND:
                break
            times, index = divmod(self._taken, len(self._chords))
            chords.append([self._placed(note, times) for note in self._chords[index]])
            self._ahead.append(chords[-1][0].beat)
            self._taken += 1
        return chords

    def move(self, origin: float, beat: float) -> int:
        times, into = self._times_and_beat(max(0.0, beat - origin))
        index = bisect_left(self._chords, into - EXACTLY, key=lambda chord: chord[0].beat)
        if self._chases and index and self._chords[index - 1][0].end > into + EXACTLY:
            index -= 1
        self._origin, self._taken = origin, times * len(self._chords) + index
        self._ahead.clear()
        return self._taken

    def expression_at(self, beat: float) -> Expression:
        return self._part.expression_at(self._times_and_beat(beat - self._origin + EXACTLY)[1] - EXACTLY)

    def next_change(self, beat: float) -> float:
        _, into = self._times_and_beat(beat - self._origin)
        changes = self._part.expression
        index = bisect_right(changes, into + EXACTLY, key=lambda change: change[0])
        return beat - into + changes[index][0] if index < len(changes) else math.inf

    def _times_and_beat(self, gone: float) -> tuple[int, float]:
        return (int(gone // self._length), gone % self._length) if self._loop else (0, gone)

    def _placed(self, note: ScoreNote, times: int) -> ScoreNote:
        if not times:
            return note.moved(self._origin) if self._origin else note
        again = replace(note, id=note.id._replace(time=note.id.time + times * self._most_times))
        return again.moved(self._origin + times * self._length)
