"""The bars and the words of a MusicXML file as they are printed, before any choice of what is sung."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import islice, pairwise, product
from operator import itemgetter

from patricia.score.formats.musicxml.order import repeats_of
from patricia.score.formats.musicxml.outline import WrittenBar
from patricia.score.formats.musicxml.staves import Head, Staff
from patricia.score.printed import BarName, Printed, PrintedBar, PrintedWord
from patricia.score.underlay.printed_words import whole_words
from patricia.score.words import WrittenSyllable

_Row = list[tuple[int, WrittenSyllable]]
"""A line of syllables, each with the index of its bar."""
_MOST_SYLLABLES = 8


def printed_of(bars: Sequence[WrittenBar], staves: Sequence[Staff]) -> Printed:
    with_notes = {bar for staff in staves for bar, head in staff.heads() if head.key is not None}
    printed = (
        PrintedBar(BarName(bar.movement, bar.number), bar.beats, bar.meter.beats, i in with_notes)
        for i, bar in enumerate(bars)
    )
    return Printed(tuple(printed), tuple(word for staff in staves for word in _words_of(staff, bars)))


def _words_of(staff: Staff, bars: Sequence[WrittenBar]) -> Iterator[PrintedWord]:
    """Engravers hang a line of words on one voice, or on whichever voice has a note there. Both readings count."""
    rows = _rows(staff, lambda head: 0)
    is_one_voice = len({head.voice for _, head in staff.heads() if head.stack}) < 2
    along_staff = _read_along(rows)
    along_voices = along_staff if is_one_voice else _read_along(_rows(staff, lambda head: head.voice))
    across = dict.fromkeys(_across_leaps(rows, bars))
    unsure = {word.text for word in across}
    for word in along_staff | along_voices | across:
        is_sure = word in along_staff and word in along_voices and word.text not in unsure
        yield word._replace(is_sure=is_sure)


def _rows(staff: Staff, row_of: Callable[[Head], Hashable]) -> dict[tuple[Hashable, int], _Row]:
    rows: defaultdict[tuple[Hashable, int], _Row] = defaultdict(list)
    for stack, (bar, head) in {head.stack: (bar, head) for bar, head in staff.heads()}.items():
        for line, syllable in stack.lines.items() if stack else ():
            rows[row_of(head), line].append((bar, syllable))
    return rows


def _read_along(rows: dict[tuple[Hashable, int], _Row]) -> dict[PrintedWord, None]:
    return dict.fromkeys(word for (_, line), row in rows.items() for word in whole_words(row, line))


def _across_leaps(rows: dict[tuple[Hashable, int], _Row], bars: Sequence[WrittenBar]) -> Iterator[PrintedWord]:
    """A word that is open where the music leaps may be finished where it lands, on any line there."""
    for (left, landing), one, other in product(_leaps(bars), rows.values(), rows.values()):
        start = end = bisect_left(one, left, key=itemgetter(0))
        while start and one[start - 1][1].is_continued:
            start -= 1
        rest = bisect_left(other, landing, key=itemgetter(0))
        if start < end:
            yield from islice(whole_words([*one[start:end], *other[rest : rest + _MOST_SYLLABLES]]), 1)
        if rest < len(other) and not other[rest][1].continues:
            yield from islice(whole_words(other[rest : rest + _MOST_SYLLABLES]), 1)


def _leaps(bars: Sequence[WrittenBar]) -> Iterator[tuple[int, int]]:
    """The first bar that is not sung, and the bar that is sung instead. After a repeat, the page's next bar is one."""
    for repeat in repeats_of(bars):
        yield from ((repeat.stop, repeat.start), (repeat.stop, repeat.stop))
    first = 0
    for index, (before, bar) in enumerate(pairwise(bars), 1):
        if bar.endings and not before.endings:
            first = index
        elif bar.endings and bar.endings != before.endings:
            yield first, index
