"""Making sense of a score's repeats and jumps, which engravers often leave incomplete."""

from collections.abc import Sequence
from itertools import takewhile

from patricia.score.readers.musicxml.outline import WrittenBar
from patricia.score.readers.musicxml.signs import CODA, DAL_SEGNO, SEGNO, TO_CODA
from patricia.translation import tr


def repeats_of(bars: Sequence[WrittenBar]) -> list[range]:
    """The bars of each repeat, from its first to the one that closes it."""
    repeats, start = [], 0
    for i, bar in enumerate(bars):
        if bar.opens_repeat or (i and bars[i - 1].endings and not bar.endings):
            start = i
        if bar.repeat_times:
            repeats.append(range(start, i + 1))
            start = i + 1
    return repeats


def mend(bars: Sequence[WrittenBar], warnings: list[str]) -> None:
    """Complete what can be completed, and warn of what cannot be obeyed."""
    _mend_endings(bars, warnings)
    _mend_jumps(bars, warnings)
    for repeat in repeats_of(bars):
        # "3x" may stand anywhere over its repeat, or just after the sign.
        around = [
            *bars[repeat.start : repeat.stop],
            *(b for b in bars[repeat.stop : repeat.stop + 1] if not _may_repeat(b)),
        ]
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
    warnings += [
        tr(
            "Bar {number}: the words ask for {times} times, with no repeat sign, so it is sung once. Add the signs.",
            number=bar.number,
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


def _may_repeat(bar: WrittenBar) -> bool:
    return bar.opens_repeat or bool(bar.repeat_times)


def _mend_endings(bars: Sequence[WrittenBar], warnings: list[str]) -> None:
    opened: WrittenBar | None = None
    bracket = 0
    for i, bar in enumerate(bars):
        if bar.opens_repeat and opened:
            warnings.append(tr("Bar {number}: this repeat is never closed, so it is sung once.", number=opened.number))
        opened = None if bar.repeat_times else bar if bar.opens_repeat else opened
        bracket = i if bar.endings or bar.opens_repeat else bracket
        if bar.repeat_times and i + 1 < len(bars) and bars[i + 1].endings:
            for covered in bars[bracket : i + 1]:  # a first ending's bracket may stop short of its repeat sign
                covered.endings = bars[bracket].endings
    if opened:
        warnings.append(tr("Bar {number}: this repeat is never closed, so it is sung once.", number=opened.number))
    # A first ending that is printed "1.2." may be stored as 2 alone.
    stored, below = frozenset[int](), 0
    for bar in bars:
        if bar.endings != stored:
            stored, below = bar.endings, max(stored, default=0) if bar.endings else 0
        if stored and not below and min(stored) > 1:
            bar.endings = stored | frozenset(range(1, min(stored)))


def _mend_jumps(bars: Sequence[WrittenBar], warnings: list[str]) -> None:
    codas = [bar for bar in bars if CODA in bar.signs]
    if len(codas) > 1 and not any(TO_CODA in bar.signs for bar in bars):
        codas[0].signs[TO_CODA] = codas[0].signs.pop(CODA)  # the same sign marks both ends of the leap
    kinds = {kind for bar in bars for kind in bar.signs}
    for bar in bars:
        for jump, target in ((DAL_SEGNO, SEGNO), (TO_CODA, CODA)):
            if jump in bar.signs and target not in kinds:
                warnings.append(
                    tr(
                        "Bar {number}: there is no {target} to go to, so this jump is left out.",
                        number=bar.number,
                        target=target,
                    )
                )
                del bar.signs[jump]
