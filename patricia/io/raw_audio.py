"""Audio that waits on disk to be mixed, so that memory does not grow with the song."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from patricia.io.audio import STEREO, Samples

BLOCK_FRAMES = 1 << 15

_SAMPLE_BYTES = 4


@dataclass(frozen=True)
class RawAudio:
    """A file of floats with no header."""

    path: Path
    channels: int = STEREO

    @property
    def frames(self) -> int:
        return self.path.stat().st_size // (self.channels * _SAMPLE_BYTES)

    def write(self, blocks: Iterable[Samples]) -> None:
        with self.path.open("wb") as file:
            for block in blocks:
                file.write(block.tobytes())

    def read(self, start: int, count: int) -> Samples:
        """So many frames, with silence before the file's start and after its end."""
        block, first = np.zeros((count, self.channels), np.float32), max(0, start)
        with self.path.open("rb") as file:
            file.seek(first * self.channels * _SAMPLE_BYTES)
            file.readinto(block[first - start :].data)
        return block

    def blocks(self, frames: int) -> Iterator[Samples]:
        """Its first so many frames, a piece at a time."""
        return (self.read(start, count) for start, count in spans_of(frames))


def spans_of(frames: int) -> Iterator[tuple[int, int]]:
    """The start and the length of each block of so many frames."""
    return ((start, min(BLOCK_FRAMES, frames - start)) for start in range(0, frames, BLOCK_FRAMES))
