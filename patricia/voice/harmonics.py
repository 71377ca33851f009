"""From frames to samples: their spectra, then the harmonics and the noise between them.

The voiced part is one cycle for each frame, read at the running phase of the note.
"""

from dataclasses import dataclass
from functools import cache, lru_cache
from random import Random
from typing import Any

import numpy as np
from numpy.typing import NDArray

from patricia.voice import frames as frame
from patricia.voice.frames import BIN_HERTZ, BINS, HOP, NEPERS_A_DECIBEL, THROUGH_HOP, Floats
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

_HIGHEST_HERTZ = 10_000
_TILT_HERTZ = 1500
_TUNING_HERTZ = (320, 400)
_POINTS_A_HARMONIC = 8  # enough for straight lines between the points of a cycle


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
    throws = Random(0).randbytes(_NOISE_FRAMES * len(_NOISE_HERTZ))  # numpy's own dice are slow to import
    phases = np.frombuffer(throws, np.uint8).reshape(_NOISE_FRAMES, -1) * (2 * np.pi / 256)
    # It has no rumble, and nothing so high that a filter could not tell it from its mirror image.
    passed = np.interp(_NOISE_HERTZ, [150, 280, 10_700, 11_400], [0, 1, 1, 0])
    return np.asarray(np.exp(1j * phases) * passed * np.sqrt(2 * (len(_NOISE_HERTZ) - 1)), np.complex64)


@cache
def _band_weights() -> Floats:
    bands = np.eye(len(frame.BAND_CENTRES))
    return np.array([np.interp(BIN_HERTZ, frame.BAND_CENTRES, band) for band in bands], np.float32)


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
