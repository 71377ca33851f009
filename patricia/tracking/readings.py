"""Pitch as the sound comes in, by YIN (Alain de Cheveigné and Hideki Kawahara, 2002).

Each lag is judged over a window in proportion to it, so a high note is known long before a low one could be.
The method compares differences alone, so a DC offset does not reach it.
"""

import math
from collections import deque
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import as_strided
from numpy.typing import NDArray

from patricia.io.audio import Samples

LOWEST_HERTZ, HIGHEST_HERTZ = 63.0, 2700.0
HOP_SECONDS = 0.002

_LONGEST_LAG_SECONDS = 1 / 47
"""Mains hum must be in reach, to be known for what it is and not taken for one of its harmonics."""
_WINDOW_PERIODS, _SHORTEST_WINDOW_SECONDS = 1.3, 0.006
_LEVEL_SECONDS = 0.016
_LEAST_RATE, _CUTOFF_HERTZ, _FILTER_SECONDS = 14_000, 3200, 0.0015
_FINE_LAG_SECONDS = 0.003
_MOST_ROUGHNESS, _AS_GOOD = 0.3, 0.02

_Doubles = NDArray[np.float64]

_UPPER_BAND_HERTZ = 800
"""A nasal or a voiced stop has little above this, where a vowel has a formant or two."""
_OPENNESS_WINDOW_SECONDS = 0.02
_FIRST_BIN = 2
"""A DC offset reaches those under it."""
_LEAST_SHARE = 1e-4
"""Of the power. A band that is emptier than this holds only noise, whose changes mean nothing."""
_SILENCE = 1e-14

_MOST_SLIP_SECONDS = 0.4
_ESTABLISHED_SECONDS = 0.07


class MedianOfFive:
    """Iarozinski and Barbosa's guard: up to two wild readings in five change nothing."""

    def __init__(self) -> None:
        self._latest = deque([0.0] * 5, maxlen=5)

    def __call__(self, hertz: float) -> float:
        self._latest.append(hertz)
        return sorted(self._latest)[2]


class OctaveGuard:
    """A real leap breaks the waveform for a moment. Where the reading halves or doubles with no such break,
    only the balance of the harmonics has shifted, and the pitch is kept.
    """

    def __init__(self) -> None:
        self._hertz = self._usual_roughness = self._broken_at = self._agreed_at = 0.0

    def __call__(self, time: float, hertz: float, roughness: float) -> float:
        if roughness > 0.06 + 3 * self._usual_roughness:
            self._broken_at = time
        if not hertz:
            return hertz
        self._usual_roughness += 0.05 * (min(roughness, 0.3) - self._usual_roughness)
        ratio = max(hertz, self._hertz) / (min(hertz, self._hertz) or hertz)
        is_slip = ratio > 1.5 and abs(ratio / round(ratio) - 1) < 0.03
        is_established = self._broken_at + _ESTABLISHED_SECONDS < self._agreed_at > time - _MOST_SLIP_SECONDS
        if is_slip and is_established:
            hertz = hertz * round(ratio) if hertz < self._hertz else hertz / round(ratio)
        else:
            self._agreed_at, self._broken_at = time, time if ratio > 1.5 else self._broken_at
        self._hertz = hertz
        return hertz


