"""What is kept of notes, once their sound is gone."""

from dataclasses import dataclass

import numpy as np

from patricia.io.audio import Samples
from patricia.timbre.features import describe
from patricia.timbre.spectra import Values, mfccs

MFCCS = 13

_DECIBELS_A_UNIT = 20
"""The published score depends on the scale. Common logarithms of amplitude give MFCCs of the published size."""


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
