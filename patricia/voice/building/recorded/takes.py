"""One recording: read, checked, and turned into frames."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from patricia.errors import PatriciaError
from patricia.io.audio import resampled
from patricia.io.sound_files import open_recording
from patricia.translation import tr
from patricia.voice.analysis import frames_of
from patricia.voice.frames import LEVEL, SAMPLE_RATE, Floats

LONGEST_SECONDS = 60

_CLIPPED_SHARE = 0.002
_NOISY_DB, _USELESS_DB = 27, 12
_MARGIN_FRAMES = 40
_DB_A_NEPER = 8.686


class Unusable(Exception):
    """Why a take is left out."""


@dataclass(frozen=True)
class Utterance:
    """One recorded phrase, as frames."""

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
    return Utterance(kept, hertz, (*flaws, *[tr("noisy")] * bool(clearance < _NOISY_DB)))


def _pitch_of(samples: Floats) -> float:
    """The take's one pitch: the median, over its loud part, of the first strong peak of the autocorrelation."""
    size, shortest, longest = 1024, SAMPLE_RATE // 900, SAMPLE_RATE // 60
    pieces = sliding_window_view(samples, size)[:: size // 2]
    pieces = pieces[pieces.std(axis=1) >= 0.5 * pieces.std(axis=1).max()]
    likeness = np.fft.irfft(np.abs(np.fft.rfft(pieces, 2 * size)) ** 2)[:, shortest:longest]
    return SAMPLE_RATE / float(shortest + np.median(likeness.argmax(axis=1)))
