"""A lyric that is ready to be sung."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from patricia.doubts import Doubt, Place
from patricia.lyrics.phonemes import Syllable
from patricia.lyrics.pieces import Piece
from patricia.lyrics.sheet.items import NonLyric
from patricia.translation import Text

_LONGEST_LINE = 20


@dataclass(frozen=True)
class Lyric:
    """Syllables in the order sung, with where they came from."""

    title: str
    syllables: tuple[Syllable, ...]
    source: Text
    """What messages call it: a file's name, or "the lyrics"."""
    doubts: tuple[Doubt, ...] = ()
    pieces: tuple[Piece, ...] = ()
    """What a spelled lyric can be regrouped from, to fit a melody. A phonetic one has none."""
    stanza_lines: tuple[int, ...] = ()
    """The lines on which a stanza after the first may start."""
    source_lines: Mapping[int, int] = field(default_factory=dict, compare=False)
    """Each line's number in the source, where that is not its own. A refrain is one line there and several here."""
    languages: tuple[str, ...] = ()
    """The codes of those that it is in."""
    left_out: tuple[NonLyric, ...] = ()
    has_unsung_text: bool = field(default=False, compare=False)
    """Whether some of its letters or signs cannot be pronounced. Its doubts say which."""
    other_readings: Callable[[], Iterable[tuple["Lyric", float]]] = field(default=tuple, compare=False, repr=False)
    """What else its sheet may mean, and how unlikely each is. A tune can tell which is right."""

    @cached_property
    def line_starts(self) -> tuple[int, ...]:
        """The index of each line's first syllable.

        In a file of one syllable a line, blank lines part the verse's lines; with none, every eight syllables do.
        """
        numbers = [syllable.line for syllable in self.syllables]
        one_a_line = len(set(numbers)) == len(numbers)
        starts = [0, *(i for i in range(1, len(numbers)) if not 0 <= numbers[i] - numbers[i - 1] <= one_a_line)]
        lines = [range(start, end) for start, end in pairwise([*starts, len(numbers)])]
        return tuple(i for line in lines for i in (line[::8] if len(line) > _LONGEST_LINE else line[:1]))

    @property
    def has_stanzas(self) -> bool:
        return any(self.syllables[0].line < line <= self.syllables[-1].line for line in self.stanza_lines)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(map(str, self.doubts))

    def place(self, syllable: Syllable) -> Place:
        return Place(self.source, self.source_line(syllable.line))

    def source_line(self, line: int) -> int:
        return self.source_lines.get(line, line)