class OpennessMeter:
    """Measures how open a singer's mouth is, as the mean of the sound's level and that of its upper part.

    That shows the consonants which the plain level hides.
    """

    def __init__(self, rate: float, hop: int) -> None:
        size = hop * round(_OPENNESS_WINDOW_SECONDS * rate / hop)
        self._hop, self._window = hop, np.hanning(size + 1)[:-1] / size
        self._split = round(_UPPER_BAND_HERTZ * size / rate)
        self._past = np.zeros(size - hop)

    def __call__(self, samples: NDArray[np.float64]) -> NDArray[np.float64]:
        """A value for each hop of these samples, which are a whole number of hops."""
        sound = np.concatenate([self._past, samples])
        self._past, size = sound[len(samples) :], sound.itemsize
        frames = as_strided(sound, (len(samples) // self._hop, len(self._window)), (self._hop * size, size))
        spectra = np.fft.rfft(frames * self._window)
        power = spectra.real**2 + spectra.imag**2
        whole, high = power[:, _FIRST_BIN:].sum(axis=1), power[:, self._split :].sum(axis=1)
        return np.asarray(5 * np.log10((whole + _SILENCE) * (high + _LEAST_SHARE * whole + _SILENCE)))


def hops_in(seconds: float) -> int:
    return round(seconds / HOP_SECONDS)


class PitchReading(NamedTuple):
    """The pitch, level and tone of one moment."""

    time: float
    hertz: float
    """0 where there is no pitch."""
    roughness: float
    """The share of the power that does not repeat."""
    decibels: float
    openness: float = -140.0
    """A level in dB that falls in any consonant, and rises into a vowel."""

    @property
    def colour(self) -> float:
        """How bright the tone is, in dB, whatever its level."""
        return self.openness - self.decibels


class PitchReader:
    """Turns samples into readings, as they come."""

    def __init__(self, sample_rate: float) -> None:
        self._narrow = _Narrower(sample_rate)
        rate = self._rate = self._narrow.rate
        self._hop, self._lags = round(HOP_SECONDS * rate), np.arange(round(_LONGEST_LAG_SECONDS * rate))
        hops = np.maximum(_WINDOW_PERIODS * self._lags, _SHORTEST_WINDOW_SECONDS * rate) / self._hop
        # A window ends part of the way through a hop, so that neighbouring lags can be interpolated.
        windows = np.clip(hops - np.arange(math.ceil(hops[-1]))[::-1, None], 0, 1) / hops
        self._windows = windows.astype(np.float32)
        self._samples = np.zeros(0)
        self._differences = np.zeros((len(windows) - 1, len(self._lags)), np.float32)
        self._hops_done, self._median, self._octave = 0, MedianOfFive(), OctaveGuard()
        self._openness = OpennessMeter(rate, self._hop)

    def read(self, samples: Samples) -> list[PitchReading]:
        """A reading for each hop that these samples complete. How the sound is cut into blocks changes nothing."""
        fresh = self._narrow(samples)
        if len(fresh) and not len(self._samples):
            self._samples = np.full(len(self._lags), fresh[0])
        self._samples = np.concatenate([self._samples, fresh])
        count = (len(self._samples) - len(self._lags)) // self._hop
        if count < 1:
            return []
        openness = self._openness(self._samples[len(self._lags) :][: count * self._hop])
        differences = self._differences_of(count)
        periods, roughness = self._periods(differences)
        power = differences[:, : round(_LEVEL_SECONDS * self._rate)].mean(axis=1) / (2 * self._hop)
        hertz = self._rate / periods
        hertz[(roughness > _MOST_ROUGHNESS) | (hertz < LOWEST_HERTZ) | (hertz > HIGHEST_HERTZ)] = 0
        times = ((self._hops_done + 1 + np.arange(count)) * (self._hop / self._rate)).tolist()
        self._hops_done += count
        guarded = map(self._octave, times, map(self._median, hertz.tolist()), roughness.tolist())
        decibels = 10 * np.log10(power + 1e-14)
        return list(map(PitchReading, times, guarded, roughness.tolist(), decibels.tolist(), openness.tolist()))

    def _differences_of(self, count: int) -> Samples:
        """For each new hop and each lag, the squared difference between the sound and its past."""
        hop, reach, size = self._hop, len(self._lags), self._samples.itemsize
        samples, self._samples = self._samples, self._samples[count * hop :]
        past = as_strided(samples[reach:], (count, reach, hop), (hop * size, -size, size))
        total = np.concatenate([[0], np.cumsum(samples * samples)])
        energies = as_strided((total[hop:] - total[:-hop])[reach:], (count, reach), (hop * size, -size))
        fresh = energies[:, :1] + energies - 2 * np.einsum("hs,hls->hl", past[:, 0], past)
        kept = np.concatenate([self._differences, np.maximum(fresh, 0)], dtype=np.float32)
        self._differences = kept[count:]
        recent = as_strided(kept, (count, *self._windows.shape), (kept.strides[0], *kept.strides))
        return np.asarray(np.einsum("hwl,wl->hl", recent, self._windows))

    def _periods(self, differences: Samples) -> tuple[_Doubles, _Doubles]:
        """The shortest lag that repeats about as well as any, in samples, and its roughness."""
        before, here, after = differences[:, :-2], differences[:, 1:-1], differences[:, 2:]
        is_dip = (here < before) & (here <= after)
        shifts = (before - after) / np.where(is_dip, 2 * ((before - here) + (after - here)), np.inf)
        usual = np.cumsum(here, axis=1) / self._lags[1:-1].astype(np.float32) + 1e-14
        dips = np.where(is_dip, np.maximum(here - (before - after) * shifts / 4, 0) / usual, 1)
        rows, chosen = np.arange(len(dips)), (dips <= _AS_GOOD + 2 * dips.min(axis=1, keepdims=True)).argmax(axis=1)
        periods = chosen + 1.0 + shifts[rows, chosen]
        # A short period is measured finely as a share of several.
        several = np.maximum(_FINE_LAG_SECONDS * self._rate // np.maximum(periods, 4), 1)
        near = np.clip(np.rint(periods * several).astype(int)[:, None] + [-2, -1, 0], 0, dips.shape[1] - 1)
        far = near[rows, dips[rows[:, None], near].argmin(axis=1)]
        periods = np.where(is_dip[rows, far], (far + 1 + shifts[rows, far]) / several, periods)
        return periods, dips[rows, chosen].astype(float)


class _Narrower:
    """Keeps what lies under 3 kHz, at a rate from 14 to 28 kHz that is a whole multiple or part of the given one."""

    def __init__(self, sample_rate: float) -> None:
        self._up, self._down = math.ceil(_LEAST_RATE / sample_rate), max(1, int(sample_rate // _LEAST_RATE))
        fast = sample_rate * self._up
        self.rate = fast / self._down
        reach = round(_FILTER_SECONDS * fast / 2)
        taps = np.sinc(np.arange(-reach, reach + 1) * 2 * _CUTOFF_HERTZ / fast) * np.hamming(2 * reach + 1)
        self._taps, self._waiting = taps / taps.sum(), np.zeros(0)

    def __call__(self, samples: Samples) -> _Doubles:
        waiting = np.concatenate([self._waiting, np.repeat(samples, self._up)])
        count = max(0, (len(waiting) - len(self._taps)) // self._down + 1)
        self._waiting, size = waiting[count * self._down :], waiting.itemsize
        spans = as_strided(waiting, (count, len(self._taps)), (self._down * size, size))
        return np.asarray(np.einsum("st,t->s", spans, self._taps))
