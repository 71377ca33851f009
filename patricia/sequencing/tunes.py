"""Music in beats, as a track plays it."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Protocol

from patricia.score.expression import Expression
from patricia.score.part import Note, Part, chords_of
from patricia.score.song import Song

Chord = Sequence[Note]
"""Notes that share a syllable. Here a note's start and duration are in beats."""

EXACTLY = 1e-4
BAR_BEATS = 4
PLAIN = Expression()


class Source(Protocol):
    """One line's chords, in order, on the clock's beats."""

    @property
    def end(self) -> float:
        """The beat at which it is over, with any closing rest. It is infinite until that is known."""

    def take(self, until: float) -> list[Chord]:
        """The further chords that start by this beat, as far as they are known."""

    def move(self, origin: float, beat: float) -> int:
        """Go on from `beat`, with the music's start at `origin`. Returns how many chords come before it."""

    def expression_at(self, beat: float) -> Expression: ...


@dataclass(frozen=True)
class Tune:
    """Parts in beats, and the bars in which they loop."""

    parts: tuple[Part, ...]
    chords: tuple[Sequence[Chord], ...]
    """Those of each part."""
    length: float
    downbeats: tuple[float, ...]
    tempo: float
    """Its own."""

    @classmethod
    def of(cls, song: Song) -> "Tune":
        """A beat is a quarter note at the song's opening tempo, so its own changes of tempo are kept."""
        scale = song.opening_tempo.tempo / 60

        def scaled(note: Note) -> Note:
            return replace(note, start=note.start * scale, duration=note.duration * scale)

        chords = tuple([[scaled(note) for note in chord] for chord in chords_of(part.notes)] for part in song.parts)
        parts = tuple(
            replace(part, notes=(), expression=tuple((time * scale, each) for time, each in part.expression))
            for part in song.parts
        )
        downbeats = tuple(bar.start * scale for bar in song.bars if not bar.is_pickup)
        return cls(parts, chords, _whole_bars(song) * scale, downbeats or (0.0,), song.opening_tempo.tempo)

    @property
    def bar(self) -> int:
        """The beats in a bar, for notes that have no meter: three where they come out even so, and not in fours."""
        beats = round(self.length, 3)
        return 3 if beats % 3 == 0 and beats % BAR_BEATS else BAR_BEATS


def _whole_bars(song: Song) -> float:
    """A pickup is sung at the end of the last bar, where that leaves it room."""
    if not song.bars:
        return song.duration or 1.0
    first, last = song.bars[0], song.bars[-1]
    pickup = first.end - first.start if first.is_pickup else 0.0
    fits = last.end - pickup >= song.duration - EXACTLY
    return last.end - pickup if fits else last.end + (last.end - last.start) - pickup


class Written:
    """One part of a tune, once or in a loop, as a `Source`."""

    def __init__(self, tune: Tune, part: int, loop: bool) -> None:
        self._part, self._chords, self._length, self._loop = tune.parts[part], tune.chords[part], tune.length, loop
        self._origin, self._taken = 0.0, 0

    @property
    def end(self) -> float:
        return math.inf if self._loop else self._origin + self._length

    def take(self, until: float) -> list[Chord]:
        chords: list[Chord] = []
        while self._chords and (self._loop or self._taken < len(self._chords)):
            times, index = divmod(self._taken, len(self._chords))
            offset = self._origin + times * self._length
            if self._chords[index][0].start + offset > until:
                break
            chords.append([replace(note, start=note.start + offset) for note in self._chords[index]])
            self._taken += 1
        return chords

    def move(self, origin: float, beat: float) -> int:
        gone = max(0.0, beat - origin)
        times, into = divmod(gone, self._length) if self._loop else (0, gone)
        index = bisect_left(self._chords, into - EXACTLY, key=lambda chord: chord[0].start)
        self._origin, self._taken = origin, int(times) * len(self._chords) + index
        return self._taken

    def expression_at(self, beat: float) -> Expression:
        if not self._part.expression:
            return PLAIN
        gone = beat - self._origin + EXACTLY
        return self._part.expression_at(gone % self._length if self._loop else gone)
