"""Spectrograms, bands and cepstra."""

from functools import cache
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from patricia.io.audio import Samples

RATE, TOP_HERTZ = 16_000, 7400
MFCC_HOP = RATE // 100

Values = NDArray[Any]


def spectrogram(note: Samples, size: int, hop: int) -> Values:
    """Power, a row a frame."""
    frames = sliding_window_view(np.pad(note, size // 2), size)[::hop] * np.hanning(size).astype(np.float32)
    return np.asarray(np.abs(np.fft.rfft(frames)) ** 2 / (size * size * 3 / 16))


def decibels(power: Values, floor: float = -80) -> Values:
    return np.asarray(10 * np.log10(power + 10 ** (floor / 10)))


def smoothed(track: Values, span: int) -> Values:
    """The mean over an odd span around each row."""
    edges = [(span // 2 + 1, span // 2), *[(0, 0)] * (track.ndim - 1)]
    total = np.cumsum(np.pad(track, edges, "edge"), axis=0, dtype=np.float64)
    return np.asarray((total[span:] - total[:-span]) / span)


def shapes_of(power: Values) -> tuple[Values, Values]:
    """Each frame at unit power, and its weight in a mean: its amplitude, or nothing if 20 dB under the loudest."""
    levels = power.sum(axis=1)
    weights = np.sqrt(levels) * (levels > levels.max() / 100)
    return power / (levels[:, None] + 1e-12), weights / weights.sum()


def warped(lowest: float, count: int, knee: float) -> Values:
    """Frequencies that are evenly spaced under `knee`, and in even ratios over it. A knee of 700 Hz gives mels."""
    return np.geomspace(knee + lowest, knee + TOP_HERTZ, count) - knee


@cache
def bands(size: int, count: int, lowest: float = 30, knee: float = 700) -> Values:
    edges, hertz = warped(lowest, count + 2, knee), np.fft.rfftfreq(size, 1 / RATE)
    return np.array([np.interp(hertz, edges[band : band + 3], [0, 1, 0]) for band in range(count)], np.float32).T


def cepstrum(levels: Values, count: int) -> Values:
    size = levels.shape[-1]
    return np.asarray(
        levels @ np.cos(np.pi * np.outer(np.arange(size) + 0.5, np.arange(count)) / size) * (2 / size) ** 0.5
    )


def mfccs(note: Samples) -> tuple[Values, Values]:
    """Coefficients 0 to 13 in decibels for each 10 ms, and the frames' weights."""
    shapes, weights = shapes_of(spectrogram(note, 1024, MFCC_HOP))
    return cepstrum(decibels(shapes @ bands(1024, 40)), 14), weights
