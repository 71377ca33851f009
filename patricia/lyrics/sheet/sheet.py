"""A pasted sheet, and the ways in which it can be sung."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from patricia.doubts import Doubt, Place, doubt
from patricia.errors import excerpt
from patricia.io.files import MOST_TEXT_BYTES
from patricia.lyrics.sheet import items
from patricia.lyrics.sheet.form import check_length, stanzas_of, with_implied_refrains
from patricia.lyrics.sheet.heading import with_and_without_heading
from patricia.lyrics.sheet.items import Item, Label, NonLyric, RepeatMark, TextLine, VerseNumber, Words
from patricia.lyrics.sheet.markup import in_time_order, without_markup
from patricia.lyrics.sheet.sorting import sorted_by_kind
from patricia.lyrics.sheet.stanzas import PrintedStanza, Reach, sung_lines
from patricia.translation import Text

# How much better a tune must fit another reading of the sheet, for that one to be taken.
_OTHER_REFRAINS, _OTHER_REACH, _NO_REPEATS = 3.0, 1.5, 5.0


@dataclass(frozen=True)
class SungSheet:
    """One reading of a sheet."""

    stanzas: Sequence[Sequence[Words]]
    title: str
    left_out: tuple[NonLyric, ...]
    doubts: tuple[Doubt, ...]
    unlikeliness: float


def readings_of(lines: Sequence[TextLine], source: Text, file_name: str) -> Iterator[SungSheet]:
    """The likeliest reading, and then those that a tune might show to be right. Blank lines must be in `lines`."""
    timed = in_time_order(lines, source)
    yield from _readings(timed or lines, source, file_name, 0.0)
    if timed:
        yield from _readings(lines, source, file_name, _NO_REPEATS)


def _readings(lines: Sequence[TextLine], source: Text, file_name: str, unlikeliness: float) -> Iterator[SungSheet]:
    markup: list[NonLyric] = []
    sorting_doubts: list[Doubt] = []
    sheet = sorted_by_kind(list(without_markup(lines, markup)), source, sorting_doubts)
    for kept, for_heading in with_and_without_heading(sheet, file_name):
        doubts = list(sorting_doubts)
        stanzas = stanzas_of(kept, source, doubts)
        non_lyrics = [*markup, *(item for item in kept if isinstance(item, NonLyric))]
        non_lyrics += [
            NonLyric(mark.line, "", items.FORM) for mark in kept if isinstance(mark, Label | VerseNumber | RepeatMark)
        ]
        title = next((_title_in(item) for item in non_lyrics if item.kind == items.TITLE), "")
        left_out = tuple(sorted(set(non_lyrics), key=lambda item: (item.line, item.kind)))
        for (order, for_order), (reach, for_reach) in product(_orders(stanzas, kept, source), _reaches(kept)):
            unsung = _unfollowed(kept, source) if reach is Reach.NOWHERE else ()
            sung = [sung_lines(stanza, reach) for stanza in order]
            yield SungSheet(
                sung, title, left_out, (*doubts, *unsung), unlikeliness + for_heading + for_order + for_reach
            )


def _orders(
    stanzas: list[PrintedStanza], sheet: Sequence[Item], source: Text
) -> list[tuple[list[PrintedStanza], float]]:
    """Numbered verses show a hymn, whose refrain comes back. Without numbers, only a tune can show it."""
    implied = with_implied_refrains(stanzas)
    if not implied:
        return [(stanzas, 0.0)]
    is_a_hymn = any(stanza.number for stanza in stanzas) and not any(
        isinstance(item, Label) and item.section == "verse" and item.text[0] == "[" for item in sheet
    )
    sizes = {id(stanza): stanza.most_sung for stanza in stanzas}
    size = sum(sizes[id(stanza)] for stanza in implied)
    if is_a_hymn:
        check_length(size, source)
        return [(implied, 0.0), (stanzas, _OTHER_REFRAINS)]
    return [(stanzas, 0.0), *[(implied, _OTHER_REFRAINS)] * (size <= MOST_TEXT_BYTES)]


def _reaches(sheet: Sequence[Item]) -> list[tuple[Reach, float]]:
    others = (Reach.LINE, Reach.COUPLET, Reach.STANZA) if any(isinstance(item, RepeatMark) for item in sheet) else ()
    none = [(Reach.NOWHERE, _NO_REPEATS)] if _repeats_in(sheet) else []
    return [(Reach.USUAL, 0.0), *((reach, _OTHER_REACH) for reach in others), *none]


def _repeats_in(sheet: Sequence[Item]) -> list[RepeatMark | Label]:
    return [item for item in sheet if isinstance(item, RepeatMark | Label) and item.times > 1]


def _unfollowed(sheet: Sequence[Item], source: Text) -> list[Doubt]:
    return [
        doubt(
            "repeat-without-notes",
            "{place}: the tune has no notes for {text}, so those words are sung once. Write the repeat into the tune.",
            place=Place(source, mark.line),
            text=excerpt(mark.text),
        )
        for mark in _repeats_in(sheet)
    ]


def _title_in(item: NonLyric) -> str:
    """Without its field's name, as in "[ti:Canção]"."""
    name, has_colon, value = item.text.partition(":")
    is_field = has_colon and name.strip("[( ").lower() in ("ti", "title", "título", "titulo", "nome da música")
    return value.strip(" ])") if is_field else item.text
