"""What a staff holds: note heads, and the syllables under them. Beats count from the start of the bar."""

from dataclasses import dataclass, field

from patricia.score.words import WrittenSyllable


@dataclass(eq=False, slots=True)
class Stack:
    """The syllables under one note or chord, by their lines."""

    lines: dict[int, WrittenSyllable]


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

    @property
    def height(self) -> int:
        return self.key or 0


WrittenLine = list[list[Head]]
"""The heads of each written bar, in order of their beats."""


@dataclass(eq=False)
class Staff:
    """The notes of one staff, as written."""

    bars: WrittenLine
    problems: dict[str, int] = field(default_factory=dict)
    """What was changed or left out, and the first bar where."""

    @property
    def keys(self) -> list[int]:
        return [head.key for heads in self.bars for head in heads if head.key is not None]

    @property
    def stacks(self) -> list[tuple[int, Stack]]:
        """Each with its bar, in order."""
        found = ((bar, head.stack) for bar, heads in enumerate(self.bars) for head in heads if head.stack)
        return list(dict.fromkeys(found))
