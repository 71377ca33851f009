"""The other parts, keeping with the soloist. Positions are seconds of the written score."""

import math
from collections.abc import Sequence

from patricia.following.clock import VirtualClock
from patricia.following.melody import Melody
from patricia.playback.line import KeyboardLine, Line, Moment
from patricia.playback.sources import PartSource
from patricia.playback.sung_line import SungLine
from patricia.score.part import Part
from patricia.score.timing import TempoMap
from patricia.singing.cues import Cue, TimedCue
from patricia.voice.catalogue import voice_of

_EXACTLY = 1e-3
_LONGEST_GOING_ON = 6
"""Steps. A soloist who is further ahead than this has leapt."""
_LONGEST_REVISION = 2
"""Steps. The follower may change its mind by this many without the soloist having gone back."""
_LONGEST_LEAD = 0.15
"""A consonant that has started cannot wait for the soloist, so none starts sooner than this before its beat."""
_MOST_LATENESS = 0.12
_TRUSTED_SECONDS = 1.5
"""How far the accompaniment goes past a solo note that has not come."""


class Accompanist:
    """Plays the parts other than the soloist's, on a virtual clock that the soloist's notes steer."""

    def __init__(self, parts: Sequence[Part], melody: Melody, written: TempoMap) -> None:
        self._lines = [_line_for(part) for part in parts if part.notes]
        self._written = written
        self._melody = melody
        self._opening = min((part.notes[0].start for part in parts if part.notes), default=0.0)
        self._clock = VirtualClock(written)
        self._step = self._proposed = -1
        self._is_entry = True
        """The soloist is yet to come in, so the time until then says nothing of the tempo."""
        self._limit = -math.inf
        self._cues: list[TimedCue] = []

    @property
    def speed(self) -> float:
        return self._clock.speed

    @property
    def is_idle(self) -> bool:
        return not self._cues and all(line.is_idle(self._written.beat_at(self._limit)) for line in self._lines)

    def position(self, now: float) -> float:
        return max(0.0, min(self._clock.position(now), self._limit))

    def is_waiting(self, now: float) -> bool:
        return self._clock.position(now) >= self._limit

    def await_step(self, now: float, step: int, breath: float = 0.0) -> None:
        """Stop, and wait for the soloist there. Before the first step comes the introduction, after a breath."""
        entry = self._melody.starts[step]
        position = entry if step or self._opening >= entry else 0.0
        self._seek(now, position)
        self._clock.set(now + breath, position)
        self._step = self._proposed = step - 1
        self._is_entry, self._limit = True, entry - _EXACTLY

    def stop(self) -> None:
        """Start no more notes until the soloist is found again."""
        self._limit = -math.inf

    def hush(self, now: float) -> list[Cue]:
        self.stop()
        self._seek(now, 0.0)
        return [cue for _, cue in self.due(now, now)]

    def place(self, now: float, step: int, is_sure: bool) -> None:
        """Take the follower's word that the soloist has just played this step, and move the clock to suit.

        A step or two forward is believed at once. Any other move must be sure, or go on from the follower's last
        answer, so that one wrong key cannot throw the choir. A move that is believed is one of four things:

        - An entry sets the clock and leaves the tempo, since the wait before it was no beat.
        - Going on steers the clock, which is how the tempo follows the soloist's.
        - A revision, a step or two back while the parts are moving, changes nothing.
        - A leap ends what sounds, and starts the parts again from the new place.
        """
        starts, moved = self._melody.starts, step - self._step
        is_confirmed, self._proposed = is_sure or 0 < step - self._proposed <= _LONGEST_REVISION, step
        if not (is_confirmed or 0 < moved <= _LONGEST_REVISION):
            return
        if self._is_entry and 0 < moved <= _LONGEST_REVISION:
            self._clock.set(now, starts[step])  # an entry
        elif not self._is_entry and 0 < moved <= _LONGEST_GOING_ON:
            self._clock.steer(now, starts[step])  # going on
        elif -_LONGEST_REVISION <= moved <= 0 and not (self._is_entry or self.is_waiting(now)):
            return  # a revision
        else:
            self._seek(now, starts[step])  # a leap
            self._clock.set(now, starts[step])
        self._step, self._is_entry = step, False
        for line in self._lines:
            line.replan()
        # To sound with the soloist's next note, the parts must start it before it is heard. They stop short of the
        # note after that.
        ahead = [*starts[step + 1 : step + 3], math.inf, math.inf]
        self._limit = min(ahead[1], ahead[0] + _TRUSTED_SECONDS) - _EXACTLY

    def due(self, now: float, until: float) -> list[TimedCue]:
        cues, self._cues = self._cues, []
        limit = self._written.beat_at(self._limit)
        moment = Moment(now, until, self._clock, limit=limit, longest_lead=_LONGEST_LEAD, most_lateness=_MOST_LATENESS)
        cues += [timed for line in self._lines for timed in line.due(moment)]
        return sorted(cues, key=lambda timed: timed[0])

    def _seek(self, now: float, position: float) -> None:
        for line in self._lines:
            self._cues += [(now, cue) for cue in line.hush()]
            line.move(0.0, self._written.beat_at(position))


def _line_for(part: Part) -> Line:
    source = PartSource(part, chases=True)
    return SungLine(part.name, source, voice_of(part, in_company=True)) if part.is_sung else KeyboardLine(source)
