"""The bars and the words of a MusicXML file as they are printed, before any choice of what is sung."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence

from patricia.score.formats.musicxml.outline import WrittenBar
from patricia.score.formats.musicxml.staves import Head, Staff
from patricia.score.printed import BarName, Printed, PrintedBar, PrintedWord
from patricia.score.underlay.printed_words import whole_words
from patricia.score.words import WrittenSyllable


def printed_of(bars: Sequence[WrittenBar], staves: Sequence[Staff]) -> Printed:
    with_notes = {bar for staff in staves for bar, head in staff.heads() if head.key is not None}
    printed = (
        PrintedBar(BarName(bar.movement, bar.number), bar.beats, bar.meter.beats, i in with_notes)
        for i, bar in enumerate(bars)
    )
    return Printed(tuple(printed), tuple(word for staff in staves for word in _words_of(staff)))


def _words_of(staff: Staff) -> Iterator[PrintedWord]:
    """Engravers hang a line of words on one voice, or on whichever voice has a note there. Both readings count."""
    along_staff = dict.fromkeys(_read_along(staff, lambda head: 0))
    is_one_voice = len({head.voice for _, head in staff.heads() if head.stack}) < 2
    along_voices = along_staff if is_one_voice else dict.fromkeys(_read_along(staff, lambda head: head.voice))
    for word in along_staff | along_voices:
        yield word if word in along_staff and word in along_voices else word._replace(is_sure=False)


def _read_along(staff: Staff, row_of: Callable[[Head], Hashable]) -> Iterator[PrintedWord]:
    rows: defaultdict[tuple[Hashable, int], list[tuple[int, WrittenSyllable]]] = defaultdict(list)
    for stack, (bar, head) in {head.stack: (bar, head) for bar, head in staff.heads()}.items():
        for line, syllable in stack.lines.items() if stack else ():
            rows[row_of(head), line].append((bar, syllable))
    for (_, line), row in rows.items():
        yield from whole_words(row, line)
