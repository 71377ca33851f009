"""Real singers' movements in a held note, and their file, as docs/reference.md describes.

A reel is many short movements end to end, a row every 5 ms, and its end leads back into its start.
Each is less its own mean, so it belongs to no vowel, key or singer.
"""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from patricia.io.array_files import Arrays, read_arrays, write_arrays
from patricia.translation import tr
from patricia.voice.frames import Floats

FORMAT = 1
PATH = Path(__file__).parent / "data" / "gestures.npz"

BAND_EDGES = (750, 1500, 2300, 3300, 4500, 6100, 9000)
CENTS, DECIBELS, BANDS = 0, 1, slice(2, None)
"""The columns: pitch, level, and each band's decibels against that level."""
COLUMNS = 2 + len(BAND_EDGES) - 1

VIBRATO_HERTZ, VIBRATO_CENTS = 5.5, 50
"""The mean rate and depth that the vibrato's reel is brought to."""


@dataclass(frozen=True)
class Gestures:
    """What a person's voice does while it holds a note."""

    drift: Floats
    """From notes sung straight."""
    vibrato: Floats
    """Whole cycles, with the level and timbre that moved with them."""

    def save(self, path: Path, credit: str) -> None:
        reels = {"drift": self.drift.astype(np.float16), "vibrato": self.vibrato.astype(np.float16)}
        write_arrays(path, FORMAT, {**reels, "band_edges": BAND_EDGES, "credit": credit})


@cache
def load_gestures(path: Path = PATH) -> Gestures:
    return read_arrays(path, tr("gestures file"), FORMAT, _unpack, tr("Install Patricia again."))


def _unpack(arrays: Arrays) -> Gestures:
    reels = [arrays[name].astype(np.float32) for name in ("drift", "vibrato")]
    if tuple(arrays["band_edges"]) != BAND_EDGES or not all(map(_is_sound, reels)):
        raise ValueError(tr("its arrays do not fit together"))
    return Gestures(*reels)


def _is_sound(reel: Floats) -> bool:
    return reel.shape[1:] == (COLUMNS,) and len(reel) > 0 and bool(np.isfinite(reel).all())
