"""Finding a title and its author above the words, where nothing marks them as such."""

import re
from collections.abc import Sequence
from enum import Enum, auto

from patricia.io.files import unaccented
from patricia.lyrics.sheet import items
from patricia.lyrics.sheet.items import Gap, Item, Label, NonLyric, RepeatMark, RepeatStart, VerseNumber, Words

_MOST_LINES, _MOST_WORDS, _MOST_WORDS_OF_A_NAME = 3, 10, 3
_OTHER_HEADING = 3.0
"""How much better a tune must fit the less likely reading, for that one to be taken."""
_LITTLE_WORDS = frozenset("a o as os e de do da dos das em no na nos nas ao à com por para pra um uma que é se".split())
_IN_PRAYERS = re.compile(
    r"\b(?:senhora?|deus|jesus|cristo|santo|aleluia|gloria|hosana|amem|pai|rei|filho|ave|domin(?:[eio]|u[sm]))\b"
)
_SURNAME = re.compile(r"(?<=\w) (?:d[aeo]s? (?:jesus|deus)|filho)\b")
_HYMN_NUMBER = re.compile(r"(?i:hino|canto|cântico|n[º°.]) ?[0-9]+|[0-9]{3} ?[-–.)]? *[A-ZÀ-Ý]")


class Certainty(Enum):
    """How sure it is that lines are a heading. Only a tune can make a possible one so, or undo a likely one."""

    POSSIBLE = auto()
    LIKELY = auto()
    SURE = auto()


def with_and_without_heading(sheet: list[Item], file_name: str) -> list[tuple[list[Item], float]]:
    """The sheet with its first lines as a heading or as words, the likelier first, and how unlikely each is.

    A heading is found by its look and its place. Lines that have chords or a label over them are words.
    """
    start = next((i for i, item in enumerate(sheet) if not _is_above_a_title(item)), len(sheet))
    is_numbered = start < len(sheet) and isinstance(sheet[start], VerseNumber)
    end = _end_of_lines(sheet, start + is_numbered)
    further = _end_of_lines(sheet, end + 1)
    if further == end + 2 and isinstance(sheet[end], Gap) and _precedes_the_words(sheet[further:]):
        end = further  # the author has a blank line above
    lines, rest = [item for item in sheet[start:end] if isinstance(item, Words)], sheet[end:]
    certainty = _may_be_a_heading(lines, rest) and _certainty(lines, rest, is_numbered, file_name)
    if not certainty:
        return [(sheet, 0.0)]
    above = [item for item in sheet[:start] if isinstance(item, NonLyric)]
    heading = [NonLyric(line.line, line.text, items.CREDIT if i else items.TITLE) for i, line in enumerate(lines)]
    headed: list[Item] = [*above, *heading, *rest]
    if certainty is Certainty.POSSIBLE:
        return [(sheet, 0.0), (headed, _OTHER_HEADING)]
    return [(headed, 0.0)] if certainty is Certainty.SURE else [(headed, 0.0), (sheet, _OTHER_HEADING)]


def _is_above_a_title(item: Item) -> bool:
    return isinstance(item, Gap) or (isinstance(item, NonLyric) and item.kind in (items.PAGE, items.SENDER))


def _end_of_lines(sheet: Sequence[Item], start: int) -> int:
    return next((i for i in range(start, len(sheet)) if not isinstance(sheet[i], Words)), len(sheet))


def _may_be_a_heading(lines: Sequence[Words], rest: Sequence[Item]) -> bool:
    if not 0 < len(lines) <= _MOST_LINES or not any(isinstance(item, Words) for item in rest):
        return False
    return not isinstance(rest[0], RepeatMark | RepeatStart) and all(map(_is_short_and_unfinished, lines))


def _is_short_and_unfinished(line: Words) -> bool:
    """Whether it has no full stop or comma at its end, as a line of verse often has."""
    return len(line.text.split()) <= _MOST_WORDS and not line.is_marked and not re.search(r"[,;]$|\w{4}\.$", line.text)


def _precedes_the_words(rest: Sequence[Item]) -> bool:
    """Whether what comes next belongs before the first word: the key, the credits, or the introduction."""
    first = next((item for item in rest[:2] if not isinstance(item, Gap)), None)
    if isinstance(first, Label):
        return "intro" in first.text.lower()
    return isinstance(first, NonLyric) and first.kind in (items.PLAYING, items.CREDIT)


def _certainty(lines: Sequence[Words], rest: Sequence[Item], is_numbered: bool, file_name: str) -> Certainty | None:
    """Judge the first lines as a title and its authors. `rest` is the sheet below them."""
    title, *names = (line.text for line in lines)
    if is_numbered:  # the number is the hymn's, if the verses then start from 1
        restarts = any(isinstance(item, VerseNumber) and item.number == 1 for item in rest[:12])
        return Certainty.SURE if restarts and not names else None
    are_names, is_capitalised, is_early = all(map(_is_a_name, names)), _has_capitals(title), _precedes_the_words(rest)
    if are_names and (_HYMN_NUMBER.match(title) or (is_early and (names or is_capitalised))):
        return Certainty.SURE
    if is_early and len(names) < 2 and all(len(name.split()) <= _MOST_WORDS_OF_A_NAME for name in names):
        return Certainty.LIKELY
    body = [item.text for item in rest if isinstance(item, Words)]
    after = rest[1] if isinstance(rest[0], Gap) else rest[0]
    is_chorded = isinstance(after, NonLyric) and after.kind == items.CHORDS
    is_set_apart = isinstance(rest[0], Gap | Label | VerseNumber) or (is_chorded and is_capitalised)
    if not (are_names and is_set_apart):
        return None
    if _stands_out(title, names, body) or _letters(title) == _letters(file_name):
        return Certainty.LIKELY
    is_double_spaced = sum(isinstance(item, Gap) for item in rest) >= len(body)
    if is_double_spaced and not isinstance(after, VerseNumber | Label):
        return None
    return Certainty.LIKELY if is_chorded and not title.endswith(("!", "?")) else Certainty.POSSIBLE


def _stands_out(title: str, names: Sequence[str], body: Sequence[str]) -> bool:
    """Whether the lines have capitals that most of the body lacks, and do not look like an opening refrain."""
    is_shouted = bool(names) and all(line.isupper() for line in (title, *names))
    is_chanted = "," in title or len(set(map(_letters, title.split()))) < len(title.split()) - 1
    has_capitals = bool(names) or _has_capitals(title)
    return has_capitals and sum(map(_has_capitals, body)) < len(body) / 2 and not (is_shouted or is_chanted)


def _has_capitals(text: str) -> bool:
    """Whether each word that matters starts with one. A lone word must be all in capitals."""
    words = [word for word in re.findall(r"[^\W\d_][\w']*", text) if word not in _LITTLE_WORDS]
    return all(word[0].isupper() for word in words) and (len(words) > 1 or text.isupper())


def _is_a_name(text: str) -> bool:
    """Whether it could name a person or a band. "Ana de Jesus" is one, and "Senhor Jesus" is not."""
    plain = _SURNAME.sub("", unaccented(text))
    is_capitalised = _has_capitals(text) or (" " not in text and text.strip("(")[:1].isupper())
    return is_capitalised and not _IN_PRAYERS.search(plain) and not text.endswith(("!", "?"))


def _letters(text: str) -> str:
    return re.sub("[^a-z]", "", unaccented(text))
