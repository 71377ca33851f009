"""Lines of words whose printed numbers give the form, as a ballata's "1.5." and "4.", and then "2." and "3.", do."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from patricia.doubts import Doubt, Place, correction_line, doubt
from patricia.score.formats.musicxml.outline import WrittenBar
from patricia.score.formats.musicxml.roadmap import Turn, turns_through
from patricia.score.formats.musicxml.staves import Staff
from patricia.score.formats.musicxml.verses import Verses
from patricia.score.order import order_text
from patricia.score.printed import BarName
from patricia.score.underlay.joining import VERSE_NUMBER

_Labels = dict[tuple[int, int], set[int]]
"""The numbers that are printed at a bar, on a line of words."""


def lines_out_of_order(
    bars: Sequence[WrittenBar], staves: Sequence[Staff], verses: Verses, turns: Sequence[Turn]
) -> list[Doubt]:
    """State it where the turns, which know their lines, do not take the numbered lines in turn."""
    labels = max(map(_labels_of, staves), key=len)
    numbers = sorted(number for own in labels.values() for number in own)
    # A number that is printed twice only names its verse, and says nothing of the form.
    if len(labels) < 2 or numbers != list(range(1, len(numbers) + 1)) or _are_in_turn(labels, turns):
        return []
    order = _order_by(labels, bars)
    would_be = verses.with_lines(turns_through(bars, verses.by_bar(), None, order))
    names = (BarName(bars[bar].movement, bars[bar].number) for bar in order)
    return [
        doubt(
            "numbered-lines",
            "{place}: the lines of words are numbered 1 to {last}, but are not sung in that order, since the "
            "score's signs give another.",
            place=Place(bar=bars[min(labels)[0]].number),
            correction=correction_line("order", order_text(names)) if _are_in_turn(labels, would_be) else "",
            last=numbers[-1],
        )
    ]


def _labels_of(staff: Staff) -> _Labels:
    labels: _Labels = {}
    for bar, stack in staff.stacks:
        for line, word in stack.lines.items():
            if label := VERSE_NUMBER.match(word.text):
                labels.setdefault((bar, line), set()).update(map(int, re.findall("[0-9]{1,2}", label[0])))
    return labels


def _are_in_turn(labels: _Labels, turns: Sequence[Turn]) -> bool:
    """Whether each number comes after the one before it. A line may be sung again at once, or after the last."""
    lines_at = Counter(bar for bar, _ in labels)
    alone = {bar: own for (bar, _), own in labels.items() if lines_at[bar] == 1}
    reached, last = 0, max(map(max, labels.values()))
    for turn in turns:
        own = labels.get((turn.bar, turn.line)) or (alone.get(turn.bar) if turn.has_one_line else None)
        if own and reached < last and own.isdisjoint((reached, reached + 1)):
            return False
        while own and reached + 1 in own:
            reached += 1
    return reached == last


def _order_by(labels: _Labels, bars: Sequence[WrittenBar]) -> list[int]:
    """The bars that the numbers ask for. Each line runs to the next bar that has a number, by its own ending."""
    starts = sorted({bar for bar, _ in labels})
    passages = {start: range(start, stop) for start, stop in pairwise([*starts, len(bars)])}
    order, visits = list(range(starts[0])), Counter[int]()
    for _, start in sorted((number, bar) for (bar, _), own in labels.items() for number in own):
        visits[start] += 1
        ending = min(visits[start], max((n for bar in passages[start] for n in bars[bar].endings), default=0))
        order += [bar for bar in passages[start] if not bars[bar].endings or ending in bars[bar].endings]
    return order
