"""The sound of a breath taken through a mouth that is already shaped for its vowel."""

import numpy as np

from patricia.voice.frames import BIN_HERTZ, CEPSTRUM, VOICING, Floats, frames_in
from patricia.voice.inventory import Inventory
from patricia.voice.phones import phones_of
from patricia.voice.settings import VoiceSettings
from patricia.voice.spectra import FULL_RMS, noise_along, spectra_of

_RMS = FULL_RMS * 10 ** (-31 / 20)
_HERTZ, _DECIBELS = (200, 1000, 1600, 3000, 6000, 11_000), (-32, -8, 0, 0, -8, -20)
"""With the vocal folds apart, the low resonance is lost."""
_PEAK_SHARE = 0.65


def inhalation(inventory: Inventory, settings: VoiceSettings, vowel: str, seconds: float, seed: int) -> Floats:
    frame = (inventory.steady[phones_of([vowel])[0]] + inventory.steady["ee"])[None] / 2
    frame[:, VOICING] = 0
    frame[:, CEPSTRUM] *= 0.6
    frame[:, CEPSTRUM.start : CEPSTRUM.start + 2] = 0  # the resonances are kept, and the voice's own slope is not
    slope = 10 ** (np.interp(BIN_HERTZ[::2], _HERTZ, _DECIBELS) / 20)
    spectrum = spectra_of(frame, settings, 1.0).noise_magnitude * slope
    spectrum *= _RMS / np.sqrt(np.mean(spectrum**2))
    swell = np.sin(np.interp(np.linspace(0, 1, frames_in(seconds)), [0, _PEAK_SHARE, 1], [0, np.pi / 2, np.pi]))
    return noise_along((spectrum * swell[:, None] ** 1.5).astype(np.float32), seed).ravel()
