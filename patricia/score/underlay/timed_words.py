"""Words and notes in written time, where they are matched. Beats count along the piece as it is sung."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from patricia.score.words import TOGETHER_BEATS

_REST_BEATS = 0.4


class Slot(NamedTuple):
    """A note or chord that can take a syllable, at its written length."""

    beat: float
    end: float
    key: int


def index_at(beats: Sequence[float], beat: float) -> int | None:
    """The one of these ordered beats that is together with `beat`, if any is."""
    first = bisect_left(beats, beat - TOGETHER_BEATS)
    near = [i for i in range(first, min(first + 4, len(beats))) if beats[i] <= beat + TOGETHER_BEATS]
    return min(near, key=lambda i: abs(beats[i] - beat), default=None)


def is_entry(slots: Sequence[Slot], index: int) -> bool:
    """Whether a slot is the first, or follows a rest."""
    return index == 0 or slots[index].beat - slots[index - 1].end >= _REST_BEATS


def share_together(beats: Sequence[float], others: Sequence[float]) -> float:
    """From 0 to 1: how many of `beats` are together with one of `others`."""
    return sum(index_at(others, beat) is not None for beat in beats) / max(1, len(beats))
