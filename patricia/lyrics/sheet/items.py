"""What a sheet is made of. A line yields one item or several: "Refrão: Canta (bis)" is a label, words and a repeat."""

from dataclasses import dataclass

from patricia.errors import excerpt
from patricia.translation import tr, tr_later

TextLine = tuple[int, str]
"""A line's number in its source, and its text."""

REFRAIN = "refrain"


@dataclass(frozen=True)
class Words:
    """A line of verse."""

    line: int
    text: str
    is_marked: bool = False
    """The writer asked for it to be sung."""


@dataclass(frozen=True)
class Gap:
    """Blank lines, or anything else that ends a stanza."""

    size: int = 1


@dataclass(frozen=True)
class Label:
    """A section's name. It heads the section, or calls for one that was printed elsewhere."""

    line: int
    text: str
    section: str
    """`REFRAIN`, "verse", "bridge" and so on, or "all"."""
    number: int = 0
    times: int = 1
    is_call: bool = False
    """It can only be a call, as "Repete o refrão" is."""


@dataclass(frozen=True)
class VerseNumber:
    """The number before a verse."""

    line: int
    number: int


@dataclass(frozen=True)
class RepeatStart:
    """Where the words of the next repeat begin."""

    line: int


@dataclass(frozen=True)
class RepeatMark:
    """A mark such as "(bis)"."""

    line: int
    text: str
    times: int


@dataclass(frozen=True)
class NonLyric:
    """Text on a sheet that is not sung, such as a credit or a line of chords."""

    line: int
    text: str
    kind: str
    """What it is, in the words that `show` uses."""

    def __str__(self) -> str:
        return tr("line {line}, {kind}: {text}", line=self.line, kind=tr(self.kind), text=excerpt(self.text, 60))


Item = Words | Gap | Label | VerseNumber | RepeatStart | RepeatMark | NonLyric

TITLE, CREDIT, CHORDS, TABLATURE = tr_later("title"), tr_later("credit"), tr_later("chords"), tr_later("tablature")
PLAYING, REMARK, PAGE = tr_later("how to play"), tr_later("remark"), tr_later("part of the page")
WHO_SINGS = tr_later("who sings")
SENDER, TIMES, FORM = tr_later("sender"), tr_later("times"), tr_later("labels, numbers and repeat marks")
