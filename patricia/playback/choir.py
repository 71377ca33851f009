"""All the parts of a song on its own fixed clock, as one stream of cues for a file."""

import heapq
import math
from collections.abc import Iterator, Sequence

from patricia.playback.as_played import as_played as played
from patricia.playback.clocks import Clock
from patricia.playback.line import KeyboardLine, Line, Moment
from patricia.playback.sources import PartSource
from patricia.playback.sung_line import SungLine
from patricia.score.part import Part
from patricia.singing.cues import CueQueue, TimedCue
from patricia.singing.touch import Touch
from patricia.voice.catalogue import voice_of


class Choir:
    """A song's parts, each with its voice, ready to give their cues."""

    def __init__(self, parts: Sequence[Part], as_played: Touch | None = None, in_company: bool = False) -> None:
        """With `as_played`, consonants start with their notes, as they do live. `in_company` tells of other parts."""
        sung = [part for part in parts if part.is_sung]
        voiced = [(part, voice_of(part, in_company or len(sung) > 1)) for part in sung]
        self._singers = [(part, voice) for part, voice in voiced if part.notes]
        self._players = [part for part in parts if not part.is_sung]
        self._as_played = as_played

    def cues(self, delay: float = 0.0) -> Iterator[TimedCue]:
        """The cues, with the song's start at second `delay`. None comes before second 0."""
        touch = self._as_played
        sung = (
            played(part, voice, touch)
            if touch and not part.written.is_anticipated
            else _cues_of(SungLine(part.name, PartSource(part), voice), part.clock, -delay)
            for part, voice in self._singers
        )
        streams = [*sung, *(_cues_of(KeyboardLine(PartSource(part)), part.clock, -delay) for part in self._players)]
        for time, cue in heapq.merge(*streams, key=lambda timed: timed[0]):
            yield time + delay, cue


def _cues_of(line: Line, clock: Clock, start: float) -> Iterator[TimedCue]:
    """Yield a line's cues in order of time, giving it a turn whenever it asks for one."""
    pending, now = CueQueue(), start
    while now < math.inf:
        moment = Moment(now, now + 1e-6, clock)  # the margin is for rounding between beats and seconds
        for time, cue in line.due(moment):
            pending.add(max(time, start), cue)
        now = max(now, line.next_turn(moment))
        yield from pending.due(now)
