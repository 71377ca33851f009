"""Repeats and jumps that the engraver left to the singer, who finds them from how the verses are printed."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from patricia.doubts import Doubt, Place, correction_line, doubt
from patricia.score.formats.musicxml.order import repeats_of
from patricia.score.formats.musicxml.outline import WrittenBar
from patricia.score.formats.musicxml.roadmap import Turn
from patricia.score.formats.musicxml.signs import DA_CAPO, DAL_SEGNO, FINE, Sign
from patricia.score.formats.musicxml.staves import Stack, Staff
from patricia.score.order import order_text
from patricia.score.printed import BarName


def mend_for_verses(bars: Sequence[WrittenBar], staves: Sequence[Staff], verses: Sequence[set[int]]) -> list[Doubt]:
    """Add or move the signs that every verse needs, to be sung whole. `verses` has those under each bar."""
    if all(len(each) < 2 for each in verses):
        return []
    stacks = defaultdict(list)
    for bar, stack in max((staff.stacks for staff in staves), key=len):
        stacks[bar].append(stack)
    _close_on_the_refrain(bars, verses)
    return [each for repeat in repeats_of(bars) for each in _take_in_the_pickup(bars, repeat, stacks, verses)]


def verse_sung_again(bars: Sequence[WrittenBar], verses: Sequence[set[int]], turns: Sequence[Turn]) -> list[Doubt]:
    """State it where the last round goes on into a passage whose verses have all been sung."""
    most, visits = max(map(len, verses)), Counter(turn.bar for turn in turns)
    end = max((i + 1 for i, turn in enumerate(turns) if len(verses[turn.bar]) == most), default=len(turns))
    rest = [turn.bar for turn in turns[end:] if verses[turn.bar]]
    spent = [bar for bar in rest if 1 < len(verses[bar]) < visits[bar] == most]
    if 2 * len(spent) <= len(rest):
        return []
    sung = (BarName(bars[turn.bar].movement, bars[turn.bar].number) for turn in turns[:end])
    return [
        doubt(
            "verse-sung-again",
            "{place}: there are fewer verses from here on, so the last round sings one of them again. The song may "
            "be meant to end before this bar.",
            place=Place(bar=bars[turns[end].bar].number),
            correction=correction_line("order", order_text(sung)),
        )
    ]


def _close_on_the_refrain(bars: Sequence[WrittenBar], verses: Sequence[set[int]]) -> None:
    """A psalm has "Fine" after its refrain, and then its verses. That each goes back to the refrain goes unsaid."""
    fine = next((i for i, bar in enumerate(bars) if FINE in bar.signs), None)
    if fine is None or any({DA_CAPO, DAL_SEGNO} & bar.signs.keys() for bar in bars):
        return
    if max(map(len, verses[: fine + 1])) == 1:
        bars[-1].signs[DA_CAPO] = Sign(goal=FINE)


def _take_in_the_pickup(
    bars: Sequence[WrittenBar], repeat: range, stacks: dict[int, list[Stack]], verses: Sequence[set[int]]
) -> Iterator[Doubt]:
    """Where every verse starts its first word just before the repeat sign, the repeat has to start there too."""
    pickup = repeat.start - 1
    if pickup < 0 or len(verses[pickup]) < 2 or (pickup and len(verses[pickup - 1]) > 1):
        return
    bar, syllables = bars[pickup], stacks[pickup][-1].lines if stacks[pickup] else {}
    if bar.repeat_times or bar.endings or not any(syllables[line].is_continued for line in sorted(syllables)[1:]):
        return
    bar.opens_repeat, bars[repeat.start].opens_repeat = True, False
    yield doubt(
        "pickup-in-repeat",
        "{place}: the later verses start here, before the repeat sign, so the repeat is taken from here.",
        place=Place(bar=bar.number),
    )
