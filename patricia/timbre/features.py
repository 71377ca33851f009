"""A note as numbers. Models store these, so a change here is a new model format.

Each group is divided by its usual spread within one instrument, which lets a single note stand for an instrument.
"""

from dataclasses import dataclass

import numpy as np

from patricia.io.audio import Samples
from patricia.timbre.spectra import (
    RATE,
    TOP_HERTZ,
    Values,
    bands,
    cepstrum,
    decibels,
    mfccs,
    shapes_of,
    smoothed,
    spectrogram,
    warped,
)

COUNT = 148

_SIZE, _FINE_HOP = 2048, 32
_HERTZ = np.fft.rfftfreq(_SIZE, 1 / RATE)
_LAG_STEPS, _LAGS = 4, np.arange(2100)
_WINDOW_FADE = np.fft.irfft(np.abs(np.fft.rfft(np.hanning(_SIZE), 2 * _SIZE)) ** 2, 2 * _SIZE * _LAG_STEPS)[_LAGS]

MFCCS = 13

_DECIBELS_A_UNIT = 20
"""The published score depends on the scale. Common logarithms of amplitude give MFCCs of the published size."""


def describe(note: Samples) -> Values:
    shapes, weights = shapes_of(spectrogram(note, _SIZE, _SIZE // 8))
    spectrum = weights @ shapes
    pitch, clarity = _pitch(spectrum)
    numbers = np.rint(_HERTZ / pitch).astype(int)
    is_harmonic = (numbers > 0) & (np.abs(_HERTZ / pitch - numbers) < 0.3)
    harmonics = decibels(np.bincount(numbers, spectrum * is_harmonic)[1 : 1 + int(TOP_HERTZ / pitch)])
    fine = spectrogram(note, 256, _FINE_HOP)
    envelope = decibels(smoothed(fine.sum(axis=1), 9))
    envelope -= envelope.max()
    is_held = (envelope > -15) & (np.arange(len(envelope)) >= min(30, int(envelope.argmax())))
    flutter = _flutter(decibels(fine @ bands(256, 8, 60), -70), is_held, (5, 15, 45, 135))
    return np.concatenate(
        [
            [np.log2(pitch) / 0.7, np.log(1.003 - min(clarity, 1))],
            *_harmonic_shape(harmonics, pitch),
            *_between_harmonics((weights @ np.sqrt(shapes)) ** 2, is_harmonic),
            *_spectral_change(note),
            *_attack_and_decay(envelope),
            flutter.reshape(-1, 2).mean(axis=1) / 0.6,
            *_wobble(note, pitch, 1 + int(harmonics[:6].argmax()), is_held),
        ]
    )


def _pitch(spectrum: Values) -> tuple[float, float]:
    """The first peak of the autocorrelation that is about as high as any; and its height."""
    likeness = np.fft.irfft(spectrum**0.8, _SIZE * _LAG_STEPS)[_LAGS] / _WINDOW_FADE
    likeness /= likeness[0]
    lags = _LAGS[22:-1]
    is_peak = (likeness[lags] > likeness[lags - 1]) & (likeness[lags] >= likeness[lags + 1])
    peaks = lags[is_peak & (np.minimum.accumulate(likeness)[lags] < 0.1)]
    if not len(peaks):
        return RATE * _LAG_STEPS / len(_LAGS), 0.0
    lag = peaks[np.argmax(likeness[peaks] >= likeness[peaks].max() - 0.07)]
    before, height, after = likeness[lag - 1 : lag + 2]
    return float(RATE * _LAG_STEPS / (lag + (before - after) / (2 * (before - 2 * height + after)))), float(height)


def _harmonic_shape(harmonics: Values, pitch: float) -> list[Values]:
    """By frequency, which shows the body's resonances; and by number, which shows a clarinet's weak even ones."""
    by_hertz = np.interp(np.log(warped(80, 24, 300)), np.log(pitch * np.arange(1, len(harmonics) + 1)), harmonics)
    first = np.maximum(np.pad(harmonics, (0, 8), "edge")[:9], -60)
    bends = np.diff(first, 2)
    return [
        cepstrum(by_hertz, 14) / _falling(14, 20),
        10 ** (first[:8] / 40) / 0.15,
        np.append(bends[:5:2], abs(bends).mean()) / 12,
    ]


def _between_harmonics(spectrum: Values, is_harmonic: Values) -> list[Values]:
    """Bow, breath and keys ring the body at every frequency, whatever the pitch."""
    levels = np.interp(_HERTZ, _HERTZ[~is_harmonic], decibels(spectrum[~is_harmonic], -90))
    filters = bands(_SIZE, 24, 20, 200)
    noise = levels @ filters / filters.sum(axis=0)
    return [noise / 6, cepstrum(noise, 16) / _falling(16, 15)]


def _spectral_change(note: Samples) -> list[Values]:
    frames, weights = mfccs(note)
    mean, first = weights @ frames, frames[:6].mean(axis=0)
    return [
        np.log(np.sqrt(weights @ (frames - mean) ** 2) + 0.3) / 0.4,
        np.log(weights[1:] @ np.abs(np.diff(frames, axis=0)) + 0.05) / 0.4,
        first / _falling(14, 45),
        (first - mean)[:8] / _falling(8, 22),
    ]


def _attack_and_decay(envelope: Values) -> list[Values]:
    start = envelope[: RATE // 2 // _FINE_HOP]
    rises = [np.argmax(start > start.max() - under) for under in (3, 8, 15)]
    falls = [np.argmax(envelope[::-1] > -under) for under in (6, 15, 25)]
    shares = np.array([np.mean(envelope > -6), np.mean(envelope > -15), envelope.argmax() / len(envelope)])
    return [np.log(np.array(rises + falls) + 4) / 0.5, shares / 0.15]


def _wobble(note: Samples, pitch: float, harmonic: int, is_held: Values) -> list[Values]:
    """Jitter, vibrato and the scoop at the start, from the phase of one strong harmonic."""
    size, centre = 1 << len(note).bit_length(), pitch * harmonic
    window = np.exp(-(((np.fft.rfftfreq(size, 1 / RATE) - centre) / min(0.35 * pitch, 60 + 0.03 * centre)) ** 4))
    turning = np.fft.ifft(np.fft.rfft(note, size) * window, size)[: len(note) + 1 : _FINE_HOP]
    step = 2 * np.pi * centre * _FINE_HOP / RATE
    cents = 1200 / np.log(2) * np.angle(turning[1:] * turning[:-1].conj() * np.exp(-1j * step)) / step
    cents = np.append(cents, cents[-1])
    scoop = np.median(cents[5:30]) - np.median(cents[is_held])
    return [_flutter(cents / 5, is_held, (9, 31, 101, 301)) / 0.6, np.arcsinh([scoop / 10])]


def _flutter(track: Values, is_held: Values, spans: tuple[int, ...]) -> Values:
    """How far a track moves at each speed, from the quickest to the slowest."""
    smoother = np.array([track, *(smoothed(track, span) for span in spans)])
    return np.asarray(np.log(np.median(np.abs(np.diff(smoother, axis=0))[:, is_held], axis=1) + 0.02))


def _falling(count: int, first: float) -> Values:
    """The spreads of a cepstrum's coefficients."""
    return first / np.arange(1, count + 1) ** 0.7


@dataclass(frozen=True)
class Descriptors:
    """Some notes, a row each."""

    features: Values
    mfccs: Values

    def __len__(self) -> int:
        return len(self.mfccs)


def hear(note: Samples) -> Descriptors:
    frames, weights = mfccs(note)
    return Descriptors(describe(note)[None], frames[None, weights > 0, 1:].mean(axis=1) / _DECIBELS_A_UNIT)


def joined(parts: list[Descriptors]) -> Descriptors:
    return Descriptors(
        np.concatenate([part.features for part in parts]), np.concatenate([part.mfccs for part in parts])
    )
