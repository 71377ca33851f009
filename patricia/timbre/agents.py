"""The agents, and the environment that deals recordings to them."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import NamedTuple, Protocol

from patricia.errors import unknown_method
from patricia.timbre.descriptors import Descriptors, joined
from patricia.timbre.kernel import KernelSpecialist, Space
from patricia.timbre.model import UNKNOWN, Model
from patricia.timbre.ulises import MeanSpecialist
from patricia.translation import tr

METHODS = ("kernel", "ulises")


def check_method(method: str) -> None:
    if method not in METHODS:
        raise unknown_method(method, METHODS)


class Specialist(Protocol):
    """An agent's judgement of how like its own notes another is."""

    threshold: float

    def distance(self, note: Descriptors) -> float:
        """At a glance. The nearest agent is the likeliest."""

    def score(self, note: Descriptors) -> float: ...


@dataclass
class Agent:
    """One timbre's name, with its notes and its specialist."""

    name: str
    notes: Descriptors
    specialist: Specialist
    is_discovered: bool = False


class Classification(NamedTuple):
    """The name that a recording was given."""

    recording: str
    label: str
    score: float
    """For an unknown recording, the best that any agent gave."""


class Environment:
    """The agents, and the queue of recordings that is dealt to them."""

    def __init__(
        self, model: Model, method: str = "kernel", discover: bool = False, trace: Callable[[str], None] | None = None
    ) -> None:
        check_method(method)
        self._discovers, self._trace = discover, trace
        self._queue: deque[tuple[str, Descriptors]] = deque()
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

    def submit(self, recording: str, note: Descriptors) -> None:
        self._queue.append((recording, note))

    def classify(self) -> Iterator[Classification]:
        """Deal out the recordings that are queued, and yield the name that each is given."""
        while self._queue:
            yield self._deal(*self._queue.popleft())

    def _deal(self, recording: str, note: Descriptors) -> Classification:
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
                return Classification(recording, agent.name, score)
            self._show(agent, tr("refused"), f"{score:.2f}")
            giver = agent.name
        if not self._discovers:
            return Classification(recording, UNKNOWN, max(scores))
        name = next(f"new-{number}" for number in count(1) if f"new-{number}" not in self.model)
        founded = Agent(name, note, self._train(note), is_discovered=True)
        self._enlist(founded)
        return Classification(recording, name, founded.specialist.score(note))

    def _enlist(self, agent: Agent) -> None:
        self._agents.append(agent)
        self._show(agent, tr("new"))
        self._show(agent, tr("trained"), tr("on {count}", count=len(agent.notes)))

    def _show(self, agent: Agent, state: str, detail: str = "") -> None:
        if self._trace:
            self._trace(f"{agent.name}: {state} {detail}".rstrip())
