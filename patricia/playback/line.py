"""A line: one part's chords, given out as cues as a clock reaches them. It is sung, or played on the keyboard."""

import math
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

from patricia.playback.clocks import Clock
from patricia.playback.phrasing import LONGEST_LEAD
from patricia.playback.sources import Chord, Source
from patricia.score.expression import Expression, gain_of
from patricia.score.model import EXACTLY, PLAIN_EXPRESSION, ScoreNote
from patricia.score.timing import TempoMap
from patricia.singing.cues import Cue, Cut, KeyboardNote, TimedCue, new_note_id

END_SECONDS = 0.06
_WORTH_JOINING_SECONDS = 0.3
"""A late note is left out, unless this much of it is still to come."""
_LEAST_SPACING = 0.6
"""Of the time from one note to the next: a line that is behind hurries no more than this."""
_SHORTEST_LATE_NOTE = 0.05
_CHORDS_KEPT = 32


@dataclass(frozen=True)
class Moment:
    """What a line needs to know in a turn."""

    now: float
    until: float
    """Cues up to this time are wanted."""
    clock: Clock
    controllers: Expression = PLAIN_EXPRESSION
    limit: float = math.inf
    """No chord on this beat or later starts yet. An accompaniment waits there for its soloist."""
    longest_lead: float = LONGEST_LEAD
    most_lateness: float = 0.25
    """Seconds. After a stall, notes that are later than this are left out, rather than sung in a burst."""

    @property
    def is_fixed(self) -> bool:
        """Whether the clock is a file's, on which nothing can change and nothing is late."""
        return isinstance(self.clock, TempoMap)


class Line(ABC):
    """The queue of a source's chords, and the rules for those that are late."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.end = math.inf
        """The beat at which another takes over from it."""
        self.left_out = 0
        self._waiting: deque[Chord] = deque()
        self._sent: deque[Chord] = deque(maxlen=_CHORDS_KEPT)
        self._last_time = -math.inf
        """When the latest chord was really heard."""
        self._is_stale = True

    @property
    def sent_until(self) -> float:
        """The beat of the latest chord that can no longer be changed."""
        return self._sent[-1][0].beat if self._sent else -math.inf

    def is_idle(self, limit: float = math.inf) -> bool:
        """Whether it has no more cues to give before that beat."""
        self._fetch(-math.inf)
        chord = self._upcoming()
        return not chord or chord[0].beat >= limit

    def replan(self) -> None:
        """Take note that the clock, the voice or the words have changed."""
        self._is_stale = True

    @abstractmethod
    def due(self, moment: Moment) -> Iterator[TimedCue]:
        """Yield the cues up to the moment's `until`, each once."""

    @abstractmethod
    def next_turn(self, moment: Moment) -> float:
        """Return when it next has something to do, if the clock stays as it is."""

    def hush(self, beat: float = math.inf) -> list[Cue]:
        """End what sounds. What was sent for `beat` or later is to be sounded again."""
        while self._sent and self.sent_until >= beat - EXACTLY:
            self._take_back()
        self._last_time, self._is_stale = -math.inf, True
        return [Cut(note, END_SECONDS) for note in self._silenced()]

    def move(self, origin: float, beat: float) -> int:
        """Go on from another beat, once it has been hushed. Returns how many chords come before that beat."""
        self._waiting.clear()
        self._sent.clear()
        return self.source.move(origin, beat)

    @abstractmethod
    def _silenced(self) -> list[int]:
        """Forget the notes that may still sound, and return them."""

    def _fetch(self, until: float) -> None:
        chords = self.source.take(min(until, self.end))
        self._is_stale |= bool(chords) and len(self._waiting) < 2
        self._waiting += chords

    def _upcoming(self, place: int = 0) -> Chord | None:
        chord = self._waiting[place] if place < len(self._waiting) else None
        return chord if chord and chord[0].beat < self.end - EXACTLY else None

    def _time_for(self, chord: Chord, moment: Moment) -> float:
        """Return when the next chord should be heard: on its beat, unless the one before was very late."""
        time = moment.clock.time_of(chord[0].beat)
        if moment.is_fixed or not self._sent:
            return time
        return max(time, self._last_time + _LEAST_SPACING * (time - moment.clock.time_of(self.sent_until)))

    def _next_in_time(self, moment: Moment) -> Chord | None:
        """Return the next chord, having left out those that are too late."""
        while (chord := self._upcoming()) and chord[0].beat < moment.limit:
            time, following = max(moment.now, self._time_for(chord, moment)), self._upcoming(1)
            if time - moment.clock.time_of(chord[0].beat) <= moment.most_lateness:
                break
            end = min(chord[0].end, following[0].beat if following else self.end)
            if moment.clock.time_of(end) - time >= _WORTH_JOINING_SECONDS:
                break
            self._pass(-math.inf)
            self.left_out += 1
        return chord

    def _pass(self, time: float) -> None:
        self._sent.append(self._waiting.popleft())
        self._last_time, self._is_stale = time, True

    def _take_back(self) -> None:
        self._waiting.appendleft(self._sent.pop())


class KeyboardLine(Line):
    """Plays a source's chords on the plain keyboard."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._ringing: list[tuple[float, int]] = []

    def due(self, moment: Moment) -> Iterator[TimedCue]:
        clock = moment.clock
        self._fetch(clock.beat_at(moment.until))
        while (chord := self._next_in_time(moment)) and chord[0].beat < moment.limit:
            time = max(moment.now, self._time_for(chord, moment))
            if time > moment.until:
                return
            self._ringing = [(end, note) for end, note in self._ringing if end > moment.now]
            for note in chord:
                start, end = clock.time_of(note.beat), clock.time_of(note.end)
                seconds = max(end - max(start, time), min(end - start, _SHORTEST_LATE_NOTE))
                cue = keyboard_note_of(note, self.source.expression_at(note.beat).under(moment.controllers), seconds)
                self._ringing.append((max(start, time) + seconds, cue.note))
                yield max(start, time), cue
            self._pass(time)

    def next_turn(self, moment: Moment) -> float:
        chord = self._upcoming()
        return self._time_for(chord, moment) if chord else math.inf

    def _silenced(self) -> list[int]:
        ringing, self._ringing = self._ringing, []
        return [note for _, note in ringing]


def keyboard_note_of(note: ScoreNote, of_part: Expression, seconds: float) -> KeyboardNote:
    expression = note.expression_at(note.beat, of_part)
    gain = gain_of(note.velocity) * expression.loudness
    return KeyboardNote(new_note_id(), note.pitch + expression.bend, gain, seconds, expression.pan, expression.room)
