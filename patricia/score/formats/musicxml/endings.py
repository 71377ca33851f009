"""First and second endings, put right where their brackets, numbers or repeat signs are not."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from patricia.doubts import Doubt, Place, correction_line, doubt
from patricia.score.formats.musicxml.outline import WrittenBar
from patricia.score.formats.musicxml.signs import DA_CAPO, DAL_SEGNO
from patricia.score.order import order_text
from patricia.score.printed import BarName

_MOST_UNNAMED_TURNS = 12
"""A first ending that is printed "1.2." may be stored as 2 alone. One far higher than that is a mistake."""
_Bracket = list[WrittenBar]


def mend_endings(bars: Sequence[WrittenBar], doubts: list[Doubt]) -> None:
    bracket = 0
    for i, bar in enumerate(bars):
        bracket = i if bar.endings or bar.opens_repeat else bracket
        if bar.repeat_times and i + 1 < len(bars) and bars[i + 1].endings:
            for covered in bars[bracket : i + 1]:  # a first ending's bracket may stop short of its repeat sign
                covered.endings = bars[bracket].endings
    last_jump = max((bar.start for bar in bars if {DA_CAPO, DAL_SEGNO} & bar.signs.keys()), default=-1)
    straight_through = order_text(BarName(bar.movement, bar.number) for bar in bars)
    for brackets in _sets_of_endings(bars):
        _number(brackets, doubts)
        if last_jump < brackets[0][0].start:
            _close(brackets, straight_through, doubts)
        _free_own_repeat(brackets[-1])


def _sets_of_endings(bars: Sequence[WrittenBar]) -> Iterator[list[_Bracket]]:
    """The brackets that stand side by side. Where one starts again from 1 after a last ending, it is a new set."""
    for has_endings, run in groupby(bars, lambda bar: bool(bar.endings)):
        brackets: list[_Bracket] = []
        for bar in run if has_endings else ():
            before = brackets[-1][-1] if brackets else None
            if before and before.endings == bar.endings and not before.repeat_times:
                brackets[-1].append(bar)
            elif before and 1 in bar.endings - before.endings:
                yield brackets
                brackets = [[bar]]
            else:
                brackets.append([bar])
        if brackets:
            yield brackets


def _number(brackets: Sequence[_Bracket], doubts: list[Doubt]) -> None:
    """Take the stored numbers, or else the printed ones, or else count the brackets."""
    stored = [bracket[0].endings for bracket in brackets]
    printed = [bracket[0].printed_endings for bracket in brackets]
    numbers = next((each for each in (stored, printed) if _are_sound(each)), None)
    if not numbers:
        numbers = [frozenset([turn]) for turn in range(1, len(brackets) + 1)]
        doubts.append(
            doubt(
                "ending-numbers",
                "{place}: the numbers of these endings make no sense, so they are taken in turn.",
                place=Place(bar=brackets[0][0].number),
            )
        )
    numbers[0] |= frozenset(range(1, min(map(min, numbers))))
    for bracket, turns in zip(brackets, numbers, strict=True):
        for bar in bracket:
            bar.endings = turns


def _are_sound(numbers: Sequence[frozenset[int]]) -> bool:
    """Whether each ending has a turn of its own, and few turns have no ending."""
    every = frozenset[int]().union(*numbers)
    are_distinct = all(numbers) and len(set(numbers)) == len(numbers)
    return are_distinct and max(every) - len(every) <= _MOST_UNNAMED_TURNS


def _close(brackets: Sequence[_Bracket], straight_through: str, doubts: list[Doubt]) -> None:
    """Go back from an ending that has another after it, where neither a repeat sign nor a jump says to."""
    for bracket, _ in pairwise(brackets):
        if not bracket[-1].repeat_times:
            bracket[-1].repeat_times = 2
            doubts.append(
                doubt(
                    "ending-without-repeat",
                    "{place}: this ending has no repeat sign. One is assumed, so that the next ending is sung.",
                    place=Place(bar=bracket[-1].number),
                    correction=correction_line("order", straight_through),
                )
            )


def _free_own_repeat(last: _Bracket) -> None:
    """A repeat that opens under a last ending counts its own turns."""
    opening = next((i for i, bar in enumerate(last) if bar.opens_repeat and 1 not in bar.endings), len(last))
    for bar in last[opening + 1 :]:
        bar.endings = frozenset()
