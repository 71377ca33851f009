"""The last step of every cue on its way to a sampler: through the part's singers, then through their bends."""

import math
from collections.abc import Iterable, Iterator

from patricia.singing.bends import Bends
from patricia.singing.cues import Cue, TimedCue
from patricia.singing.section import EARLIEST, Section


class Delivery:
    """Takes the parts' cues, and gives those of the single synths as they fall due."""

    def __init__(self) -> None:
        self._section, self._bends = Section(), Bends()

    @property
    def is_waiting(self) -> bool:
        return self._section.is_waiting

    def take(self, time: float, cue: Cue) -> None:
        self._section.take(time, cue)

    def due(self, until: float) -> Iterator[TimedCue]:
        for time, cue in self._section.due(until):
            yield from self._bends.take(time, cue)

    def renewed(self, now: float) -> list[TimedCue]:
        """The vowels that were waiting to be made again."""
        return self._bends.due(now)


def delivered(cues: Iterable[TimedCue]) -> Iterator[TimedCue]:
    """The same for cues that come in order of time."""
    section, bends = Section(), Bends()

    def until(end: float) -> Iterator[TimedCue]:
        for time, cue in section.due(end):
            yield from bends.due(time)
            yield from bends.take(time, cue)

    for time, cue in cues:
        section.take(time, cue)
        yield from until(time - EARLIEST)
    yield from until(math.inf)
