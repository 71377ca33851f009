"""Choosing the nearest diphone that a voice has, for each half of one that it lacks."""

from collections.abc import Collection
from functools import cache

from patricia.voice.inventory import Pair
from patricia.voice.phones import CONSONANTS, GLIDES, SILENCE, VOWELS

_ALIKE = ("y ym i", "w wm u", "s2 s", "r2 r", "tx x", "dj j", "lh y")
_RELATED = (
    "a am",
    "e ee em",
    "i im",
    "o oo om",
    "u um",
    "i e y",
    "u o w",
    "a ee oo",
    "p b m f v",
    "t d n s z s2 l r r2 tx dj",
    "k g rr",
    "x j nh lh y tx dj",
)
_FAR = 3


@cache
def distance(phone: str, other: str) -> int:
    if phone == other:
        return 0
    for steps, groups in enumerate((_ALIKE, _RELATED), 1):
        if any({phone, other} <= set(group.split()) for group in groups):
            return steps
    same_kind = any({phone, other} <= set(kind) for kind in ((*VOWELS, *GLIDES), (*CONSONANTS, SILENCE)))
    return _FAR if same_kind else _FAR + 1


def nearest(pair: Pair, side: int, available: Collection[Pair]) -> Pair:
    """The source for the first (0) or second (1) half. That phone matters far more than its neighbour."""
    if pair in available:
        return pair
    return min(
        available,
        key=lambda other: (5 * distance(pair[side], other[side]) + distance(pair[1 - side], other[1 - side]), other),
    )
