"""The voiced part of a sound: one cycle for each frame, read at the running phase of the note."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from patricia.voice.frames import BIN_HERTZ, BINS, HOP, NEPERS_A_DECIBEL, THROUGH_HOP, Floats
from patricia.voice.spectra import Spectra, formants_raised, shelf

_HIGHEST_HERTZ = 10_000
_TILT_HERTZ = 1500
_TUNING_HERTZ = (320, 400)
_POINTS_A_HARMONIC = 8  # enough for straight lines between the points of a cycle


def cycles_of(spectra: Spectra, rows: NDArray[np.intp], hertz: Floats, tilt: float) -> Floats:
    """One period of the waveform for each of the rows, at its frequency, with its first point repeated."""
    count = max(1, int(_HIGHEST_HERTZ / hertz.min()))
    harmonics = hertz[:, None] * np.arange(1, count + 1, dtype=np.float32)
    lowered = harmonics / formants_raised(hertz)
    place = np.minimum(lowered / np.float32(BIN_HERTZ[1]), BINS - 1.001)
    whole = np.floor(place)
    below, weight = whole.astype(np.intp) + BINS * rows[:, None], place - whole

    log_amplitude = _between(spectra.log_magnitude, below, weight)
    log_amplitude += NEPERS_A_DECIBEL * tilt * shelf(harmonics, _TILT_HERTZ)
    amplitude = np.exp(log_amplitude) * ((_HIGHEST_HERTZ - harmonics) / 1000).clip(0, 1)
    # A singer does not let the first formant fall under the fundamental, where it would have nothing to sound.
    amplitude[:, 0] = np.maximum(amplitude[:, 0], _strongest(spectra, rows, 0, lowered[:, :1]))
    if count > 1 and hertz.max() > _TUNING_HERTZ[0]:
        # Nor is the second formant of an o or a u left between two harmonics.
        nearby = _strongest(spectra, rows, 0.7 * lowered[:, 1:2], 1.15 * lowered[:, 1:2])
        amplitude[:, 1] = np.maximum(amplitude[:, 1], np.interp(hertz, _TUNING_HERTZ, (0, 0.7)) * nearby)
    # High notes sample the envelope sparsely: without this, level would swing as harmonics cross formants.
    rms = np.sqrt((amplitude**2).sum(axis=1) / 2)
    size = 1 << (_POINTS_A_HARMONIC * max(count, 16) - 1).bit_length()
    amplitude *= (spectra.harmonic_rms[rows] / (rms + 1e-12) * (size / 2))[:, None]

    phase = _between(spectra.phase, below, weight)
    spectrum = np.zeros((len(rows), size // 2 + 1), np.complex64)
    spectrum.real[:, 1 : count + 1] = amplitude * np.cos(phase)
    spectrum.imag[:, 1 : count + 1] = amplitude * np.sin(phase)
    cycles: NDArray[Any] = np.empty((len(rows), size + 1), np.float32)
    np.fft.irfft(spectrum, out=cycles[:, :size])
    cycles[:, size] = cycles[:, 0]
    return cycles


def _between(table: Floats, below: NDArray[np.intp], weight: Floats) -> Floats:
    """Straight lines from the table's values at these flat indices to the next ones."""
    flat = table.ravel()
    lower = flat.take(below, mode="wrap")  # none wraps, but this mode is the quickest
    values: Floats = flat[1:].take(below, mode="wrap")
    values -= lower
    values *= weight
    values += lower
    return values


def _strongest(spectra: Spectra, rows: NDArray[np.intp], low: Floats | float, high: Floats) -> Floats:
    """The envelope's greatest amplitude between two frequencies, for each row."""
    hertz = BIN_HERTZ[: int(high.max() / BIN_HERTZ[1]) + 1]
    inside = np.where((hertz >= low) & (hertz <= high), spectra.log_magnitude[rows, : len(hertz)], -np.inf)
    return np.asarray(np.exp(inside.max(axis=1)))


def read_cycles(cycles: Floats, order: NDArray[np.intp], phase: Floats) -> Floats:
    """Pass through the cycles in `order`, a hop each. `phase` runs from 0 to 1, one value a sample."""
    width = cycles.shape[1]
    place = phase.reshape(-1, HOP) * np.float32(width - 1.0001)
    whole = np.floor(place)
    below, weight = whole.astype(np.intp), place - whole
    now = _between(cycles, below + width * order[:, None], weight)
    following = _between(cycles, below + width * np.append(order[1:], order[-1])[:, None], weight)
    samples: Floats = now + THROUGH_HOP * (following - now)
    return samples.ravel()
