"""Lines of one metre scan alike, which settles some close choices between joining vowels and holding a syllable."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from patricia.score.underlay.fitting.lattice import STARTS, Detour, Step
from patricia.score.underlay.fitting.word_costs import WordCosts

_IN_METRE = 0.5
"""Small, since real songs often stray from their metre."""
_NEIGHBOURS = 4


class Metre:
    """How many syllables a lyric's lines have, as verse counts them: up to the last stress, and without holds."""

    def __init__(self, words: Sequence[WordCosts], steps: Sequence[Sequence[Step]]) -> None:
        """There is one of each for every time through the tune."""
        self._lines = [_lines_of(each) for each in words]
        self._counts = [
            _counts(lines, own, len(each.join)) for lines, own, each in zip(self._lines, steps, words, strict=True)
        ]
        stanzas: dict[tuple[int, int], list[int]] = defaultdict(list)
        for time, lines in enumerate(self._lines):
            for (stanza, _, _), count in zip(lines, self._counts[time], strict=True):
                stanzas[time, stanza].append(count)
        by_place: dict[tuple[int, int], Counter[int]] = defaultdict(Counter)
        for counts in stanzas.values():
            for row, count in enumerate(counts):
                by_place[len(counts), row][count] += 1
        # A line's fellows are those near it in its stanza, and those in its place in stanzas of the same length.
        # Either kind shows a metre only if all of them agree.
        self._fellows: list[list[set[int]]] = [[] for _ in words]
        for (time, _), counts in stanzas.items():
            for row, count in enumerate(counts):
                own = Counter({count: 1})
                groups = (
                    Counter(counts[max(0, row - _NEIGHBOURS) : row + _NEIGHBOURS + 1]),
                    by_place[len(counts), row],
                )
                others = (group - own for group in groups)
                self._fellows[time].append({min(lengths) for lengths in others if len(lengths) == 1})

    def gain(self, time: int, own: Sequence[Step], detour: Detour) -> float:
        """How much a detour's cost falls, for the lines that it brings into the metre, less those that it takes out."""
        change = Counter(step.first for step in detour.steps if step.kind == STARTS)
        change.subtract(
            step.first for step in own[detour.start : detour.start + len(detour.steps)] if step.kind == STARTS
        )
        places, gain = [place for place, more in change.items() if more], 0.0
        for (_, first, last), count, fellows in zip(
            self._lines[time], self._counts[time], self._fellows[time], strict=True
        ):
            more = sum(change[place] for place in places if first <= place < last)
            gain += _IN_METRE * ((count + more in fellows) - (count in fellows))
        return gain


def _lines_of(words: WordCosts) -> list[tuple[int, int, int]]:
    """Each line's stanza, its first piece, and the place after its last stressed one."""
    edges = [0, *np.flatnonzero(words.ends_line).tolist(), len(words.join) - 1]
    stanzas = np.cumsum(words.ends_stanza)
    return [
        (int(stanzas[first]), first, end - int(words.stress[first + 1 : end + 1][::-1].argmax()))
        for first, end in pairwise(edges)
    ]


def _counts(lines: Sequence[tuple[int, int, int]], steps: Sequence[Step], places: int) -> list[int]:
    starts = np.bincount([step.first for step in steps if step.kind == STARTS], minlength=places)
    return [int(starts[first:last].sum()) for _, first, last in lines]
