"""The default method: kernel ridge regression, a column for each agent, in a space where instruments lie apart.

It is solved afresh from the features that the agents remember, which is why a new one needs no other's audio.
"""

from collections.abc import Sequence

import numpy as np

from patricia.timbre.features import Descriptors
from patricia.timbre.spectra import Values

_MOST_NOTES = 2400
"""More are thinned out evenly, since the cost is cubic."""
_PRIOR_NOTES = 3
"""The spread that is assumed within an instrument counts as so many notes."""
_SHRINKAGE, _SHARPNESS, _RIDGE = 0.85, 1.8, 0.08
_LEAST_CONVICTION = 0.11
"""About one in 200 notes that would be named rightly has less."""


class Space:
    """The axes and the regression that all agents share, fitted to their notes."""

    def __init__(self, agents: Sequence[Descriptors]) -> None:
        most = _MOST_NOTES // len(agents)
        rows = [notes.features[np.linspace(0, len(notes) - 1, min(most, len(notes))).astype(int)] for notes in agents]
        owners = np.repeat(np.arange(len(rows)), [len(each) for each in rows])
        repeats = len(owners) - len(rows)
        self.axes = _whitening(rows, trust=repeats / (repeats + _PRIOR_NOTES))
        self._known = np.concatenate(rows) @ self.axes
        gaps = _squared_gaps(self._known, self._known)
        self._width = max(gaps.mean(), 1) / _SHARPNESS
        kernel = np.exp(-gaps / self._width) + _RIDGE * np.eye(len(gaps))
        self._weights = np.linalg.solve(kernel, np.eye(len(rows))[owners] - 1 / len(rows))
        self._gap_to_others = np.median(np.where(owners[:, None] != owners, gaps, np.inf).min(axis=1))

    def score(self, column: int, place: Values, gap: float) -> float:
        """Over a half if this agent's claim is the strongest, and is convincing at this gap from its own notes."""
        claims = np.exp(-_squared_gaps(place, self._known)[0] / self._width) @ self._weights
        lead = 0.5 + 0.5 * np.tanh(3 * (claims[column] - np.delete(claims, column).max()))
        conviction = max(claims[column], 0) * self._gap_to_others / (gap + 1e-6)
        return float(min(lead, conviction / (conviction + _LEAST_CONVICTION)))


class KernelSpecialist:
    """A specialist that scores a note by its agent's column of the regression."""

    threshold = 0.5

    def __init__(self, space: Space, notes: Descriptors, column: int | None = None) -> None:
        """With no column, it has no rivals to weigh, and claims what lies within the usual gap of its notes."""
        self._space, self._column = space, column
        self._places = notes.features @ space.axes
        self._centre = self._places.mean(axis=0, keepdims=True)

    def distance(self, note: Descriptors) -> float:
        return float(_squared_gaps(note.features @ self._space.axes, self._centre)[0, 0])

    def score(self, note: Descriptors) -> float:
        place = note.features @ self._space.axes
        gap = float(_squared_gaps(place, self._places).min())
        return 1 / (1 + gap**3) if self._column is None else self._space.score(self._column, place, gap)


def _squared_gaps(these: Values, those: Values) -> Values:
    return np.asarray(np.maximum((these**2).sum(axis=1)[:, None] + (those**2).sum(axis=1) - 2 * these @ those.T, 0))


def _whitening(rows: list[Values], trust: float) -> Values:
    """Shrinks what varies within an instrument, to a mean squared gap of about 1, and favours what tells them apart."""
    within = np.concatenate([each - each.mean(axis=0) for each in rows])
    spread, total = (trust * values.var(axis=0) + 1.05 - trust for values in (within, np.concatenate(rows)))
    relevance = total / spread
    scales = np.sqrt(relevance / relevance.mean() / spread)
    variances, directions = np.linalg.eigh((within * scales).T @ (within * scales) / len(within))
    share = trust * (1 - _SHRINKAGE)
    return np.asarray(scales[:, None] * directions / np.sqrt((share * variances + 1 - share) * 2 * len(scales)))
