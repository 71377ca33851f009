"""From frames to spectra: the harmonic part's envelope, and the noise part as samples."""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from patricia.voice import frames as frame
from patricia.voice.frames import BIN_HERTZ, BINS, HOP, NEPERS_A_DECIBEL, Floats
from patricia.voice.settings import SPECTRUM_HERTZ, VoiceSettings

FULL_RMS = 0.15
"""A held vowel at velocity 127. It leaves room for the peaks of a bass."""

SHARPENING = 1.25  # the model's spectra are averages, and so duller than any real one
_SUNG_CLARITY_DB = -8.0  # a sung vowel is less breathy than a spoken one
_DISPERSION_SECONDS = 0.002
_NOISE_FRAMES = 512
_NOISE_HERTZ = BIN_HERTZ[::2]
_NOISE_BINS = np.arange(len(_NOISE_HERTZ), dtype=np.float32)
_SINGERS_FORMANT_HERTZ, _SINGERS_FORMANT_WIDTH = 3250, 380
_ROWS_AT_ONCE = 14
_LARYNX_HERTZ, _FORMANTS_RAISED = (320, 440, 660), (1, 1.07, 1.1)
_HIGH_NOTES_BREATH = (0, 0.9, 1.1)
_RUMBLE_HERTZ = 170
_FORMANT_BINS = np.interp(_NOISE_HERTZ, (1500, 3000), (1, 0)).astype(np.float32)


@dataclass(frozen=True)
class Spectra:
    """One row a frame."""

    log_magnitude: Floats
    phase: Floats
    harmonic_rms: Floats
    noise_magnitude: Floats
    """At every other bin."""
    voicing: Floats
    vowel_share: Floats
    """1 in a vowel, and 0 in a consonant that is faint or has no voice."""


def spectra_of(frames: Floats, settings: VoiceSettings, tract: float) -> Spectra:
    voicing = frames[:, frame.VOICING]
    vowel_like = (1 + frames[:, frame.LEVEL]).clip(0, 1)
    vowel_share = vowel_like * voicing
    # Only vowels take the singer's own spectrum, since an s is much the same in anyone.
    weights = np.column_stack([frames[:, frame.CEPSTRUM], np.ones_like(voicing), vowel_share])
    log_spectra = _product(weights, _basis(settings, tract))
    log_magnitude = log_spectra[:, :BINS]
    power = np.exp(2 * log_magnitude[:, ::2])
    power *= (FULL_RMS**2 * np.exp(2 * frames[:, frame.LEVEL]) * power.shape[1] / power.sum(axis=1))[:, None]

    noise_db = frames[:, frame.APERIODICITY] + vowel_like[:, None] * (_SUNG_CLARITY_DB + settings.breath)
    band_share = 1 + voicing[:, None] * (np.minimum(np.exp(2 * NEPERS_A_DECIBEL * noise_db), 0.98) - 1)
    harmonic_share = _product(1 - band_share, _band_weights())
    harmonic_power = power * harmonic_share[:, ::2]
    return Spectra(
        log_magnitude=log_magnitude + 0.5 * np.log(harmonic_share + 1e-6),
        phase=np.ascontiguousarray(log_spectra[:, BINS:]),
        harmonic_rms=np.sqrt(harmonic_power.sum(axis=1) / power.shape[1]),
        noise_magnitude=np.sqrt(abs(power - harmonic_power)),
        voicing=voicing,
        vowel_share=vowel_share,
    )


def formants_raised(hertz: Floats) -> Floats:
    """A column of factors: the larynx rises with the pitch, and shortens the tract."""
    return np.interp(hertz, _LARYNX_HERTZ, _FORMANTS_RAISED).astype(np.float32)[:, None]


