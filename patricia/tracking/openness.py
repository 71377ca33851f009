"""A level that shows the consonants which a sound's plain level hides."""

import numpy as np
from numpy.lib.stride_tricks import as_strided
from numpy.typing import NDArray

_SPLIT_HERTZ = 800
"""A nasal or a voiced stop has little above this, where a vowel has a formant or two."""
_WINDOW_SECONDS = 0.02
_FIRST_BIN = 2
"""A DC offset reaches those under it."""
_LEAST_SHARE = 1e-4
"""Of the power. A band that is emptier than this holds only noise, whose changes mean nothing."""
_SILENCE = 1e-14


class OpennessMeter:
    """Measures how open a singer's mouth is, as the mean of the sound's level and that of its upper part."""

    def __init__(self, rate: float, hop: int) -> None:
        size = hop * round(_WINDOW_SECONDS * rate / hop)
        self._hop, self._window = hop, np.hanning(size + 1)[:-1] / size
        self._split = round(_SPLIT_HERTZ * size / rate)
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
