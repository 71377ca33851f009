"""From frames to spectra: the harmonic part's envelope, and the noise part as samples."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from patricia.voice import frames as frame
from patricia.voice.frames import BIN_HERTZ, BINS, HOP, Floats
from patricia.voice.settings import VoiceSettings

FULL_RMS = 0.15
"""A held vowel at velocity 127. It leaves room for the peaks of a bass."""

SHARPENING = 1.25  # the model's spectra are averages, and so duller than any real one
_SUNG_CLARITY_DB = -8.0  # a sung vowel is less breathy than a spoken one
_DISPERSION_SECONDS = 0.002
_NOISE_FRAMES = 512


@dataclass(frozen=True)
class Spectra:
    """One row a frame."""

    log_magnitude: Floats
    phase: Floats
    harmonic_rms: Floats
    noise_magnitude: Floats
    voicing: Floats


def spectra_of(frames: Floats, settings: VoiceSettings) -> Spectra:
    cepstra = frames[:, frame.CEPSTRUM].copy()
    cepstra[:, 1:] *= SHARPENING
    # einsum, unlike matmul, starts no BLAS threads to compete with the audio thread.
    log_spectra = np.einsum("fc,cb->fb", cepstra, frame.cepstral_basis(settings.tract))
    log_magnitude = log_spectra[:, :BINS] + _tilt(settings.brightness)
    power = np.exp(2 * log_magnitude)
    power *= (FULL_RMS**2 * np.exp(2 * frames[:, frame.LEVEL]) / power.mean(axis=1))[:, None]

    voicing = frames[:, frame.VOICING]
    vowel_like = np.clip(1 + frames[:, frame.LEVEL], 0, 1)[:, None]
    noise_db = frames[:, frame.APERIODICITY] + vowel_like * (_SUNG_CLARITY_DB + settings.breath)
    band_share = 1 + voicing[:, None] * (np.minimum(10 ** (noise_db / 10), 0.98) - 1)
    noise_share = np.einsum("fc,cb->fb", band_share, _band_weights())
    harmonic_power = power * np.maximum(1 - noise_share, 1e-6)
    return Spectra(
        log_magnitude=0.5 * np.log(harmonic_power + 1e-20),
        phase=log_spectra[:, BINS:] + _dispersion(),
        harmonic_rms=np.sqrt(harmonic_power.mean(axis=1)),
        noise_magnitude=np.sqrt(power * noise_share),
        voicing=voicing,
    )


def noise_along(magnitudes: Floats, seed: int) -> Floats:
    """Noise that has each row's spectrum in turn, one hop a row."""
    count = len(magnitudes)
    white = _white_spectra()[(seed + np.arange(count)) % _NOISE_FRAMES]
    window = np.sin(np.linspace(0, np.pi, 2 * HOP, endpoint=False, dtype=np.float32))
    grains = np.fft.irfft(magnitudes * white)[:, : 2 * HOP] * window
    noise: Floats = grains[:, HOP:].copy()
    noise[:-1] += grains[1:, :HOP]
    return noise.ravel()


@cache
def _white_spectra() -> np.ndarray:
    phases = np.random.default_rng(0).uniform(0, 2 * np.pi, (_NOISE_FRAMES, BINS))
    spectra = np.exp(1j * phases) * np.sqrt(2 * (BINS - 1))
    spectra[:, BIN_HERTZ < 120] = 0  # rumble
    return np.asarray(spectra, np.complex64)


@cache
def _band_weights() -> Floats:
    bands = np.eye(len(frame.BAND_CENTRES))
    return np.array([np.interp(BIN_HERTZ, frame.BAND_CENTRES, band) for band in bands], np.float32)


@cache
def _tilt(brightness_db: float) -> Floats:
    shelf = BIN_HERTZ**2 / (BIN_HERTZ**2 + 1800**2)
    return np.asarray(shelf * brightness_db * np.log(10) / 20, np.float32)


@cache
def _dispersion() -> Floats:
    """Delays the upper harmonics a little. Minimum phase alone is peaky, and buzzes on low notes."""
    delay = _DISPERSION_SECONDS * np.minimum(BIN_HERTZ / 4000, 1)
    return np.asarray(-2 * np.pi * np.cumsum(delay) * BIN_HERTZ[1], np.float32)
