"""Lines of one metre scan alike, which settles some close choices between joining vowels and holding a syllable."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, pairwise

import numpy as np

from patricia.score.underlay.fitting.lattice import STARTS, Detour, Lattice, Step

_IN_METRE = 0.5
"""Small, since real songs often stray from their metre."""
_NEIGHBOURS = 4


@dataclass
class VerseLine:
    """A line as verse counts it: up to its last stress, and without holds."""

    pieces: range
    syllables: int
    metres: set[int] = field(default_factory=set)
    """The numbers of syllables that its fellows have."""


def verse_lines(lattices: Sequence[Lattice]) -> list[list[VerseLine]]:
    """Return the lines of each time through the tune."""
    passes = [_stanzas_of(lattice) for lattice in lattices]
    by_place: dict[tuple[int, int], Counter[int]] = defaultdict(Counter)
    for stanza in chain(*passes):
        for row, line in enumerate(stanza):
            by_place[len(stanza), row][line.syllables] += 1
    # A line's fellows are those near it in its stanza, and those in its place in stanzas of the same length.
    # Either kind shows a metre only if all of them agree.
    for stanza in chain(*passes):
        for row, line in enumerate(stanza):
            near = Counter(each.syllables for each in stanza[max(0, row - _NEIGHBOURS) : row + _NEIGHBOURS + 1])
            for group in (near, by_place[len(stanza), row]):
                others = group - Counter([line.syllables])
                if len(others) == 1:
                    line.metres.update(others)
    return [list(chain(*stanzas)) for stanzas in passes]


def in_metre(detour: Detour, own: Sequence[Step], lines: Sequence[VerseLine]) -> Detour:
    """Lower a detour's cost for the lines that it brings into the metre, and raise it for those that it takes out."""
    change = Counter(step.first for step in detour.steps if step.kind == STARTS)
    change.subtract(step.first for step in own[detour.span] if step.kind == STARTS)
    places, gain = [place for place, more in change.items() if more], 0.0
    for line in lines:
        more = sum(change[place] for place in places if line.pieces.start <= place < line.pieces.stop)
        gain += _IN_METRE * ((line.syllables + more in line.metres) - (line.syllables in line.metres))
    return replace(detour, extra=detour.extra - gain)


def _stanzas_of(lattice: Lattice) -> list[list[VerseLine]]:
    words, starts = lattice.words, {step.first for step in lattice.steps if step.kind == STARTS}
    stanzas: list[list[VerseLine]] = []
    for first, end in pairwise([0, *np.flatnonzero(words.ends_line).tolist(), len(words.join) - 1]):
        if words.ends_stanza[first]:
            stanzas.append([])
        pieces = range(first, end - int(words.stress[first + 1 : end + 1][::-1].argmax()))
        stanzas[-1].append(VerseLine(pieces, len(starts.intersection(pieces))))
    return stanzas
