"""The order in which bars are sung, and the verse that each turn takes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from patricia.score.readers.musicxml.outline import WrittenBar

MOST_BARS = 50_000


@dataclass(frozen=True)
class Turn:
    """One singing of a written bar, and its verse."""

    bar: int
    """An index into the written bars."""
    verse: int


def turns_through(
    bars: Sequence[WrittenBar], verses: Sequence[int], only: int | None, warnings: list[str]
) -> list[Turn]:
    """Every turn of the piece, in order. `verses` has the highest verse of each bar. Stops just past `MOST_BARS`."""
    _mend(bars, warnings)
    order = list(islice(_order(bars, [0] * len(bars)), MOST_BARS + 1))
    if only:
        return [Turn(bar, only) for bar in order]
    # If the repeats give fewer passes than there are verses, the whole piece is sung again, for as many rounds.
    visits = Counter(order)
    passes = max((visits[bar] for bar, highest in enumerate(verses) if highest > 1), default=1) or 1
    rounds, more = divmod(max(verses, default=1), passes)
    if rounds and more:  # three verses under one repeat: take it a third time
        order, rounds = list(islice(_order(bars, verses), MOST_BARS + 1)), 1
    turns: list[Turn] = []
    for done in range(max(rounds, 1)):
        seen: Counter[int] = Counter()
        nth = 1
        for bar in order[: MOST_BARS + 1 - len(turns)]:
            seen[bar] += 1
            nth = nth if bars[bar].endings else seen[bar]  # an ending finishes the verse that led to it
            turns.append(Turn(bar, done * passes + nth))
    return turns


def _mend(bars: Sequence[WrittenBar], warnings: list[str]) -> None:
    """Repair signs that engravers often leave incomplete, and warn of those that cannot be obeyed."""
    codas = [bar for bar in bars if "coda" in bar.signs]
    if len(codas) > 1 and not any("tocoda" in bar.signs for bar in bars):
        codas[0].signs ^= {"coda", "tocoda"}  # the same sign marks both ends of the leap
    opened: WrittenBar | None = None
    bracket = 0
    for i, bar in enumerate(bars):
        if bar.opens_repeat and opened:
            warnings.append(f"Bar {opened.number}: this repeat is never closed, so it is sung once.")
        opened = None if bar.repeat_times else bar if bar.opens_repeat else opened
        bracket = i if bar.endings or bar.opens_repeat else bracket
        if bar.repeat_times and i + 1 < len(bars) and bars[i + 1].endings:
            for covered in bars[bracket : i + 1]:  # a first ending's bracket may stop short of its repeat sign
                covered.endings = bars[bracket].endings
        for jump, target in (("dalsegno", "segno"), ("tocoda", "coda")):
            if jump in bar.signs and not any(target in other.signs for other in bars):
                warnings.append(f"Bar {bar.number}: there is no {target} to go to, so this jump is left out.")
                bar.signs.remove(jump)
    if opened:
        warnings.append(f"Bar {opened.number}: this repeat is never closed, so it is sung once.")


def _order(bars: Sequence[WrittenBar], verses: Sequence[int]) -> Iterator[int]:
    """The index of each bar in the order sung, found by reading the score as a singer does.

    `here` is the bar being read. `start` is where the repeat that is under way began, and `turn` counts its passes.
    A repeat is taken as many times as it says, or as its bars have verses, or as its endings need.

    After a D.C. or D.S., the bars up to `until`, which held the sign, are a return. There each repeat is sung once,
    with its last ending, and only there do "Fine" and "To Coda" count.
    """
    last_ending = _last_endings(bars)
    here = start = most_verses = 0
    turn, until, taken = 1, -1, set()  # `taken` has the bars whose D.C. or D.S. has been obeyed
    while here < len(bars):
        bar, is_return = bars[here], here <= until
        last, starts_repeat = last_ending[here], bar.opens_repeat and here == start
        times = max(last, most_verses, verses[here], bar.repeat_times if last < 2 else 0, 2 * bool(last))
        is_last_time = is_return or turn >= times
        wanted = max(last, 2) if is_last_time else min(turn, max(last - 1, 1))
        # `wanted` is the ending to take: the last one on the last turn, and before that the turn's own.
        if bar.endings and wanted not in bar.endings and not starts_repeat:
            here += 1
            continue
        if bar.opens_repeat and not starts_repeat:
            start, turn, most_verses = here, 1, 0
            continue  # look at this bar again, as the start of a new repeat
        most_verses = max(most_verses, verses[here])
        yield here
        following = here + 1
        if bar.repeat_times and turn < times and not is_return:
            here, turn = start, turn + 1
            continue
        if is_return and "fine" in bar.signs:
            return
        if is_return and "tocoda" in bar.signs:
            following, until = _marked(bars, "coda", range(len(bars) - 1, -1, -1)), -1
        elif {"dacapo", "dalsegno"} & bar.signs and here not in taken:
            taken.add(here)
            following = _marked(bars, "segno", range(here, -1, -1)) if "dalsegno" in bar.signs else 0
            until = here
        ends_endings = bar.endings and not bar.opens_repeat and not (following < len(bars) and bars[following].endings)
        # A repeat sign with no opening one goes back only as far as the last jump, ending or repeat.
        if following != here + 1 or ends_endings or (bar.repeat_times and not bar.endings):
            start, turn, most_verses = following, 1, 0
        here = following


def _last_endings(bars: Sequence[WrittenBar]) -> list[int]:
    """For a bar under an ending, the highest number among its neighbours; otherwise 0."""
    last = [0] * (len(bars) + 1)
    for i in reversed(range(len(bars))):
        last[i] = max(*bars[i].endings, last[i + 1]) if bars[i].endings else 0
    return last


def _marked(bars: Sequence[WrittenBar], sign: str, among: range) -> int:
    return next((i for i in among if sign in bars[i].signs), 0)
