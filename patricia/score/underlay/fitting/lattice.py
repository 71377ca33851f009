"""Every way of sharing pieces among notes, with the cheapest of them and its nearest rivals."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from patricia.score.underlay.fitting.prosody import Floats, Prosody
from patricia.score.underlay.fitting.word_costs import NEVER, WordCosts

STARTS, HOLDS, WORDLESS = range(3)

_MOST_JOINED = 4
_WINDOW, _NARROW_WINDOW, _MANY_NOTES = 200, 40, 3000
"""Only so many pieces to each side of the best place so far are tried, to keep long songs quick."""
_LEAVING_OUT, _EACH_LEFT_OUT = 6.0, 1.0
_UNSUNG_ENDING, _EACH_UNSUNG = 6.0, 0.5
_BREATH_SHARE_OF_A_GAP, _BREATH_SHARE_OF_AN_END = 0.25, 2.0
"""Leaving words out, or stopping early, also costs so many times what a breath would cost there."""
_SILENCE_IN_A_PHRASE, _CLEAR_ENDING = 4.0, 0.8
"""The cost of starting or ending a wordless run, which falls to nothing where a phrase ends so clearly."""
_AVERAGE_WEIGHT = 0.5
"""A stress gains on a note that is heavier than this, and loses on a lighter one."""
_LONGEST_DETOUR = 80
_FIRST_HOLD, _LEAST_HOLD, _THREE_ON_A_NOTE = 0.8, 0.4, 0.8
_PAUSE_OF_A_LONG_NOTE = 0.3
"""As a share of a rest's."""


class Step(NamedTuple):
    """What one note does: it starts the pieces from `first` to `end`, or holds, or has no words, at `end`."""

    kind: int
    first: int
    end: int


@dataclass(frozen=True)
class Wordless:
    """The costs of a run of notes that have no words, to begin it and for each note."""

    before: tuple[float, float] = (6.5, 0.4)
    between: tuple[float, float] = (6.5, 0.35)
    after: tuple[float, float] = (5.5, 0.35)


@dataclass(frozen=True)
class Detour:
    """Other steps for the notes from `start` on, and how much more they cost."""

    start: int
    steps: Sequence[Step]
    extra: float

    @property
    def span(self) -> slice:
        return slice(self.start, self.start + len(self.steps))


_State = tuple[int, int]
"""After a note: its kind of step, and how many pieces have gone by."""


