"""Syllables that are asked for one by one, each with the time at which its vowel should land."""

import math
from bisect import bisect_right, insort
from collections.abc import Iterator, Sequence
from dataclasses import replace

from patricia.errors import InputError
from patricia.lyrics.phonemes import Syllable
from patricia.playback.line import Moment
from patricia.playback.sources import Chord, Source
from patricia.playback.sung_line import SungLine
from patricia.score.model import NoteId, ScoreNote
from patricia.score.timing import TempoMap
from patricia.singing.cues import Cue, TimedCue
from patricia.singing.hands import POLYPHONY
from patricia.voice.base import Voice

_SECONDS = TempoMap([(0, 60)])
"""Its beats are the times themselves."""
_OVERLAP_SECONDS = 0.03
_REMEMBERED_SECONDS = 1.0


class _Asked(Source):
    """The notes of one voice."""

    end = math.inf

    def __init__(self) -> None:
        self.busy_until = -math.inf
        self.notes: list[ScoreNote] = []

    def take(self, until: float) -> list[Chord]:
        count = bisect_right(self.notes, until, key=lambda note: note.beat)
        taken, self.notes = self.notes[:count], self.notes[count:]
        return [[note] for note in taken]

    def move(self, origin: float, beat: float) -> int:
        return 0


class Calls:
    """Gives each call to a voice that is free by then. One that follows another in a voice is joined to it."""

    def __init__(self) -> None:
        self._voices: list[tuple[SungLine, _Asked]] = []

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
                "More than {polyphony} notes at once were asked for, so one is left out. Send fewer.",
                polyphony=POLYPHONY,
            )
        if not free:
            self._voices.append((SungLine(f"OSC {len(self._voices) + 1}", asked := _Asked(), voice), asked))
        line, asked = max(free or self._voices[-1:], key=lambda each: each[1].busy_until)
        line.voice.change(time, voice)
        length, asked.busy_until = seconds / len(syllables), time + seconds
        for i, syllable in enumerate(syllables):
            start = time + i * length
            note = ScoreNote(start, start + length, key, velocity, syllable, NoteId(beat=start, pitch=key))
            insort(asked.notes, note, key=lambda each: each.beat)

    def due(self, moment: Moment) -> Iterator[TimedCue]:
        for line, _ in self._voices:
            yield from line.due(replace(moment, clock=_SECONDS))
        self._voices = [each for each in self._voices if each[1].busy_until > moment.now - _REMEMBERED_SECONDS]

    def hush(self) -> list[Cue]:
        voices, self._voices = self._voices, []
        return [cue for line, _ in voices for cue in line.hush()]
