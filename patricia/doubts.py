"""Doubts: what was assumed, changed or left out in reading a song, as values with a kind and a place."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from patricia.errors import at_line
from patricia.translation import Message, Text, joined, message, tr

_MOST_ALIKE = 2
_MORE_PLACES = 3


@dataclass(frozen=True)
class Place:
    """A line of a text, or a part and a moment of a song. What is not known is left out."""

    source: Text = ""
    """A file's name, or a name such as "the lyrics"."""
    line: int | None = None
    part: str = ""
    bar: int | None = None
    """The printed number."""
    seconds: float | None = None

    def __str__(self) -> str:
        if self.source:
            return str(self.source) if self.line is None else at_line(self.source, self.line)
        if self.seconds is not None:
            time = clock_text(self.seconds)
            if self.bar is None:
                return f"{self.part}, {time}"
            return tr("{name}, bar {number} ({time})", name=self.part, number=self.bar, time=time)
        if self.bar is None:
            return self.part
        if self.part:
            return tr("{name}, bar {number}", name=self.part, number=self.bar)
        return tr("Bar {number}", number=self.bar)


@dataclass(frozen=True)
class Doubt:
    """One thing that the musician should check. `str` gives its sentence, in the user's language."""

    kind: str
    """A name for programs, such as "unclosed-repeat". It is the same in every language."""
    place: Place
    message: Message
    fix: str = ""
    """A line for the song's corrections file, which makes the other choice."""
    fix_file: str = ""

    def __str__(self) -> str:
        if not (self.fix and self.fix_file):
            return str(self.message)
        return tr("{doubt} To correct it, write in {file}: {fix}", doubt=self.message, file=self.fix_file, fix=self.fix)


def doubt(kind: str, template: str, /, *, place: Place, correction: str = "", **values: object) -> Doubt:
    """Make a doubt. The template is marked for translation, and may have a blank for the place."""
    return Doubt(kind, place, message(template, place=place, **values), correction)


def correction_line(field: str, value: object) -> str:
    """Write one field of a corrections file on one line, as in `parts: {Tenor: {octave: 1}}`."""
    return f"{field}: {value if field == 'order' else _in_yaml(value)}"


def _in_yaml(value: object) -> str:
    """PyYAML would do, but takes longer to load than a hymn does."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_in_yaml(key)}: {_in_yaml(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_in_yaml, value))}]"
    if isinstance(value, str) and re.fullmatch(r"\w(?:[\w .'‿-]*[\w.-])?", value):
        return value
    return f"{value:g}" if isinstance(value, float) else json.dumps(value, ensure_ascii=False)


def gathered(doubts: Iterable[Doubt]) -> tuple[Doubt, ...]:
    """Return each doubt once. Many of one kind become the first, with the places of the next few."""
    by_kind: dict[str, list[Doubt]] = {}
    for each in dict.fromkeys(doubts):
        by_kind.setdefault(each.kind, []).append(each)
    groups = ([_summed(alike)] if len(alike) > _MOST_ALIKE else alike for alike in by_kind.values())
    return tuple(each for group in groups for each in group)


def clock_text(seconds: float) -> str:
    minutes, tenths = divmod(round(seconds * 10), 600)
    return f"{minutes}:{tenths / 10:04.1f}"


def _summed(alike: list[Doubt]) -> Doubt:
    first, *others = alike
    # A line of text is named alike whichever part sings it.
    places = list(dict.fromkeys(replace(e.place, part="") if e.place.source else e.place for e in others))
    if len(places) > _MORE_PLACES:
        listed = joined("; ", [*places[:_MORE_PLACES], "…"])
    else:
        listed = joined("", [joined("; ", places), "."])
    said = message(
        "{warning} There are {count:,} more like it: {listed}", warning=first.message, count=len(others), listed=listed
    )
    return replace(first, message=said)
