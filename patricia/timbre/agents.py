"""The agents, and the environment that deals recordings to them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np

from patricia.errors import unknown_method
from patricia.timbre.features import Descriptors, joined
from patricia.timbre.kernel import KernelSpecialist, Space
from patricia.timbre.model import UNKNOWN, Model
from patricia.translation import tr

METHODS = ("kernel", "ulises")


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
