"""From sound to frames, for a voice that holds one pitch."""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from patricia.voice.frames import (
    APERIODICITY,
    BINS,
    CEPSTRUM,
    HOP,
    LEVEL,
    SAMPLE_RATE,
    VOICING,
    WIDTH,
    Floats,
    cepstral_basis,
)
from patricia.voice.harmonics import SHARPENING
from patricia.voice.phones import SILENCE, SONORANTS, VOICELESS

_FFT = 1024
_SHARPNESS = 1.2
_DEPTH = 1e-7
"""The spectrum is followed this far under its peak, so that an empty band cannot bend the fit."""
_SONORANT_NOISE_DB = (-26, -16, -10, -7, -5, -3, -3)
_FRICATION_NOISE_DB = (-17, -4, -2, -2, -1, -1, -1)


def frames_of(samples: Floats, hertz: float, denoise: bool = False) -> Floats:
    """Level and spectrum, one frame a hop. The window and the smoothing span enough to hide the pitch.

    With `denoise`, the spectrum of the quietest frames is taken to be the room's, and is removed from the shape.
    """
    size = min(round(2.5 * SAMPLE_RATE / hertz), _FFT)
    window = np.hanning(size).astype(np.float32)
    pieces = sliding_window_view(np.pad(samples, size // 2), size)[::HOP]
    power = np.abs(np.fft.rfft((pieces - pieces.mean(axis=1, keepdims=True)) * window, _FFT)) ** 2
    power /= (window**2).sum()
    spacing = max(2, round(hertz * _FFT / SAMPLE_RATE))
    power[:, : spacing // 2 + 1] = power[:, spacing : spacing + 1] / 2  # nothing sounds under the fundamental
    padded = np.pad(power, ((0, 0), (spacing // 2, (spacing - 1) // 2)), "reflect")
    smooth = sliding_window_view(padded, spacing, axis=1)[:, ::2].mean(axis=2)
    if denoise:
        loudness = smooth.sum(axis=1)
        room = smooth[loudness <= np.percentile(loudness, 8)].mean(axis=0)
        # Each bin is weighed by its neighbours in time too, or the noise's own flutter would be left behind.
        around = sliding_window_view(np.pad(smooth, ((2, 2), (0, 0)), "edge"), 5, axis=0).mean(axis=2)
        smooth = smooth * np.maximum(1 - 1.5 * room / (around + 1e-20), 0.1)
    frames = np.zeros((len(smooth), WIDTH), np.float32)
    frames[:, LEVEL] = 0.5 * np.log(power.mean(axis=1) + 1e-14)
    frames[:, CEPSTRUM] = cepstra_of(0.5 * np.log(smooth + _DEPTH * smooth.max(axis=1, keepdims=True) + 1e-20))
    # Singing sharpens the formants for the built-in voice; these, blurred by the smoothing alone, need less.
    frames[:, CEPSTRUM.start + 1 : CEPSTRUM.stop] *= _SHARPNESS / SHARPENING
    return frames


def cepstra_of(log_magnitudes: Floats) -> Floats:
    return np.asarray(np.einsum("fb,bc->fc", log_magnitudes, _fit()), np.float32)


def as_phone(frames: Floats, phone: str) -> Floats:
    """The frames with the voicing and breath that this phone has. Knowing it is surer than measuring them."""
    frames = frames.copy()
    frames[:, VOICING] = phone not in VOICELESS and phone != SILENCE
    frames[:, APERIODICITY] = _SONORANT_NOISE_DB if phone in SONORANTS else _FRICATION_NOISE_DB
    return frames


@cache
def _fit() -> Floats:
    """Least squares on the warped axis, where the cepstrum's cosines are evenly spread."""
    cosines = cepstral_basis()[:, :BINS].astype(np.float64)
    weights = np.sqrt(np.gradient(np.arccos(np.clip(cosines[0], -1, 1))))
    basis = np.vstack([np.ones(BINS), cosines])
    return np.asarray(weights[:, None] * np.linalg.pinv(basis * weights)[:, 1:], np.float32)
