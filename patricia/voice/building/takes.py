"""One recording: read, checked, and turned into frames.

Each phone is then found in it by warping it in time against the built-in voice saying the same.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from patricia.errors import PatriciaError
from patricia.io.audio import resampled
from patricia.io.sound_files import open_recording
from patricia.translation import tr
from patricia.voice.assembly import phones_along
from patricia.voice.cutting import cepstra_of, frames_of
from patricia.voice.frames import BINS, CEPSTRUM, LEVEL, SAMPLE_RATE, Floats, cepstral_basis
from patricia.voice.inventory import Inventory
from patricia.voice.phones import SILENCE, VOWELS

LONGEST_SECONDS = 60

_CLIPPED_SHARE = 0.002
_NOISY_DB, _USELESS_DB = 27, 12
_MARGIN_FRAMES = 40
_DB_A_NEPER = 8.686

TRACTS = (0.92, 1.0, 1.08, 1.16, 1.24)

_COEFFICIENTS = 10
_LEVEL_WEIGHT = 0.9
_QUIETEST = -3.2
"""Levels under this count alike, so that a room's noise can match the guide's silence."""
_LINGERING, _SKIPPING = 0.12, 0.15


class Unusable(Exception):
    """Why a take is left out."""


@dataclass(frozen=True)
class Utterance:
    """One recorded phrase, as frames."""

    path: Path
    frames: Floats
    """With the vowels near level 0, and little of the silence around them."""
    hertz: float
    flaws: tuple[str, ...]


def read_take(path: Path) -> Utterance:
    try:
        with open_recording(path) as recording:
            if recording.seconds > LONGEST_SECONDS:
                raise Unusable(tr("longer than {most} s", most=LONGEST_SECONDS))
            samples, rate = recording.first(LONGEST_SECONDS), recording.sample_rate
    except PatriciaError:
        raise Unusable(tr("not audio that can be read (WAV, FLAC, OGG, MP3 or AIFF)")) from None
    if len(samples) < rate / 2 or not np.ptp(samples):
        raise Unusable(tr("silent or too short"))
    peak = float(abs(samples).max())
    flaws = [tr("clipped")] if (abs(samples) > 0.99 * peak).mean() > _CLIPPED_SHARE else []
    samples = resampled((samples - samples.mean()) / np.float32(peak), rate, SAMPLE_RATE)
    hertz = _pitch_of(samples)
    frames = frames_of(samples, hertz, denoise=True)
    levels = frames[:, LEVEL]
    loud = float(np.median(levels[levels > np.percentile(levels, 98) - 1.2]))
    clearance = (loud - np.percentile(levels, 3)) * _DB_A_NEPER
    if clearance < _USELESS_DB:
        raise Unusable(tr("too noisy, or with no silence around it"))
    frames[:, LEVEL] -= loud
    sung = np.flatnonzero(frames[:, LEVEL] > -1.2)
    kept = frames[max(0, sung[0] - _MARGIN_FRAMES) : sung[-1] + _MARGIN_FRAMES]
    return Utterance(path, kept, hertz, (*flaws, *[tr("noisy")] * bool(clearance < _NOISY_DB)))


def _pitch_of(samples: Floats) -> float:
    """The take's one pitch: the median, over its loud part, of the first strong peak of the autocorrelation."""
    size, shortest, longest = 1024, SAMPLE_RATE // 900, SAMPLE_RATE // 60
    pieces = sliding_window_view(samples, size)[:: size // 2]
    pieces = pieces[pieces.std(axis=1) >= 0.5 * pieces.std(axis=1).max()]
    likeness = np.fft.irfft(np.abs(np.fft.rfft(pieces, 2 * size)) ** 2)[:, shortest:longest]
    return SAMPLE_RATE / float(shortest + np.median(likeness.argmax(axis=1)))


@dataclass(frozen=True)
class Guide:
    """The built-in voice's frames for a phrase, which a take is matched against."""

    features: Floats
    phone_at: NDArray[np.intp]
    """For each frame, which of the phones it is in, with silence first and last."""
    may_linger: NDArray[np.bool_]


def guide_for(phones: list[str], inventory: Inventory, tract: float) -> Guide:
    names = [SILENCE, *phones, SILENCE]
    each = phones_along(inventory, names)
    frames = np.concatenate(each)
    frames[:, CEPSTRUM] = cepstra_of(frames[:, CEPSTRUM] @ cepstral_basis(tract)[:, :BINS])
    phone_at = np.repeat(np.arange(len(each)), [len(phone) for phone in each])
    is_held = np.array([name == SILENCE or name in VOWELS for name in names])
    is_middle = np.concatenate([abs(np.arange(len(phone)) - len(phone) // 2) < 3 for phone in each])
    return Guide(features_of(frames), phone_at, is_held[phone_at] & is_middle)


def features_of(frames: Floats) -> Floats:
    """The spectrum's shape less the singer's average, which fades out in silence; and the level."""
    level = np.maximum(frames[:, LEVEL : LEVEL + 1], _QUIETEST)
    shape = frames[:, CEPSTRUM][:, :_COEFFICIENTS]
    shape = shape - shape[level[:, 0] > -0.7].mean(axis=0)
    return np.hstack([shape * np.clip((level - _QUIETEST) / 1.2, 0, 1), _LEVEL_WEIGHT * level])


def warp(take: Floats, guide: Guide, every: int = 1) -> tuple[float, NDArray[np.intp]]:
    """The mean mismatch on the best path, and the phone of each frame. `every` thins both, for a rough look."""
    take, target, phone_at = take[::every], guide.features[::every], guide.phone_at[::every]
    squared = (take**2).sum(axis=1)[:, None] + (target**2).sum(axis=1) - 2 * np.einsum("tc,gc->tg", take, target)
    mismatch = np.sqrt(np.maximum(squared, 0))
    lingering = np.where(guide.may_linger[::every], 0, _LINGERING)
    options = np.full((3, len(target)), np.inf)
    best = np.append(mismatch[0, 0], options[0, 1:])
    steps = np.zeros(mismatch.shape, np.int8)
    for i in range(1, len(take)):
        options[0], options[1, 1:], options[2, 2:] = best + lingering, best[:-1], best[:-2] + _SKIPPING
        steps[i] = options.argmin(axis=0)
        best = options.min(axis=0) + mismatch[i]
    path = np.full(len(take), len(target) - 1)
    for i in range(len(take) - 1, 0, -1):
        path[i - 1] = path[i] - steps[i, path[i]]
    return float(best[-1]) / len(take), phone_at[path]
