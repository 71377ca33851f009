"""The method of Eduardo P. Teixeira's Ulises (2016): an agent knows the mean MFCCs of its notes, and nothing else."""

import numpy as np

from patricia.timbre.descriptors import Descriptors


class MeanSpecialist:
    """A specialist that knows only the mean MFCCs of its notes."""

    threshold = 0.6

    def __init__(self, notes: Descriptors) -> None:
        self._mean = notes.mfccs.mean(axis=0)

    def distance(self, note: Descriptors) -> float:
        return float(np.abs(note.mfccs[0] - self._mean).sum())

    def score(self, note: Descriptors) -> float:
        return 1 - self.distance(note) / max(float(np.ptp(self._mean)), 1e-3) ** 2
