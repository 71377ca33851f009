"""The frame: 5 ms of a voice, described with no pitch. An array of them has one row a frame."""

import math
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
"""Single precision throughout, for speed."""

SAMPLE_RATE = 24_000
HOP = 120
FRAME_SECONDS = HOP / SAMPLE_RATE
THROUGH_HOP = np.arange(HOP, dtype=np.float32) / HOP
"""How far each sample of a hop is on the way to the next frame."""

NEPERS_A_DECIBEL = math.log(10) / 20

LEVEL = 0
"""Natural log of the RMS amplitude. A held vowel is near 0."""
CEPSTRUM = slice(1, 31)
"""Mel-cepstral coefficients 1 to 30: the shape of the spectrum."""
APERIODICITY = slice(31, 38)
"""The share of noise in each band, in dB."""
VOICING = 38
"""1 where the vocal folds vibrate, 0 where they do not."""
WIDTH = 39

WARPING = 0.466
"""The all-pass constant that the cepstra are stored with."""
BAND_CENTRES = (500, 1500, 3000, 5000, 7000, 9000, 11000)
SILENT_LEVEL = -9.0

BINS = 257
BIN_HERTZ = np.linspace(0, SAMPLE_RATE / 2, BINS)


@lru_cache(maxsize=256)
def cepstral_basis(tract: float = 1.0) -> Floats:
    """Maps a cepstrum to its minimum-phase log spectrum: log magnitudes, then phases, over all bins.

    A vocal tract `tract` times as long has every resonance that many times lower.
    """
    omega = np.minimum(np.linspace(0, np.pi, BINS) * tract, np.pi)
    warped = omega + 2 * np.arctan2(WARPING * np.sin(omega), 1 - WARPING * np.cos(omega))
    angles = np.outer(np.arange(CEPSTRUM.start, CEPSTRUM.stop), warped)
    return np.hstack([np.cos(angles), -np.sin(angles)]).astype(np.float32)


def frames_in(seconds: float) -> int:
    return round(seconds / FRAME_SECONDS)


def stretch(frames: Floats, count: int) -> Floats:
    """The same movement in `count` frames."""
    if count == len(frames):
        return frames
    stretched: Floats = _stretching(len(frames), count) @ frames
    return stretched


@lru_cache(maxsize=1024)
def _stretching(length: int, count: int) -> Floats:
    """Linear interpolation, as a matrix."""
    position = np.linspace(0, length - 1, count)[:, None]
    return np.asarray(np.maximum(0, 1 - abs(position - np.arange(length))), np.float32)
