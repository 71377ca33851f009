"""What each staff holds: note heads, and the syllables under them. Beats count from the start of the bar."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from patricia.io.files import tidy
from patricia.lyrics.labels import calls_for_no_words, without_labels
from patricia.score.formats.musicxml.occasions import Occasion, stated_occasion
from patricia.score.perform import ACCENTS
from patricia.score.words import WrittenSyllable
from patricia.translation import Message

ONSET_MARKS = frozenset((*ACCENTS, "trill-mark", "mordent", "inverted-mordent", "turn", "inverted-turn", "tremolo"))
"""Those that a tied note keeps from its first head."""
SLASH = "slash"
"""The mark of a rest that is printed as a slash."""
MOST_LINES = 50
TOUCHING = 1e-6
"""Heads that are no more beats apart than this touch."""

_LONE_LABEL = re.compile(r"\s*\w+ ?:\s*")
_SOFT_HYPHEN = "\u00ad"
ELISION_GLYPHS = re.compile("[\ue550-\ue552]")  # how MuseScore writes an elision, in its music font


@dataclass(eq=False, slots=True)
class Stack:
    """The syllables under one note or chord, by their lines."""

    lines: dict[int, WrittenSyllable]
    occasions: dict[int, Occasion] = field(default_factory=dict)
    """The times on which a line is sung, where the score says so."""


@dataclass(eq=False, slots=True)
class Head:
    """One note head, or with no key a rest."""

    beat: float
    end: float
    key: int | None
    """At sounding pitch."""
    voice: int
    """The notated voice, which is the engraver's tool and need not be a section."""
    stem: str = ""
    """"up", "down" or empty."""
    is_tied_on: bool = False
    marks: frozenset[str] = frozenset()
    """By MusicXML's names: fermata, staccato, accent, breath-mark and so on."""
    stack: Stack | None = None
    spelling: int | None = None
    velocity: int | None = None
    """Its own, which overrules the dynamics."""
    occasion: Occasion | None = None
    """Where it does not sound every time."""
    lines: frozenset[int] = frozenset()
    is_usual: bool = True
    """Where verses have rhythms of their own: it is for all but those `lines` of words, or else for them alone."""
    is_small: bool = False
    """Printed at the size of a cue."""
    wordless_lines: tuple[int, ...] = ()
    """The lines of words that say "Instrumental" here."""

    @property
    def height(self) -> int:
        return self.key or 0


WrittenLine = list[list[Head]]
"""The heads of each written bar, in order of their beats."""


@dataclass(eq=False)
class Staff:
    """The notes of one staff, as written."""

    bars: WrittenLine
    problems: dict[Message, int] = field(default_factory=dict)
    """What was changed or left out, and the first bar where."""
    unperformed: dict[Message, int] = field(default_factory=dict)
    """What would change how it is sung, and the first bar where."""

    def heads(self) -> Iterator[tuple[int, Head]]:
        """Yield each with its bar, in order."""
        return ((bar, head) for bar, heads in enumerate(self.bars) for head in heads)

    @property
    def keys(self) -> list[int]:
        return [head.key for _, head in self.heads() if head.key is not None]

    @property
    def stacks(self) -> list[tuple[int, Stack]]:
        """Each with its bar, in order."""
        return list(dict.fromkeys((bar, head.stack) for bar, head in self.heads() if head.stack))

    def drop_lone_label(self) -> None:
        """A staff's only text is a label if it ends in a colon, since the words that it announces never come."""
        stacks = self.stacks
        if len(stacks) == 1 and all(_LONE_LABEL.fullmatch(word.text) for word in stacks[0][1].lines.values()):
            for _, head in self.heads():
                head.stack = None


def stack_under(note: Element) -> Stack | None:
    """The note's syllable on each line of words, by the line's number."""
    lines: dict[int, WrittenSyllable] = {}
    occasions: dict[int, Occasion] = {}
    for lyric in note.iterfind("lyric"):
        if written := _written(lyric):
            line = _line_of(lyric)
            while line in lines:
                line += 1
            lines[line] = written
            if occasion := stated_occasion(lyric):
                occasions[line] = occasion
    return Stack(lines, occasions) if lines else None


def wordless_lines_under(note: Element) -> tuple[int, ...]:
    return tuple(_line_of(each) for each in note.findall("lyric") if calls_for_no_words(each.findtext("text", "")))


def _line_of(lyric: Element) -> int:
    number = re.search(r"([0-9]{1,2})\D*$", lyric.get("number", ""))  # Sibelius writes "part1verse2"
    return min(max(1, int(number[1])), MOST_LINES) if number else 1


def _written(lyric: Element) -> WrittenSyllable | None:
    raw = "".join(
        "‿" if each.tag == "elision" else each.text or "" for each in lyric if each.tag in ("text", "elision")
    )
    text = "" if calls_for_no_words(raw) else without_labels(ELISION_GLYPHS.sub("‿", tidy(raw)))
    if not text.strip(" \n_-–—"):  # a hyphen or a line typed on a note of its own only draws the melisma
        return None
    kinds = [(child.text or "").strip() for child in lyric.iterfind("syllabic")] or ["single"]
    return WrittenSyllable(
        text,
        continues=kinds[0] in ("middle", "end"),
        is_continued=kinds[-1] in ("begin", "middle") or raw.rstrip().endswith(_SOFT_HYPHEN),
        is_extended=lyric.find("extend") is not None,
    )
