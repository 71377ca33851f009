"""The agents, the two methods by which they judge a note, and the environment that deals recordings to them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np

from patricia.errors import unknown_method
from patricia.timbre.features import Descriptors, joined
from patricia.timbre.model import UNKNOWN, Model
from patricia.timbre.spectra import Values
from patricia.translation import tr

_MOST_NOTES = 2400
"""More are thinned out evenly, since the cost is cubic."""
_PRIOR_NOTES = 3
"""The spread that is assumed within an instrument counts as so many notes."""
_SHRINKAGE, _SHARPNESS, _RIDGE = 0.85, 1.8, 0.08
_LEAST_CONVICTION = 0.11
"""About one in 200 notes that would be named rightly has less."""

METHODS = ("kernel", "ulises")


class Space:
    """The default method: kernel ridge regression, a column for each agent, on axes along which instruments lie apart.

    All agents share it. It is solved afresh from the features that they remember, which is why a new one needs no
    other's audio.
    """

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


class MeanSpecialist:
    """The method of Eduardo P. Teixeira's Ulises (2016): it knows the mean MFCCs of its notes, and nothing else."""

    threshold = 0.6

    def __init__(self, notes: Descriptors) -> None:
        self._mean = notes.mfccs.mean(axis=0)

    def distance(self, note: Descriptors) -> float:
        return float(np.abs(note.mfccs[0] - self._mean).sum())

    def score(self, note: Descriptors) -> float:
        return 1 - self.distance(note) / max(float(np.ptp(self._mean)), 1e-3) ** 2


def check_method(method: str) -> None:
    if method not in METHODS:
        raise unknown_method(method, METHODS)


Specialist = KernelSpecialist | MeanSpecialist
"""Judges how like its agent's notes another is: by `distance` at a glance, and then by `score` against `threshold`."""


@dataclass
class Agent:
    """One timbre's name, with its notes and its specialist."""

    name: str
    notes: Descriptors
    specialist: Specialist
    is_discovered: bool = False


class Classification(NamedTuple):
    """The name that a recording was given."""

    label: str
    score: float
    """For an unknown recording, the best that any agent gave."""


class Environment:
    """The agents, to which recordings are dealt one after another."""

    def __init__(
        self, model: Model, method: str = "kernel", discover: bool = False, trace: Callable[[str], None] | None = None
    ) -> None:
        check_method(method)
        self._discovers, self._trace = discover, trace
        self._agents: list[Agent] = []
        space = Space(list(model.values())) if method == "kernel" else None
        self._train: Callable[[Descriptors], Specialist] = partial(KernelSpecialist, space) if space else MeanSpecialist
        for column, (name, notes) in enumerate(model.items()):
            specialist = KernelSpecialist(space, notes, column) if space and len(model) > 1 else self._train(notes)
            self._enlist(Agent(name, notes, specialist))

    @property
    def model(self) -> Model:
        """The agents' notes as a model, with any agents that were discovered."""
        return {agent.name: agent.notes for agent in self._agents}

    def classify(self, recording: str, note: Descriptors) -> Classification:
        """Offer a note to each agent, the nearest first, until one accepts it. `recording` names it in the trace."""
        scores, giver = [], tr("the queue")
        # An agent that was founded on a guess comes after those that were taught.
        for agent in sorted(self._agents, key=lambda each: (each.is_discovered, each.specialist.distance(note))):
            self._show(agent, tr("assigned"), tr("{recording}, from {giver}", recording=recording, giver=giver))
            score = agent.specialist.score(note)
            scores.append(score)
            if score > agent.specialist.threshold:
                self._show(agent, tr("accepted"), f"{score:.2f}")
                if agent.is_discovered:
                    agent.notes = joined([agent.notes, note])
                    agent.specialist = self._train(agent.notes)
                return Classification(agent.name, score)
            self._show(agent, tr("refused"), f"{score:.2f}")
            giver = agent.name
        if not self._discovers:
            return Classification(UNKNOWN, max(scores))
        name = next(f"new-{number}" for number in count(1) if f"new-{number}" not in self.model)
        founded = Agent(name, note, self._train(note), is_discovered=True)
        self._enlist(founded)
        return Classification(name, founded.specialist.score(note))

    def _enlist(self, agent: Agent) -> None:
        self._agents.append(agent)
        self._show(agent, tr("new"))
        self._show(agent, tr("trained"), tr("on {count}", count=len(agent.notes)))

    def _show(self, agent: Agent, state: str, detail: str = "") -> None:
        if self._trace:
            self._trace(f"{agent.name}: {state} {detail}".rstrip())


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
