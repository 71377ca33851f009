"""A section's audio as the page holds it: short MP3s, so that a phone decodes only what it is about to play."""

from base64 import b64encode
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from patricia.io.audio import Samples
from patricia.io.mp3 import encoded
from patricia.rehearsal.stems import SAMPLE_RATE, Stem

PIECE_FRAMES = 15 * SAMPLE_RATE
_MARGIN_FRAMES = SAMPLE_RATE // 10
"""Each piece has this much of its neighbours, since an MP3 is rough at its ends."""

_KILOBITS = (48, 40, 32)
"""A second. The last is already duller at the top."""
_QUALITY = 5
"""So few bits need LAME's noise shaping."""


def kilobits_for(seconds: float, most_bytes: float) -> int:
    """The most at which so much singing fits, as base64."""
    return next((each for each in _KILOBITS if seconds * each * 1000 / 6 <= most_bytes), _KILOBITS[-1])


def write_pieces(stem: Stem, gain: float, kilobits: int, path: Path) -> None:
    """A line of base64 for each piece. It is empty where the section rests throughout."""
    with path.open("wb") as file:
        for start in range(0, stem.frames, PIECE_FRAMES):
            left, right = stem.read(start - _MARGIN_FRAMES, PIECE_FRAMES + 2 * _MARGIN_FRAMES).T
            samples = (left + right) * np.float32(gain / 2)
            file.write(b64encode(_mp3(samples, kilobits)) if abs(samples).max() > 1e-5 else b"")
            file.write(b"\n")


def read_pieces(path: Path) -> Iterator[str]:
    with path.open() as file:
        yield from map(str.strip, file)


def ruler() -> str:
    """A piece with one click where its margin ends. Browsers differ in how much silence they put before an MP3."""
    frames = np.arange(-_MARGIN_FRAMES, 2 * _MARGIN_FRAMES)
    click = 0.5 * np.exp(-((frames / 6) ** 2))
    return b64encode(_mp3(click.astype(np.float32), _KILOBITS[0])).decode()


def _mp3(samples: Samples, kilobits: int) -> bytes:
    return b"".join(encoded([samples], SAMPLE_RATE, 1, kilobits, _QUALITY))
