"""A part of a track that is played on the plain keyboard."""

import math
from collections import deque
from collections.abc import Iterator

from patricia.sequencing.line import END_SECONDS, TOO_LATE_SECONDS, Moment
from patricia.sequencing.tunes import EXACTLY, Chord, Source
from patricia.singing.choir import keyboard_note_of
from patricia.singing.cues import Cue, Cut, TimedCue

_CHORDS_KEPT = 32


class KeyboardLine:
    """Plays a source's chords. It is driven as a `Line` is."""

    is_sounding = False
    """Its notes end by themselves."""

    def __init__(self, source: Source) -> None:
        self.source, self.end, self.left_out = source, math.inf, 0
        self._waiting: list[Chord] = []
        self._sent: deque[Chord] = deque(maxlen=_CHORDS_KEPT)
        self._ringing: list[tuple[float, int]] = []

    @property
    def sent_until(self) -> float:
        return self._sent[-1][0].start if self._sent else -math.inf

    def replan(self) -> None:
        pass

    def due(self, moment: Moment) -> Iterator[TimedCue]:
        clock = moment.clock
        until = min(clock.beat_at(moment.until), self.end - EXACTLY)
        self._waiting += self.source.take(until)
        while self._waiting and self._waiting[0][0].start <= until:
            self._sent.append(chord := self._waiting.pop(0))
            self._ringing = [(end, note) for end, note in self._ringing if end > moment.now]
            for note in chord:
                start, end = clock.time_of(note.start), clock.time_of(note.end)
                if start >= moment.now - TOO_LATE_SECONDS:
                    shading = self.source.expression_at(note.start).under(moment.controllers)
                    cue = keyboard_note_of(note, shading, end - start)
                    self._ringing.append((end, cue.note))
                    yield start, cue

    def hush(self, beat: float = math.inf) -> list[Cue]:
        while self._sent and self.sent_until >= beat - EXACTLY:
            self._waiting.insert(0, self._sent.pop())
        ringing, self._ringing = self._ringing, []
        return [Cut(note, END_SECONDS) for _, note in ringing]

    def move(self, origin: float, beat: float) -> None:
        self._waiting.clear()
        self._sent.clear()
        self.source.move(origin, beat)
