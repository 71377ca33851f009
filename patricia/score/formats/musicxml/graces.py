"""The time that grace notes take from their neighbours."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from patricia.score.formats.musicxml.staves import Head

_SHORT_BEATS = 1 / 8
_MOST_SHARE = 0.9


@dataclass(frozen=True)
class HeadGroup:
    """The heads on one stem."""

    beat: float
    heads: list[Head]
    grace: str
    """Empty, "short", "long", or "after" for one that belongs to the note before it."""
    share: float = 0.0
    """Of its main note's time, where the score says how much a grace note takes."""


def with_graces_timed(chords: Sequence[HeadGroup]) -> list[Head]:
    """The heads of one voice in one bar, with a length for each grace note.

    Grace notes take their time, and the syllable, from the note after them; at a bar's end, from the one before.
    """
    runs = [list(run) for _, run in groupby(chords, lambda chord: bool(chord.grace))]
    for i, run in enumerate(runs):
        if not run[0].grace:
            continue
        is_last = i + 1 == len(runs)
        count = max((n for n, chord in enumerate(run, 1) if is_last or (i and chord.grace == "after")), default=0)
        if run[:count]:
            _trail_after(run[:count], runs[i - 1][-1] if i else None)
        if run[count:]:
            _lead_into(run[count:], runs[i + 1][0])
    return [head for chord in chords for head in chord.heads]


def _lead_into(graces: Sequence[HeadGroup], main: HeadGroup) -> None:
    ornamented = _ornamented(main, graces[-1])
    each = (ornamented[0].end - main.beat) / 2 / len(graces) if ornamented else _SHORT_BEATS
    each = each if len(graces) == 1 and graces[0].grace == "long" else min(each, _SHORT_BEATS)
    each = _stated(graces, ornamented) or each
    end = _laid_from(main.beat, graces, each)
    has_words = any(head.stack for grace in graces for head in grace.heads)
    for head in ornamented:
        head.beat = end
        if head.stack and not has_words:
            for first in graces[0].heads:
                first.stack = head.stack
            head.stack = None


def _trail_after(graces: Sequence[HeadGroup], main: HeadGroup | None) -> None:
    start, each = graces[0].beat, _SHORT_BEATS
    if main and (ornamented := _ornamented(main, graces[0])):
        each = _stated(graces, ornamented) or min(each, (ornamented[0].end - ornamented[0].beat) / 2 / len(graces))
        start = ornamented[0].end - each * len(graces)
        for head in ornamented:
            head.end = start
    _laid_from(start, graces, each)


def _stated(graces: Sequence[HeadGroup], ornamented: Sequence[Head]) -> float:
    """The beats for each grace note, or 0 where the score does not say."""
    share = min(sum(grace.share for grace in graces), _MOST_SHARE)
    return share * (ornamented[0].end - ornamented[0].beat) / len(graces) if ornamented else 0.0


def _ornamented(main: HeadGroup, grace: HeadGroup) -> list[Head]:
    """The heads that give up time. A single grace note belongs to the nearest, and the other sections go on."""
    if len(grace.heads) != 1 or not main.heads:
        return main.heads
    return [min(main.heads, key=lambda head: abs(head.height - grace.heads[0].height))]


def _laid_from(beat: float, graces: Sequence[HeadGroup], each: float) -> float:
    for grace in graces:
        for head in grace.heads:
            head.beat, head.end = beat, beat + each
        beat += each
    return beat
