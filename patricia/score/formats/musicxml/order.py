"""The order of the bars, found by reading the signs as a singer does. Engravers often leave them incomplete."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import takewhile
from operator import attrgetter

from patricia.doubts import Doubt, Place, doubt
from patricia.score.formats.musicxml.endings import mend_endings
from patricia.score.formats.musicxml.outline import WrittenBar
from patricia.score.formats.musicxml.signs import CODA, DA_CAPO, DAL_SEGNO, FINE, SEGNO, TO_CODA, Sign


def order_of(
    bars: Sequence[WrittenBar], least_times: Sequence[int], jump_times: Mapping[int, int]
) -> Iterator[tuple[int, int]]:
    """The index of each bar in the order sung, with the number of D.C. and D.S. jumps made before it.

    `here` is the bar being read. `start` is where the repeat that is under way began, and `turn` counts its passes.
    A repeat is taken as many times as it says, or as its endings need, or as `least_times` has for any of its bars.

    A D.C. or D.S. is obeyed as often as it says, or as `jump_times` has for its bar. After the last time, the bars up
    to `until`, which held the sign, are a return. There each repeat is sung once, with its last ending, unless it asks
    to be taken again, and only there do "Fine" and "To Coda" count. A sign that names its times counts on those.
    """
    last_ending = _last_endings(bars)
    repeated = {i for repeat in repeats_of(bars) for i in repeat if not bars[i].endings}
    here = start = most_times = 0
    turn, until, jump, retakes = 1, -1, Sign(), False
    jumps: Counter[int] = Counter()
    visits: Counter[int] = Counter()
    codas_taken: set[int] = set()
    outer_turns: Counter[int] = Counter()
    is_outer = False
    while here < len(bars):
        bar, is_return = bars[here], here <= until
        retakes = jump.with_repeats or bar.repeats_after_jump or (retakes and bool(bar.endings))
        goes_straight = is_return and not retakes
        last, starts_repeat = last_ending[here], bar.opens_repeat and here == start
        times = max(last, most_times, least_times[here], bar.repeat_times if last < 2 else 0, 2 * bool(last))
        wanted = max(last, 2) if goes_straight or turn >= times else min(turn, max(last - 1, 1))
        # `wanted` is the ending to take: the last one on the last turn, and before that the turn's own.
        if bar.endings and wanted not in bar.endings and not starts_repeat:
            here += 1
            continue
        if bar.opens_repeat and not starts_repeat:
            start, turn, most_times, is_outer = here, 1, 0, False
            continue  # look at this bar again, as the start of a new repeat
        most_times = max(most_times, least_times[here])
        yield here, jumps.total()
        visits[here] += 1
        following = here + 1
        is_due = {kind: visits[here] in sign.times for kind, sign in bar.signs.items() if sign.times}
        if bar.repeat_times and turn < times and not goes_straight and not any(is_due.values()):
            here, turn, is_outer = start, 1 if is_outer else turn + 1, False
            continue
        may_leave = is_return and not (retakes and turn == 1 and here in repeated and not bar.repeat_times)
        kind = DAL_SEGNO if DAL_SEGNO in bar.signs else DA_CAPO
        sign = bar.signs.get(kind)
        count = max(sign.count, jump_times.get(here, 1)) if sign else 0
        if FINE in bar.signs and is_due.get(FINE, may_leave and jump.goal != TO_CODA):
            following, until = _movement_of(bars, max(here, until)).stop, -1
        elif TO_CODA in bar.signs and is_due.get(TO_CODA, may_leave and jump.goal != FINE and here not in codas_taken):
            codas_taken.add(here)
            later = [*range(max(here, until) + 1, len(bars)), *range(until, here, -1)]
            following, until = _marked(bars, CODA, bar.signs[TO_CODA].name, later, here + 1), -1
        elif sign and is_due.get(kind, jumps[here] < count):
            jumps[here] += 1
            following, jump = target_of(bars, here), _with_a_goal_that_exists(sign, bars[:here])
            until = _end_of_endings(bars, here) if jumps[here] >= count else -1
        starts_movement = following < len(bars) and bars[following].movement != bar.movement
        ends_endings = bar.endings and not bar.opens_repeat and not (following < len(bars) and bars[following].endings)
        # A repeat sign with no opening one goes back only as far as the last jump, ending or repeat.
        if following != here + 1 or starts_movement or ends_endings or (bar.repeat_times and not bar.endings):
            start, turn, most_times, is_outer = following, 1, 0, False
        elif following < len(bars) and _starts_outer_endings(bar, bars[following]):
            outer_turns[following] += 1
            turn, is_outer = outer_turns[following], True
        here = following


def _starts_outer_endings(before: WrittenBar, bar: WrittenBar) -> bool:
    """A first ending straight after a last one goes back over the whole of that repeat, and counts its own turns."""
    follows_last = bool(before.endings) and 1 not in before.endings and not before.repeat_times
    return follows_last and 1 in bar.endings and not (before.opens_repeat or bar.opens_repeat)


def target_of(bars: Sequence[WrittenBar], jump: int) -> int:
    """Where the D.C. or D.S. of a bar goes."""
    start = _movement_of(bars, jump).start
    if sign := bars[jump].signs.get(DAL_SEGNO):
        return _marked(bars, SEGNO, sign.name, range(jump, -1, -1), start)
    # A trio may be numbered afresh, and then the Fine shows that its D.C. goes back to the minuet.
    fines = (i for i in range(jump, -1, -1) if FINE in bars[i].signs and bars[jump].signs[DA_CAPO].goal == FINE)
    return _movement_of(bars, next(fines, jump)).start


def _movement_of(bars: Sequence[WrittenBar], index: int) -> range:
    movement, key = bars[index].movement, attrgetter("movement")
    return range(bisect_left(bars, movement, key=key), bisect_right(bars, movement, key=key))


def _end_of_endings(bars: Sequence[WrittenBar], index: int) -> int:
    """The last bar of the endings among which a bar lies, or else that bar."""
    while bars[index].endings and index + 1 < len(bars) and bars[index + 1].endings:
        index += 1
    return index


def _with_a_goal_that_exists(sign: Sign, before: Sequence[WrittenBar]) -> Sign:
    exists = not sign.goal or any(sign.goal in bar.signs for bar in reversed(before))
    return sign if exists else replace(sign, goal="")


def _marked(bars: Sequence[WrittenBar], kind: str, name: str, among: Sequence[int], otherwise: int) -> int:
    """The first bar with a sign of that kind and name, or failing that of any name."""
    first = None
    for i in among:
        if kind in bars[i].signs:
            if bars[i].signs[kind].name == name:
                return i
            first = i if first is None else first
    return otherwise if first is None else first


def _last_endings(bars: Sequence[WrittenBar]) -> list[int]:
    """For a bar under an ending, the highest number among its neighbours; otherwise 0."""
    last = [0] * (len(bars) + 1)
    for i in reversed(range(len(bars))):
        last[i] = max(*bars[i].endings, last[i + 1]) if bars[i].endings else 0
    return last


def repeats_of(bars: Sequence[WrittenBar]) -> list[range]:
    """The bars of each repeat, from its first to the one that closes it."""
    repeats, start = [], 0
    for i, bar in enumerate(bars):
        if bar.opens_repeat or (i and bars[i - 1].endings and not bar.endings) or bar.movement != bars[start].movement:
            start = i
        if bar.repeat_times:
            repeats.append(range(start, i + 1))
            start = i + 1
    return repeats


def mend(bars: Sequence[WrittenBar], doubts: list[Doubt]) -> None:
    """Complete what can be completed, and state a doubt for what cannot be obeyed."""
    _mend_jumps(bars, doubts)
    mend_endings(bars, doubts)
    doubts += map(_unclosed, _unclosed_repeats(bars))
    for repeat in repeats_of(bars):
        # "3x" may stand anywhere over its repeat, or just after the sign.
        after = [bar for bar in bars[repeat.stop : repeat.stop + 1] if not (bar.opens_repeat or bar.repeat_times)]
        around = [*bars[repeat.start : repeat.stop], *after]
        closing = bars[repeat[-1]]
        times = max(bar.times_in_words for bar in around)
        closing.repeat_times = times or closing.repeat_times
        if times > 2 and closing.endings == {1}:
            _stretch_endings(bars, repeat, times)
        after_jump = any(bars[i].repeats_after_jump for i in repeat)
        for bar in around:
            bar.times_in_words = 0
        for i in repeat:
            bars[i].repeats_after_jump = after_jump
    doubts += [
        doubt(
            "repeat-without-signs",
            "{place}: the words ask for {times} times, with no repeat sign, so it is sung once. Add the signs.",
            place=Place(bar=bar.number),
            times=bar.times_in_words,
        )
        for bar in bars
        if bar.times_in_words > 1
    ]


def _stretch_endings(bars: Sequence[WrittenBar], repeat: range, times: int) -> None:
    """Endings 1 and 2 under "3x" are endings 1, 2 and 3."""
    for i in repeat:
        bars[i].endings = bars[i].endings and frozenset(range(1, times))
    for i in takewhile(lambda i: bars[i].endings == {2}, range(repeat.stop, len(bars))):
        bars[i].endings = frozenset([times])


def _unclosed_repeats(bars: Sequence[WrittenBar]) -> Iterator[WrittenBar]:
    opened: WrittenBar | None = None
    for bar in bars:
        if bar.opens_repeat and opened:
            yield opened
        opened = None if bar.repeat_times else bar if bar.opens_repeat else opened
    if opened:
        yield opened


def _mend_jumps(bars: Sequence[WrittenBar], doubts: list[Doubt]) -> None:
    kinds = {kind for bar in bars for kind in bar.signs}
    for bar in bars:
        for jump, target in ((DAL_SEGNO, SEGNO), (TO_CODA, CODA)):
            if jump in bar.signs and target not in kinds:
                doubts.append(
                    doubt(
                        "jump-without-target",
                        "{place}: there is no {target} to go to, so this jump is left out.",
                        place=Place(bar=bar.number),
                        target=target,
                    )
                )
                del bar.signs[jump]


def _unclosed(bar: WrittenBar) -> Doubt:
    return doubt(
        "unclosed-repeat", "{place}: this repeat is never closed, so it is sung once.", place=Place(bar=bar.number)
    )
