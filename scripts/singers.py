"""Measuring a recorded singer: pitch, level and spectrum every 5 ms, and the notes that are held."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import parselmouth
import soundfile
from numpy.typing import NDArray
from scipy import ndimage, signal

from patricia.voice.frames import FRAME_SECONDS, HOP, SAMPLE_RATE, frames_in

Values = NDArray[np.float64]

_FFT = 2048
HERTZ = np.fft.rfftfreq(_FFT, 1 / SAMPLE_RATE)

_PERIODS = 3
"""In a window. Fewer would let the level ripple with each period."""
_TRACKED_HARMONICS = 5


@dataclass(frozen=True)
class Recording:
    """One unaccompanied singer."""

    samples: Values
    keys: Values
    """For each frame, roughly. Unvoiced frames lie between their neighbours."""
    is_voiced: NDArray[np.bool_]

    def power(self, frames: slice) -> Values:
        """A spectrum for each frame, through a window that suits the pitch there."""
        size = min(_FFT, round(_PERIODS * SAMPLE_RATE / _hertz(np.median(self.keys[frames]))))
        pieces = np.lib.stride_tricks.sliding_window_view(np.pad(self.samples, size // 2 + 1), size)[::HOP]
        window = signal.windows.hann(size)
        return abs(np.fft.rfft(pieces[frames] * window, _FFT)) ** 2 / (window**2).sum()

    def exact_keys(self, frames: slice) -> Values:
        """The pitch with its quick flutter, which the rough track blurs: from how the first harmonics' phases turn."""
        size = round(_PERIODS * SAMPLE_RATE / _hertz(np.median(self.keys[frames])))
        times = np.arange(max(0, frames.start * HOP - size), min(len(self.samples), frames.stop * HOP + size))
        smooth = ndimage.gaussian_filter1d(self.keys, 2)
        rough = _hertz(np.interp(times / HOP, np.arange(len(smooth)), smooth))
        phase = 2 * np.pi * np.cumsum(rough) / SAMPLE_RATE
        turned, weight = np.zeros(len(times)), np.zeros(len(times))
        for number in range(1, _TRACKED_HARMONICS + 1):
            slowed = self.samples[times] * np.exp(-1j * number * phase)
            harmonic = signal.fftconvolve(slowed, signal.windows.hann(size), "same")
            turned += (np.gradient(harmonic) * harmonic.conj()).imag / number
            weight += abs(harmonic) ** 2
        hertz = rough + turned / (weight + 1e-20) * SAMPLE_RATE / (2 * np.pi)
        return 69 + 12 * np.log2(np.maximum(hertz, 1)[np.arange(frames.start, frames.stop) * HOP - times[0]] / 440)

    def held_notes(self, shortest: float, most_slope: float) -> Iterator[slice]:
        """The stretches whose pitch moves by under so many semitones a second, once any vibrato is averaged out."""
        centre = ndimage.gaussian_filter1d(self.keys, frames_in(0.07))
        level = 10 * np.log10(ndimage.uniform_filter1d(self.samples**2, 4 * HOP)[::HOP].clip(1e-12))[: len(centre)]
        is_held = self.is_voiced & (abs(np.gradient(centre)) < most_slope * FRAME_SECONDS)
        is_held &= abs(self.keys - centre) < 1.3
        is_held &= level > np.maximum(ndimage.maximum_filter1d(level, frames_in(0.3)) - 6, level.max() - 24)
        edges = np.flatnonzero(np.diff(is_held, prepend=False, append=False)).reshape(-1, 2)
        margin = frames_in(0.02)
        notes = (slice(start + margin, end - margin) for start, end in edges)
        return (note for note in notes if note.stop - note.start >= frames_in(shortest))


def read_recording(path: Path) -> Recording:
    samples, rate = soundfile.read(path, always_2d=True)
    return recording_of(samples.mean(axis=1), rate)


def recording_of(samples: Values, rate: int) -> Recording:
    samples = signal.resample_poly(samples, SAMPLE_RATE, rate)
    sound = parselmouth.Sound(samples, SAMPLE_RATE)
    found = sound.to_pitch_ac(0.02, 65, pitch_ceiling=1100).selected_array["frequency"]
    low, high = np.percentile(found[found > 0], [10, 90]) if found.any() else (100, 500)
    pitch = sound.to_pitch_ac(HOP / SAMPLE_RATE, max(60, low / 1.5), pitch_ceiling=high * 1.6)
    hertz, times = pitch.selected_array["frequency"], np.arange(len(samples) // HOP) * HOP / SAMPLE_RATE
    voiced = hertz > 0
    keys = np.interp(times, pitch.xs()[voiced], 69 + 12 * np.log2(hertz[voiced] / 440)) if voiced.any() else 0 * times
    return Recording(samples, keys, np.interp(times, pitch.xs(), voiced, 0, 0) > 0.99)


def recordings_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if path.suffix.lower() in (".flac", ".wav", ".ogg", ".mp3"))


def _hertz(keys: Values) -> Values:
    return 440 * 2 ** ((keys - 69) / 12)
