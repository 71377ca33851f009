"""Sorting a sheet's lines by kind, before any word is read."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress

from patricia.doubts import Doubt
from patricia.lyrics.sheet import items
from patricia.lyrics.sheet.chords import (
    has_note_names,
    is_surely_chords,
    may_be_chords,
    without_chords,
    without_underscores,
)
from patricia.lyrics.sheet.directions import REPEAT, TIMES, is_surely_a_label, label_in, times_in
from patricia.lyrics.sheet.items import (
    Gap,
    Item,
    Label,
    NonLyric,
    RepeatMark,
    RepeatStart,
    TextLine,
    VerseNumber,
    Words,
)
from patricia.lyrics.sheet.non_lyrics import non_lyric_kind
from patricia.lyrics.sheet.verse_lines import SINGERS, items_in
from patricia.translation import Text

ALWAYS_SUNG = "\\"
"""A line that starts with this is words, whatever it looks like."""
_VERSE_NUMBER = re.compile(r"\(?([0-9]{1,2})(?:\s*[.):](?![0-9ºª°])(?:\s*[-–—])?|[ºª°]?\s+[-–—]|[-–—](?![0-9])|\s*$)")

_LONGEST_NON_LYRIC, _MOST_OPENINGS = 400, 4
_RULE = re.compile(r"(?:[-=*~–—+#.·]\s*){3,}|_{5,}")
_DIRECTIVE = re.compile(r"\{\s*([a-zA-Z_]+)(?:\s*[:\s]\s*([^{}]*?))?\s*\}")
_OPENS = {"soc": "chorus", "sov": "verse", "sob": "bridge", "sot": "tab", "sog": "grid"}
_NOT_WORDS = ("tab", "grid", "abc", "ly", "svg")
_OPENING = re.compile(r"\([^()]{1,40}\):?|\[[^\[\]]{1,40}\]:?|[^:()\[\]]{1,24}:(?![/|])|(?:R/?|Refr?|Ant|℟)\.|℟|R/")
_LONE_REPEAT = re.compile(rf"[(\[|}}-]*\s*(?!.*vezes$|repet\w+[.!]*$){REPEAT}[\s)\].:!-]*", re.IGNORECASE)
"""With no brackets, "2 vezes" and "Repete" are words."""


def sorted_by_kind(lines: Sequence[TextLine], source: Text, doubts: list[Doubt]) -> list[Item]:
    """The items of a sheet, in its order. Empty lines in a row are one gap."""
    sheet: list[Item] = []
    for item in _Sorter(lines, source, doubts).items():
        if isinstance(item, Gap) and sheet and isinstance(sheet[-1], Gap):
            sheet[-1] = Gap(sheet[-1].size + item.size)
        else:
            sheet.append(item)
    return sheet


class _Sorter:
    """Sorts each line with what the whole sheet shows: whether it has chords, and which verse comes next."""

    def __init__(self, lines: Sequence[TextLine], source: Text, doubts: list[Doubt]) -> None:
        self._lines, self._source, self._doubts = lines, source, doubts
        self._are_chords = [len(text) < _LONGEST_NON_LYRIC and is_surely_chords(text) for _, text in lines]
        self._has_chords = any(self._are_chords)
        self._by_name = any(has_note_names(text) for _, text in compress(lines, self._are_chords))
        self._has_lower_case = any(
            text != text.upper() for (_, text), is_chords in zip(lines, self._are_chords, strict=True) if not is_chords
        )
        self._bracket_starts = set(_bracket_starts(lines))
        self._verse, self._block = 0, ""

    def items(self) -> Iterator[Item]:
        for i, (number, text) in enumerate(self._lines):
            directive = _DIRECTIVE.fullmatch(text)
            if not text or _RULE.fullmatch(text):
                yield Gap()
            elif text.startswith(ALWAYS_SUNG):
                yield Words(number, text[1:], is_marked=True)
            elif directive:
                yield from self._chordpro(number, text, directive[1].lower(), directive[2] or "")
            elif self._block in _NOT_WORDS:
                yield NonLyric(number, text, items.TABLATURE)
            else:
                yield from self._line(i)

    def _chordpro(self, number: int, text: str, name: str, value: str) -> Iterator[Item]:
        label = label_in(value, number)
        if name.startswith("end_of_") or re.fullmatch("eo[a-z]", name):
            self._block = ""
            yield Gap(2)
        elif name in _OPENS or name.startswith("start_of_"):
            self._block = _OPENS.get(name, name.removeprefix("start_of_"))
            label = label or label_in(self._block, number)
            yield Gap(2)
            if label:
                yield replace(label, text=text)
        elif name == "chorus":
            yield Label(number, text, items.REFRAIN, is_call=True)
        elif name.startswith("c") and label:
            yield label
        elif re.fullmatch(REPEAT, text.strip("{}") if not value else value.strip("()"), re.IGNORECASE):
            yield RepeatMark(number, text, times_in(value))
        else:
            yield NonLyric(number, value if name in ("t", "title") else text, non_lyric_kind(text) or items.REMARK)

    def _line(self, i: int) -> Iterator[Item]:
        number, text = self._lines[i]
        if len(text) >= _LONGEST_NON_LYRIC:
            yield from self._words(number, text)
            return
        label = label_in(text, number)
        kind = non_lyric_kind(text) or (self._is_chords(i) and items.CHORDS)
        if label and self._stands_as_a_label(i):
            yield label
        elif _LONE_REPEAT.fullmatch(text):
            yield RepeatMark(number, text, times_in(text))
        elif kind:
            opening_label = label_in(_opening_of(text), number)  # "Intro: G D7"
            if opening_label:
                yield opening_label
            yield NonLyric(number, text, kind)
        elif SINGERS.fullmatch(text) and (text[-1] in ")]:" or (text.isupper() and self._has_lower_case)):
            yield NonLyric(number, text, items.WHO_SINGS)
        else:
            yield from self._opened(number, text)

    def _stands_as_a_label(self, i: int) -> bool:
        text = self._lines[i][1]
        stands_apart = i == 0 or not self._lines[i - 1][1]
        heads_more = i + 1 < len(self._lines)
        is_marked = text[0] in "([{<=-–—*" or text[-1] == ":" or (text.isupper() and self._has_lower_case)
        return is_marked or is_surely_a_label(text) or (stands_apart and heads_more and " " not in text)

    def _is_chords(self, i: int) -> bool:
        """A line such as "E" is a word if it has its own chords above it, and no words below."""
        text = self._lines[i][1]
        if self._are_chords[i] or not (self._has_chords and may_be_chords(text, self._by_name)):
            return self._are_chords[i]
        is_under_chords = i > 0 and self._are_chords[i - 1] and not self._lines[i - 1][1].startswith("[")
        is_over_chords = i + 1 < len(self._lines) and self._are_chords[i + 1]
        return not (is_under_chords and is_over_chords and " " not in text)

    def _opened(self, number: int, text: str) -> Iterator[Item]:
        """A line that may start with a verse's number, a label, or who sings."""
        for _ in range(_MOST_OPENINGS):
            head = _opening_of(text)
            verse, label = self._verse_number(text), label_in(head, number)
            if verse:
                self._verse, head = int(verse[1]), verse[0]
                yield VerseNumber(number, self._verse)
            elif SINGERS.fullmatch(head):
                yield NonLyric(number, head, items.WHO_SINGS)
            elif label and head.lower() != "fim:":
                yield label
                rest = text[len(head) :].strip()
                if is_surely_chords(rest) or (may_be_chords(rest) and label.section == "interlude"):
                    yield NonLyric(number, text, items.CHORDS)
                    return
            else:
                break
            text = text[len(head) :].strip()
        yield from self._words(number, text)

    def _verse_number(self, text: str) -> re.Match[str] | None:
        """With no mark after it, a number must be the next in turn, and stand before a capital."""
        bare = re.match(r"([0-9]{1,2})\s*(?=[\"“']?(?:\[[^\]]*\])?[A-ZÀ-Ý])", text)
        return _VERSE_NUMBER.match(text) or (bare if bare and int(bare[1]) == self._verse + 1 else None)

    def _words(self, number: int, line: str) -> Iterator[Item]:
        text, had_chords = without_chords(line, self._has_chords)
        if had_chords:
            yield NonLyric(number, line, items.CHORDS)
        text = without_underscores(text) if self._has_chords else text
        if number in self._bracket_starts:
            yield RepeatStart(number)
        yield from items_in(text.strip(), number, self._source, self._doubts)


def _opening_of(text: str) -> str:
    """The start of a line, if brackets or a colon set it off as they would a label."""
    opening = _OPENING.match(text)
    return opening[0] if opening else ""


def _bracket_starts(lines: Sequence[TextLine]) -> Iterator[int]:
    """The lines that open a bracket which a later line closes with a repeat mark."""
    opened = None
    for number, text in lines:
        if opened and re.match(rf"[^(]*\)\s*\(?{TIMES}", text, re.IGNORECASE):
            yield opened
        opened = number if re.fullmatch(r"\([^)]*", text) else opened if text and ")" not in text else None
