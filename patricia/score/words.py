"""Words as a file holds them: a scrap of text under each note."""

from dataclasses import dataclass

TOGETHER_BEATS = 0.1
"""Things that start this close are together, even in a file that was played in by hand."""


@dataclass(frozen=True)
class WrittenSyllable:
    """The text under one note."""

    text: str
    continues: bool = False
    """It carries on the word before."""
    is_continued: bool = False
    starts_line: bool = False
    is_extended: bool = False
    """A line is drawn after it, under the notes that hold it."""


@dataclass(frozen=True, eq=False, slots=True)
class TimedWord:
    """One scrap of text at its time, with the key of the note that it hangs on."""

    beat: float
    key: int
    written: WrittenSyllable
