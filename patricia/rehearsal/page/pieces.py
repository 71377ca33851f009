"""A section's audio as the page holds it: short MP3s, so that a phone decodes only what it is about to play."""

from base64 import b64encode
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from patricia.io.audio import mono_mp3
from patricia.rehearsal.stems import SAMPLE_RATE, Stem

PIECE_FRAMES = 15 * SAMPLE_RATE
MARGIN_FRAMES = SAMPLE_RATE // 10
"""Each piece has this much of its neighbours, since an MP3 is rough at its ends."""

_KILOBITS = {0.5: 50, 0.7: 38, 0.9: 31}
"""About what a voice takes in a second, at each level of compression. With less, an s is lost."""


def compression_for(seconds: float, most_bytes: float) -> float:
    """The least at which so much singing should fit, as text."""
    fitting = (level for level, kilobits in _KILOBITS.items() if seconds * kilobits * 1000 / 6 <= most_bytes)
    return next(fitting, max(_KILOBITS))


def write_pieces(stem: Stem, gain: float, compression: float, path: Path) -> None:
    """A line of base64 for each piece. It is empty where the section rests throughout."""
    with path.open("wb") as file:
        for start in range(0, stem.frames, PIECE_FRAMES):
            left, right = stem.read(start - MARGIN_FRAMES, PIECE_FRAMES + 2 * MARGIN_FRAMES).T
            samples = (left + right) * np.float32(gain / 2)
            file.write(b64encode(mono_mp3(samples, SAMPLE_RATE, compression)) if abs(samples).max() > 1e-5 else b"")
            file.write(b"\n")


def read_pieces(path: Path) -> Iterator[str]:
    with path.open() as file:
        yield from map(str.strip, file)


def ruler() -> str:
    """A piece with one click where its margin ends. Browsers differ in how much silence they put before an MP3."""
    frames = np.arange(-MARGIN_FRAMES, 2 * MARGIN_FRAMES)
    click = 0.5 * np.exp(-((frames / 6) ** 2))
    return b64encode(mono_mp3(click.astype(np.float32), SAMPLE_RATE, 0.5)).decode()
