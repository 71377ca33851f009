"""What a file has on its page, whether or not it came to be sung. The audit holds the song up to it."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple


class BarName(NamedTuple):
    """What a printed bar is called. Numbers start again with each movement."""

    movement: int
    number: int


class PrintedBar(NamedTuple):
    """A bar, with the beats that its notes and rests take and those that its meter asks for."""

    name: BarName
    beats: Fraction
    meter_beats: Fraction
    has_notes: bool


class PrintedWord(NamedTuple):
    """A whole word, as it is read along its line."""

    text: str
    bar: int | None = None
    """An index among the printed bars."""
    line: int = 1
    is_sure: bool = True
    """False where the syllables can be put together in another way too."""


@dataclass(frozen=True)
class Printed:
    """Both are empty for a format that has no page."""

    bars: tuple[PrintedBar, ...] = ()
    words: tuple[PrintedWord, ...] = ()
