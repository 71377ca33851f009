"""The gestures, as the one buffer that every lively voice reads."""

from functools import cache
from itertools import pairwise

import numpy as np

from patricia.voice.frames import Floats
from patricia.voice.gestures import BAND_EDGES, BANDS, load_gestures

_BAND_SHARES = (0.4, 0.6, 1, 1, 1, 1)
"""The lowest bands hold the formants that tell vowels apart, where another's movement would blur the words."""


@cache
def gesture_rows() -> Floats:
    """The drift's reel, then the vibrato's, each with its first row again. The bands are gains for the filters."""
    reels = load_gestures().drift, load_gestures().vibrato
    rows = np.concatenate([part for reel in reels for part in (reel, reel[:1])])
    rows[:, BANDS] = np.einsum("fb,gb->fg", rows[:, BANDS] * _BAND_SHARES, np.linalg.inv(_overlaps()))
    return rows


def gesture_controls() -> dict[str, float]:
    return {"drift_frames": len(load_gestures().drift), "vibrato_frames": len(load_gestures().vibrato)}


def _overlaps() -> Floats:
    """The decibels that each band gains, for a decibel of each band's filter."""
    bands = list(pairwise(BAND_EDGES))
    hertz = np.array([np.geomspace(low, high, 16) for low, high in bands])
    return np.array(
        [(1 / (1 + ((hertz**2 - low * high) / (hertz * (high - low))) ** 2)).mean(axis=1) for low, high in bands]
    ).T
