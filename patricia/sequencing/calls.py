"""Syllables that are asked for one by one, each with the time at which its vowel should land."""

import math
from bisect import bisect_right, insort
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import cast

from patricia.errors import InputError
from patricia.lyrics.phonemes import Syllable
from patricia.score.expression import Expression
from patricia.score.part import Note
from patricia.sequencing.clocks import OwnClock
from patricia.sequencing.line import Line, Moment
from patricia.sequencing.tunes import PLAIN, Chord
from patricia.singing.cues import Cue, TimedCue
from patricia.singing.hands import POLYPHONY
from patricia.translation import tr
from patricia.voice.base import Voice

_SECONDS = OwnClock(0.0, 60)
"""Its beats are the times themselves."""
_OVERLAP_SECONDS = 0.03
_REMEMBERED_SECONDS = 1.0


class _Asked:
    """The notes of one voice, as a `Source`."""

    end = math.inf

    def __init__(self) -> None:
        self.busy_until = -math.inf
        self.notes: list[Note] = []

    def take(self, until: float) -> list[Chord]:
        count = bisect_right(self.notes, until, key=lambda note: note.start)
        taken, self.notes = self.notes[:count], self.notes[count:]
        return [[note] for note in taken]

    def move(self, origin: float, beat: float) -> int:
        return 0

    def expression_at(self, beat: float) -> Expression:
        return PLAIN


class Calls:
    """Gives each call to a voice that is free by then. One that follows another in a voice is joined to it."""

    def __init__(self) -> None:
        self._voices: list[tuple[Line, _Asked]] = []

    @property
    def is_playing(self) -> bool:
        return bool(self._voices)

    def add(
        self, time: float, syllables: Sequence[Syllable], key: float, seconds: float, velocity: int, voice: Voice
    ) -> None:
        """The syllables share the seconds evenly."""
        free = [each for each in self._voices if each[1].busy_until <= time + _OVERLAP_SECONDS]
        if not free and len(self._voices) >= POLYPHONY:
            raise InputError(
                tr(
                    "More than {polyphony} notes at once were asked for, so one is left out. Send fewer.",
                    polyphony=POLYPHONY,
                )
            )
        if not free:
            self._voices.append((Line(f"OSC {len(self._voices) + 1}", asked := _Asked(), voice, None), asked))
        line, asked = max(free or self._voices[-1:], key=lambda each: each[1].busy_until)
        line.voice.change(time, voice)
        length, asked.busy_until = seconds / len(syllables), time + seconds
        for i, syllable in enumerate(syllables):
            note = Note(time + i * length, length, cast(int, key), velocity, syllable)
            insort(asked.notes, note, key=lambda each: each.start)

    def due(self, moment: Moment) -> Iterator[TimedCue]:
        for line, _ in self._voices:
            yield from line.due(replace(moment, clock=_SECONDS))
        self._voices = [each for each in self._voices if each[1].busy_until > moment.now - _REMEMBERED_SECONDS]

    def hush(self) -> list[Cue]:
        voices, self._voices = self._voices, []
        return [cue for line, _ in voices for cue in line.hush()]
