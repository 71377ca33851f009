"""Whether every bar is reached, and adds up."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from patricia.doubts import Doubt, Place, correction_line, doubt
from patricia.score.model import Score
from patricia.score.order import order_text
from patricia.score.printed import PrintedBar

_FREE_SHARE = 0.25
"""With more odd bars than this, the music has no meter, as in chant."""


def bar_doubts(score: Score, *, may_skip_bars: bool) -> Iterator[Doubt]:
    if not may_skip_bars:
        yield from _unreached_doubts(score)
    printed, reached = score.printed.bars, {bar.written for bar in score.bars}
    free = {bar.written for hold in score.holds if (bar := score.bar_at(hold.beat))}  # a cadenza, or a reciting note
    odd = {i for i in reached - free if printed and not _adds_up(printed, i)}
    if len(odd) > math.ceil(_FREE_SHARE * (len(printed) - 1)):
        return
    unmetered = {i + step for i in odd if {i + 1, i + 2} <= odd for step in range(3)}
    for index in sorted(odd - unmetered):
        yield doubt(
            "bar-length",
            "{place}: it has {beats:g} beats where its meter has {meter:g}, and is sung as it is written. "
            "Check it in the score.",
            place=Place(bar=printed[index].name.number),
            beats=round(float(printed[index].beats), 2),
            meter=float(printed[index].meter_beats),
        )


def _unreached_doubts(score: Score) -> Iterator[Doubt]:
    printed, order = score.printed.bars, [bar.written for bar in score.bars]
    reached = set(order)
    runs = [list(run) for is_reached, run in groupby(range(len(printed)), reached.__contains__) if not is_reached]
    runs = [run for run in runs if any(printed[i].has_notes for i in run)]
    if not runs:
        return
    # Each goes after the last time through the bar before it.
    after = {run[0] - 1: run for run in runs}
    lasts = {bar: place for place, bar in enumerate(order)}
    mended = [*after.get(-1, ())]
    for place, bar in enumerate(order):
        mended += [bar, *(after.get(bar, ()) if lasts[bar] == place else ())]
    yield doubt(
        "unreached-bars",
        "{place}: the repeats and jumps never lead here, so these bars are not sung: {bars}.",
        place=Place(bar=printed[runs[0][0]].name.number),
        correction=correction_line("order", order_text(printed[i].name for i in mended)),
        bars=order_text(printed[i].name for run in runs for i in run),
    )


def _adds_up(bars: Sequence[PrintedBar], index: int) -> bool:
    """A short bar is right at either end of a movement, or where a neighbour or the pickup completes it."""
    bar, around = bars[index], bars[max(0, index - 1) : index + 2]
    if bar.beats >= bar.meter_beats or not bar.has_notes:
        return bar.beats == bar.meter_beats or not bar.has_notes or index == len(bars) - 1  # a final longa
    is_at_an_end = len(around) < 3 or any(other.name.movement != bar.name.movement for other in around)
    is_completed = any(other.beats < other.meter_beats and other is not bar for other in (around[0], around[-1]))
    return is_at_an_end or is_completed or bars[0].beats in (bar.meter_beats - bar.beats, bar.beats)
