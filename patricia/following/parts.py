"""One accompanying part, sung or played, against a clock that may change at any moment."""

import math
from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Iterator

from patricia.following.clock import VirtualClock
from patricia.score.part import Note, Part, chords_of, expression_of, runs_into
from patricia.singing.choir import keyboard_note_of
from patricia.singing.cues import Cut, TimedCue
from patricia.singing.diction import spread_melismas
from patricia.singing.hands import Press
from patricia.singing.legato import Key, Legato
from patricia.voice.base import Voice

_READY_SECONDS = 0.25
"""A sung note is got ready this long before its beat, which is more than any consonant takes."""
_LATE_SECONDS = 0.12
_WORTH_JOINING_SECONDS = 0.3
_LEAST_SPACING = 0.6
"""Of the written time from one note to the next, at the present tempo: no part hurries more than this."""
_CLOSING_SECONDS = 0.04
_HOLD_SECONDS = 1.0
"""How long a singer holds a note past its end, while waiting for the soloist."""


class AccompanyingPart(ABC):
    """A part's notes, given out as cues when the clock reaches them."""

    def __init__(self, part: Part) -> None:
        self._part, self._steps = part, chords_of(part.notes)
        self._starts = [step[0].start for step in self._steps]
        self._next, self._last_beat = 0, -math.inf

    def is_idle(self, limit: float) -> bool:
        """Whether nothing more will happen while the limit stays where it is."""
        return self._next == len(self._steps) or self._starts[self._next] >= limit

    def seek(self, now: float, position: float) -> list[TimedCue]:
        """Go on from here, with the note that should already be sounding."""
        self._next, self._last_beat = bisect_left(self._starts, position - 1e-4), -math.inf
        if self._next and self._steps[self._next - 1][0].end > position + 1e-4:
            self._next -= 1
        return []

    def due(self, now: float, until: float, clock: VirtualClock, limit: float) -> Iterator[TimedCue]:
        """The cues up to a time. No note at or past the position `limit` is started."""
        while self._next < len(self._steps) and (start := self._starts[self._next]) < limit:
            step, beat = self._steps[self._next], clock.when(start)
            if self._next:
                beat = max(
                    beat, self._last_beat + _LEAST_SPACING * (start - self._starts[self._next - 1]) / clock.speed
                )
            if beat > until + _READY_SECONDS:
                return
            is_late = max(beat, now) - clock.when(start) > _LATE_SECONDS
            if is_late and self._left_of(step, clock, max(beat, now)) < _WORTH_JOINING_SECONDS:
                self._next, self._last_beat = self._next + 1, -math.inf  # left out, rather than caught up with
                continue
            lead = self._lead(now, beat)
            if beat - lead > until:
                return
            yield from self._start(max(beat - lead, now), clock)
            self._next, self._last_beat = self._next + 1, max(beat, now + lead)

    def _left_of(self, step: list[Note], clock: VirtualClock, now: float) -> float:
        """Seconds until the step ends, or the next one starts."""
        return clock.when(min([step[0].end, *self._starts[self._next + 1 : self._next + 2]])) - now

    def _lead(self, now: float, beat: float) -> float:
        return 0.0

    @abstractmethod
    def _start(self, at: float, clock: VirtualClock) -> Iterator[TimedCue]: ...


class PlayedPart(AccompanyingPart):
    """A part on the plain keyboard."""

    def __init__(self, part: Part) -> None:
        super().__init__(part)
        self._ringing: dict[int, float] = {}

    def seek(self, now: float, position: float) -> list[TimedCue]:
        ringing, self._ringing = self._ringing, {}
        return super().seek(now, position) + [(now, Cut(note, 0.1)) for note, end in ringing.items() if end > now]

    def _start(self, at: float, clock: VirtualClock) -> Iterator[TimedCue]:
        self._ringing = {note: end for note, end in self._ringing.items() if end > at}
        for note in self._steps[self._next]:
            struck = keyboard_note_of(note, self._part.expression_at(note.start), max(clock.when(note.end) - at, 0.05))
            self._ringing[struck.note] = at + struck.seconds
            yield at, struck


class SungPart(AccompanyingPart):
    """A part that a voice sings. Each key goes down early by the length of its consonants."""

    def __init__(self, part: Part, voice: Voice) -> None:
        super().__init__(part)
        self._voice, self._legato = voice, Legato(name=part.name)
        self._syllables = spread_melismas([step[0].syllable for step in self._steps])
        self._held: dict[tuple[int, int], Note] = {}
        self._keys: tuple[int, list[Key]] | None = None

    def is_idle(self, limit: float) -> bool:
        return not self._held and super().is_idle(limit)

    def seek(self, now: float, position: float) -> list[TimedCue]:
        held, self._held, self._keys = self._held, {}, None
        return super().seek(now, position) + [(now, cue) for name in held for cue in self._legato.let_go(now, name)]

    def due(self, now: float, until: float, clock: VirtualClock, limit: float) -> Iterator[TimedCue]:
        for name, note in list(self._held.items()):
            following = self._steps[name[0] + 1 : name[0] + 2]
            is_joined = self._next == name[0] + 1 and following and runs_into(note, following[0][0])
            end = clock.when(note.end) + (_HOLD_SECONDS if is_joined else -_CLOSING_SECONDS)
            if end <= until:
                del self._held[name]
                yield from ((max(end, now), cue) for cue in self._legato.let_go(max(end, now), name))
        for name, note in self._held.items():
            expression = expression_of(note, clock.position(now), self._part.expression_at(clock.position(now)))
            yield from ((now, cue) for cue in self._legato.express(name, expression))
        yield from super().due(now, until, clock, limit)

    def _lead(self, now: float, beat: float) -> float:
        return self._legato.lead_of(max(now, beat - _READY_SECONDS / 2), self._next_keys(now, beat)[0])

    def _next_keys(self, now: float, beat: float) -> list[Key]:
        if not self._keys or self._keys[0] != self._next:
            number, step = self._next, self._steps[self._next]
            syllable, expression = self._syllables[number], self._part.expression_at(step[0].start)
            room = min(beat - now, (beat - self._last_beat) / 2)
            self._keys = (
                number,
                [
                    Key(Press((number, n.pitch), n.pitch), n.velocity, syllable, self._voice, expression, room=room)
                    for n in step
                ],
            )
        return self._keys[1]

    def _start(self, at: float, clock: VirtualClock) -> Iterator[TimedCue]:
        keys = self._next_keys(at, at)
        yield from ((at, cue) for name in self._held for cue in self._legato.let_go(at, name))
        self._held = {(self._next, note.pitch): note for note in self._steps[self._next]}
        yield from ((at, cue) for key in keys for cue in self._legato.strike(at, key, key is keys[0]))