class Lattice:
    """The least cost of reaching each state at each note."""

    def __init__(self, words: WordCosts, notes: Prosody, wordless: Wordless) -> None:
        self.words, self.wordless, self._notes, self._count = words, wordless, notes, len(words.join) - 1
        self._joining, self._stress = _by_size(words)
        runs = np.tile(wordless.between, (self._count + 1, 1))
        runs[0], runs[-1] = wordless.before, wordless.after
        self._falling_silent, self._silent = runs[:, 0] + NEVER * (1 - words.ends_stanza), runs[:, 1]
        self._not_an_ending = _SILENCE_IN_A_PHRASE * np.clip(1 - notes.ending / _CLEAR_ENDING, 0, 1)
        self._lightness = _AVERAGE_WEIGHT - notes.weight
        self._cutting = _BREATH_SHARE_OF_A_GAP * words.breath
        self._lows, self._costs = [0], [np.array([[0.0], [NEVER], [NEVER]])]
        self._best_ways: dict[tuple[int, _State], tuple[float, _State, int]] = {}
        for n in range(len(notes)):
            self._advance(n)
        self.cost, last = min(self._endings())
        self._states = self._traced(len(notes), last, ())[1]
        self.steps = self._steps_of(0, self._states)

    def detours(self, most_extra: float) -> Iterator[Detour]:
        """For each way of joining the cheapest path from off it, the cheapest path that does so."""
        for n in range(len(self._notes), 0, -1):
            ways = sorted(self._ways_into(n, self._states[n]))
            for cost, before, first in ways[1:]:
                extra = cost - ways[0][0]
                if extra > most_extra:
                    break
                start, states = self._traced(n - 1, before, self._states)
                if states:
                    steps = [*self._steps_of(start, states), Step(self._states[n][0], first, self._states[n][1])]
                    yield Detour(start, steps, extra)

    def _advance(self, n: int) -> None:
        """Add the least cost of each state after note `n`, from the costs before it."""
        low, words = self._lows[-1], self.words
        here = slice(low, min(self._count, low + self._costs[-1].shape[1] - 1 + _MOST_JOINED) + 1)
        width = here.stop - low
        before = np.full((3, width), NEVER)
        before[:, : self._costs[-1].shape[1]] = self._costs[-1]
        singing = np.minimum(before[STARTS], before[HOLDS])
        ready = np.minimum(singing, before[WORDLESS] + self._not_an_ending[n])
        # Any run of pieces before this note may be left out. Whole words go more readily.
        left_out = _EACH_LEFT_OUT * np.arange(width)
        skipping = np.minimum.accumulate(ready - left_out + self._cutting[here]) + left_out + _LEAVING_OUT
        starting = np.minimum(ready, skipping) + self._starting(n, here)
        sized = starting + self._joining[:, here] + self._stress[:, here] * self._lightness[n]
        after = np.full((3, width), NEVER)
        for size in range(1, min(_MOST_JOINED, width - 1) + 1):
            np.minimum(after[STARTS, size:], sized[size - 1, :-size], out=after[STARTS, size:])
        holding = np.maximum(words.hold[here] + self._notes.holding[n], _LEAST_HOLD)
        holding += self._notes.long_rest[n] * words.long_rest[here]
        after[HOLDS] = np.minimum(before[STARTS] + _FIRST_HOLD, before[HOLDS]) + holding
        falling_silent = singing + self._falling_silent[here] + self._not_an_ending[n]
        after[WORDLESS] = np.minimum(falling_silent, before[WORDLESS]) + self._silent[here]
        window = _WINDOW if len(self._notes) <= _MANY_NOTES else _NARROW_WINDOW
        start = max(0, int(after[STARTS].argmin()) - window) if after[WORDLESS, 0] > after[STARTS].min() else 0
        self._lows.append(low + start)
        self._costs.append(after[:, start : start + 2 * window].copy())

    def _starting(self, n: int, places: slice | int) -> Floats:
        words, notes = self.words, self._notes
        pause = notes.rest[n] + _PAUSE_OF_A_LONG_NOTE * (notes.ending[n] - notes.rest[n]) if n else 0.0
        cost: Floats = words.part[places] + pause * words.breath[places] + notes.opening[n] * words.ends_line[places]
        cost += notes.long_rest[n] * words.long_rest[places]
        return cost

    def _endings(self) -> Iterator[tuple[float, _State]]:
        for (kind, offset), cost in np.ndenumerate(self._costs[-1]):
            place = self._lows[-1] + offset
            unsung = _UNSUNG_ENDING + _EACH_UNSUNG * (self._count - place)
            unsung += _BREATH_SHARE_OF_AN_END * self.words.breath[place]
            yield float(cost + (unsung + self.words.part[place] if place < self._count else 0)), (kind, place)

    def _ways_into(self, n: int, state: _State) -> Iterator[tuple[float, _State, int]]:
        """How the state after `n` notes is reached: at what cost, from which state, and with which first piece."""
        (kind, place), low, costs = state, self._lows[n - 1], self._costs[n - 1]
        width, silence = costs.shape[1], float(self._not_an_ending[n - 1])
        if kind != STARTS:
            entering = {STARTS: _FIRST_HOLD, HOLDS: 0.0}
            if kind == WORDLESS:
                entering = dict.fromkeys(entering, float(self._falling_silent[place]) + silence) | {WORDLESS: 0.0}
            yield from ((float(costs[k, place - low]) + cost, (k, place), place) for k, cost in entering.items())
            return
        for first in range(max(low, place - _MOST_JOINED), place):
            size, at = place - first, first - low
            own = float(self._joining[size - 1, first])
            if own >= NEVER:
                continue
            own += float(self._starting(n - 1, first) + self._stress[size - 1, first] * self._lightness[n - 1])
            for k in range(3) if at < width else ():
                yield float(costs[k, at]) + own + silence * (k == WORDLESS), (k, first), first
            reach = min(at, width)
            if reach:
                skipping = costs[:, :reach] + self._cutting[low : low + reach]
                skipping += _LEAVING_OUT + _EACH_LEFT_OUT * (at - np.arange(reach))
                skipping[WORDLESS] += silence
                k, origin = divmod(int(skipping.argmin()), reach)
                yield float(skipping[k, origin]) + own, (k, low + origin), first

    def _traced(self, n: int, state: _State, until: Sequence[_State]) -> tuple[int, list[_State]]:
        """The states that lead to one, from the start or from where they leave `until`; and the first one's index."""
        states = [state]
        while n and not (until and until[n] == states[-1]):
            if until and len(states) > _LONGEST_DETOUR:
                return n, []
            states.append(self._best_way(n, states[-1])[1])
            n -= 1
        return n, states[::-1]

    def _steps_of(self, start: int, states: Sequence[_State]) -> list[Step]:
        return [Step(state[0], self._best_way(n, state)[2], state[1]) for n, state in enumerate(states[1:], start + 1)]

    def _best_way(self, n: int, state: _State) -> tuple[float, _State, int]:
        if (n, state) not in self._best_ways:
            self._best_ways[n, state] = min(self._ways_into(n, state))
        return self._best_ways[n, state]


def _by_size(words: WordCosts) -> tuple[Floats, Floats]:
    """For each size of span and each first piece: the cost of its joins, and its stress."""
    count = len(words.join)
    join, stress = (
        np.append(values, [fill] * _MOST_JOINED) for values, fill in ((words.join, NEVER), (words.stress, 0))
    )
    joins = np.cumsum([np.zeros(count), *(join[size : size + count] for size in range(1, _MOST_JOINED))], axis=0)
    joins[2:] += _THREE_ON_A_NOTE
    stresses = np.cumsum([stress[size : size + count] for size in range(1, _MOST_JOINED + 1)], axis=0)
    return joins, stresses
