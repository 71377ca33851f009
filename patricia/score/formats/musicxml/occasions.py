"""The times through a bar, or the verses, for which a note or a mark holds: "2ª vez", or MusicXML's `time-only`."""

import re
from dataclasses import dataclass
from typing import NamedTuple
from xml.etree.ElementTree import Element

_LAST = 0
_ORDINALS = {"first": 1, "second": 2, "third": 3, "fourth": 4, "last": _LAST, "final": _LAST}
_ORDINALS |= {"primeira": 1, "segunda": 2, "terceira": 3, "quarta": 4, "ultima": _LAST}
_ORDINAL = rf"(?:[1-9]\.?(?:st|nd|rd|th|[ªºao°.])|{'|'.join(_ORDINALS)})"
_AND = r"\s?(?:,|e|and|&|\+)\s?"
_ORDINALS_LISTED = rf"(?:(?:{_ORDINAL}|[1-9]){_AND}){{0,8}}{_ORDINAL}"
_VERSE = r"(?:verses?|versos?|estrofes?|stanzas?|v[sv]?\.?)"
_IN_WORDS = re.compile(
    r"\b(?:(?:n[ao]s?|on|in|the) ){0,2}"
    rf"(?:(?P<times>{_ORDINALS_LISTED}) ?(?:vez(?:es)?|times?|volta|x)"
    rf"|(?P<before>{_ORDINALS_LISTED}) ?{_VERSE}|{_VERSE} ?(?P<after>[1-9](?:{_AND}[1-9])*))(?!\w)"
)


class Passing(NamedTuple):
    """One time through a bar."""

    time: int
    verse: int
    is_last: bool


@dataclass(frozen=True)
class Occasion:
    """Some of the times through a bar."""

    numbers: frozenset[int]
    counts_verses: bool = False
    is_excepted: bool = False
    """It is every time but these."""

    def includes(self, passing: Passing) -> bool:
        number = passing.verse if self.counts_verses else passing.time
        is_named = number in self.numbers or (passing.is_last and _LAST in self.numbers)
        return is_named != self.is_excepted


def stated_occasion(element: Element) -> Occasion | None:
    """From the `time-only` of a note, a syllable or a sound."""
    if (written := element.get("time-only")) is None:
        return None
    numbers = frozenset(map(int, re.findall("[1-9][0-9]?", written)))
    return Occasion(numbers) if numbers else None


def occasions_in(text: str) -> tuple[list[Occasion], str]:
    """Those that a direction names, and the rest of its words. The text is in lower case, with no accents."""
    occasions = []
    for match in _IN_WORDS.finditer(text):
        listed = re.findall(rf"[1-9]|{'|'.join(_ORDINALS)}", match["times"] or match["before"] or match["after"])
        numbers = frozenset(int(each) if each.isdecimal() else _ORDINALS[each] for each in listed)
        occasions.append(Occasion(numbers, counts_verses=not match["times"]))
    return occasions, _IN_WORDS.sub("", text).strip(" ()[]:,-–") if occasions else text
