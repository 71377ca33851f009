"""Each part is synthesised once, to a stem. The tracks and the page are both made from those."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from patricia.io.audio import Samples, is_silent
from patricia.playback.choir import Choir
from patricia.rehearsal.spans import SpanFinder
from patricia.rendering import rendered
from patricia.score.part import Part
from patricia.score.rooms import Room
from patricia.singing.cues import CueList, TimedCue

SAMPLE_RATE = 24_000
"""The voices have nothing above half of this, and encoding is most of the work."""

_FRAME_BYTES = 8


@dataclass(frozen=True, eq=False)
class Stem:
    """Stereo floats on disk, so that memory does not grow with the song."""

    path: Path
    parts: tuple[Part, ...]
    delay: float
    room: Room
    in_company: bool = False
    spans: SpanFinder = field(default_factory=SpanFinder)

    @property
    def frames(self) -> int:
        return self.path.stat().st_size // _FRAME_BYTES

    @property
    def is_silent(self) -> bool:
        return is_silent(self.read(start, SAMPLE_RATE) for start in range(0, self.frames, SAMPLE_RATE))

    def synthesise(self) -> None:
        seconds = max(note.end for part in self.parts for note in part.notes)
        cues = self._noted(Choir(self.parts, in_company=self.in_company).cues(self.delay))
        cue_list = CueList(cues, seconds + self.delay, self.room)
        with rendered(cue_list, lambda share: None) as sampler, self.path.open("wb") as file:
            for block in sampler.blocks():
                file.write(block[:: sampler.sample_rate // SAMPLE_RATE].tobytes())  # the server has filtered it already

    def read(self, start: int, count: int) -> Samples:
        """So many frames, with silence before the stem's start and after its end."""
        block, first = np.zeros((count, 2), np.float32), max(0, start)
        with self.path.open("rb") as file:
            file.seek(first * _FRAME_BYTES)
            file.readinto(block[first - start :].data)
        return block

    def _noted(self, cues: Iterable[TimedCue]) -> Iterator[TimedCue]:
        for time, cue in cues:
            self.spans.take(time - self.delay, cue)
            yield time, cue