def noise_spectra(spectra: Spectra, rows: NDArray[np.intp], hertz: Floats) -> Floats:
    """Those of the rows, each as it is at its pitch."""
    if hertz.max() <= _LARYNX_HERTZ[0]:
        return spectra.noise_magnitude[rows]
    places = (_NOISE_BINS / formants_raised(hertz) + 0.5).astype(np.intp) + len(_NOISE_BINS) * rows[:, None]
    # Far-apart harmonics miss the formants, and the breath between them is then what shows where they are.
    more = np.interp(hertz, _LARYNX_HERTZ, _HIGH_NOTES_BREATH).astype(np.float32) * spectra.voicing[rows]
    # Beside the fundamental there is less instead, since the puffs would turn it into rumble.
    gains = np.where(abs(_NOISE_HERTZ - hertz[:, None]) < _RUMBLE_HERTZ, np.float32(-0.6), _FORMANT_BINS)
    return np.asarray(spectra.noise_magnitude.take(places) * (1 + more[:, None] * gains))


def noise_along(magnitudes: Floats, seed: int) -> Floats:
    """Noise that has each row's spectrum in turn, a row for each hop."""
    white = _white_spectra().take(np.arange(len(magnitudes)) + seed % _NOISE_FRAMES, axis=0, mode="wrap")
    grains = np.fft.irfft(magnitudes * white)[:, : 2 * HOP] * _GRAIN
    noise: Floats = grains[:, HOP:].copy()
    noise[:-1] += grains[1:, :HOP]
    return noise


def shelf(hertz: Floats, corner: float) -> Floats:
    """Rises from 0 to 1 as the frequency passes the corner."""
    squared = hertz * hertz
    return np.asarray(squared / (squared + corner**2))


_GRAIN = np.sin(np.linspace(0, np.pi, 2 * HOP, endpoint=False, dtype=np.float32))


def _product(rows: Floats, matrix: Floats) -> Floats:
    """A few rows at a time: for more, BLAS would start threads to compete with the audio thread."""
    product = np.empty((len(rows), matrix.shape[1]), np.float32)
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        np.matmul(rows[start : start + _ROWS_AT_ONCE], matrix, out=product[start : start + _ROWS_AT_ONCE])
    return product


@lru_cache(maxsize=256)
def _basis(settings: VoiceSettings, tract: float) -> Floats:
    """The cepstrum's basis, then a row for what every frame has, and one for what vowels have."""
    tract *= settings.tract
    cepstral = frame.cepstral_basis(tract).copy()
    cepstral[1:] *= SHARPENING
    own = np.interp(np.log(BIN_HERTZ + 1), np.log(SPECTRUM_HERTZ), settings.spectrum)
    peak = np.exp(-0.5 * ((BIN_HERTZ - _SINGERS_FORMANT_HERTZ / tract) / _SINGERS_FORMANT_WIDTH) ** 2)
    own += peak * settings.singers_formant * settings.style.singers_formant
    # Minimum phase alone is peaky, and buzzes on low notes, so the upper harmonics are delayed a little.
    dispersion = -2 * np.pi * np.cumsum(_DISPERSION_SECONDS * np.minimum(BIN_HERTZ / 4000, 1)) * BIN_HERTZ[1]
    everywhere = np.append(NEPERS_A_DECIBEL * settings.brightness * shelf(BIN_HERTZ, 1800), dispersion)
    return np.vstack([cepstral, everywhere, np.pad(NEPERS_A_DECIBEL * own, (0, BINS))]).astype(np.float32)


@cache
def _white_spectra() -> np.ndarray:
    phases = np.random.default_rng(0).uniform(0, 2 * np.pi, (_NOISE_FRAMES, len(_NOISE_HERTZ)))
    # It has no rumble, and nothing so high that a filter could not tell it from its mirror image.
    passed = np.interp(_NOISE_HERTZ, [150, 280, 10_700, 11_400], [0, 1, 1, 0])
    return np.asarray(np.exp(1j * phases) * passed * np.sqrt(2 * (len(_NOISE_HERTZ) - 1)), np.complex64)


@cache
def _band_weights() -> Floats:
    bands = np.eye(len(frame.BAND_CENTRES))
    return np.array([np.interp(BIN_HERTZ, frame.BAND_CENTRES, band) for band in bands], np.float32)
