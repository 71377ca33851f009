"""The messages that wait for their time."""

import heapq
import math
from bisect import bisect_right, insort
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from patricia.errors import InputError
from patricia.osc.packets import TimedMessage

SING, VOICE = "/patricia/sing", "/patricia/voice"

_SING_AHEAD_SECONDS = 1.0
_FURTHEST_SECONDS, _MOST_WAITING = 600, 10_000


class Waiting(NamedTuple):
    """A message, in its place among the others."""

    due: float
    """When it is to be obeyed."""
    order: int
    message: TimedMessage
    at: float | None
    """Its own time, on our clock."""


class Schedule:
    """Gives out messages in order of time, and those of one time in the order that they were sent.

    A syllable is given out early, since its consonant starts before its time. So it must be told of the changes of
    voice that come before it and are still waiting.
    """

    def __init__(self) -> None:
        self._waiting: list[Waiting] = []
        self._voices: list[Waiting] = []
        self._order = count()

    @property
    def next_due(self) -> float:
        return self._waiting[0].due if self._waiting else math.inf

    def add(self, now: float, message: TimedMessage, at: float | None) -> None:
        if at is not None and at > now + _FURTHEST_SECONDS:
            raise InputError(
                "a bundle for more than {seconds} s ahead was ignored. Check the sender's clock.",
                seconds=_FURTHEST_SECONDS,
            )
        due = now if at is None else max(now, at - _SING_AHEAD_SECONDS * (message.address == SING))
        if due > now and len(self._waiting) >= _MOST_WAITING:  # one for now may be what ends a note
            raise InputError(
                "{most:,} messages are waiting, so more are ignored. Send them nearer their time.", most=_MOST_WAITING
            )
        waiting = Waiting(due, next(self._order), message, at)
        heapq.heappush(self._waiting, waiting)
        if message.address == VOICE:
            insort(self._voices, waiting)

    def pop(self) -> Waiting:
        waiting = heapq.heappop(self._waiting)
        if waiting.message.address == VOICE:
            del self._voices[0]
        return waiting

    def voices_before(self, later: Waiting) -> Iterator[str]:
        """The names in the changes of voice that still wait, but come before a message. The latest is first."""
        if later.at is None:
            return
        earlier = bisect_right(self._voices, (later.at, later.order), key=lambda each: (each.due, each.order))
        for index in reversed(range(earlier)):
            match self._voices[index].message.arguments:
                case [str(name)]:
                    yield name
