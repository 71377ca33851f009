"""Syllables that the engraver typed as directions, and that are put under their notes as words."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement

from patricia.doubts import Doubt, Place, doubt
from patricia.errors import excerpt
from patricia.io.files import unaccented
from patricia.score.formats.musicxml.directions import terms_in
from patricia.score.formats.musicxml.outline import WrittenBar

_SYLLABLE = re.compile(r"(-?) ?([^\W\d_]{1,12}[.,;:!?]?) ?(-?)")
_NOT_SUNG = re.compile(r"(?:fine|fim|coda|segno|solo|soli|tutti|coro|bis|unis|div|dolce|legato|[^aeiouy]+)\W?")
_SAME_ROW = 15
"""Texts whose heights differ by no more tenths of a staff space than this are in one row."""
_FARTHEST = 200
"""A text that is more tenths than this from its staff belongs to the page, and to no note."""


class Typed(NamedTuple):
    """A direction that has the look of a syllable."""

    bar: int
    direction: Element
    note: Element | None
    """The one that it stands on, unless that is a rest."""
    text: str
    continues: bool
    is_continued: bool
    height: int | None

    @property
    def has_hyphen(self) -> bool:
        return self.continues or self.is_continued

    @property
    def is_above(self) -> bool:
        """There it may be a syllable of the staff before."""
        return self.direction.get("placement") == "above" if self.height is None else self.height > 0


def underlay_typed_syllables(parts: Sequence[Element]) -> list[list[Typed]]:
    """Turn the directions that are plainly syllables into lyrics. Returns, for each part, those that only may be."""
    found = [list(_without_terms(list(_typed_in(part)))) for part in parts]
    hyphenated = [each for own in found for each in own if each.has_hyphen]
    if len(hyphenated) < 2:  # one dash may be a direction's own, but only a word has one before it
        return [[each for each in own if each.continues] for own in found]
    rows = {each.height + by for each in hyphenated if each.height for by in range(-_SAME_ROW, _SAME_ROW + 1)}
    sides = {each.direction.get("placement") for each in hyphenated if each.height is None}
    unsure: list[list[Typed]] = []
    for part, own in zip(parts, found, strict=True):
        lines = Counter(lyric.get("number", "1") for lyric in part.iter("lyric"))
        line = max(lines, key=lines.__getitem__, default="1")
        unsure.append([])
        for each in own:
            is_plain = each.has_hyphen or each.height in rows
            if is_plain and not each.is_above and each.note is not None and each.note.find("lyric") is None:
                _underlay(each, each.note, line)
            elif is_plain or (each.height is None and each.direction.get("placement") in sides):
                unsure[-1].append(each)
    return unsure


def unsung_direction(typed: Typed, part: str, bars: Sequence[WrittenBar]) -> Doubt:
    return doubt(
        "syllable-as-direction",
        "{place}: {text} is typed as a direction, so it is not sung. If it is a syllable, type it as a lyric.",
        place=Place(part=part, bar=bars[typed.bar].number),
        text=excerpt(typed.text),
    )


def _typed_in(part: Element) -> Iterator[Typed]:
    for bar, measure in enumerate(part.findall("measure")):
        if measure.find("direction") is None:
            continue
        note, found = None, []
        for child in reversed(measure):
            if child.tag in ("note", "backup", "forward") and child.find("chord") is None:
                note = child if child.find("pitch") is not None else None
            elif child.tag == "direction" and (words := child.findall("direction-type/words")):
                match = _SYLLABLE.fullmatch("".join(each.text or "" for each in words).strip())
                y = re.match("-?[0-9]{1,4}", words[0].get("default-y", ""))
                height = int(y[0]) if y else None
                if match and abs(height or 0) <= _FARTHEST:
                    found.append(Typed(bar, child, note, match[2], bool(match[1]), bool(match[3]), height))
        yield from reversed(found)


def _without_terms(typed: Sequence[Typed]) -> Iterator[Typed]:
    """A direction may be spread out in syllables too, as in "cre- scen- do"."""
    words: list[list[Typed]] = []
    for each in typed:
        if not _is_term(each.text) or each.has_hyphen or (words and words[-1][-1].is_continued):
            if words and (each.continues or words[-1][-1].is_continued) and _is_in_row(each, words[-1][-1]):
                words[-1].append(each)
            else:
                words.append([each])
    return (each for word in words if not _is_term("".join(each.text for each in word)) for each in word)


def _is_in_row(one: Typed, other: Typed) -> bool:
    return one.height is None or other.height is None or abs(one.height - other.height) <= 2 * _SAME_ROW


def _is_term(text: str) -> bool:
    return bool(_NOT_SUNG.fullmatch(unaccented(text).lower()) or terms_in(Element("direction"), text.lower()))


def _underlay(typed: Typed, note: Element, line: str) -> None:
    lyric = SubElement(note, "lyric", number=line)
    kinds = ("end", "middle") if typed.continues else ("single", "begin")
    SubElement(lyric, "syllabic").text = kinds[typed.is_continued]
    SubElement(lyric, "text").text = typed.text
    for words in typed.direction.iter("words"):
        words.text = ""
