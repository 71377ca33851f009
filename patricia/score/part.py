"""Notes, and the part that holds them. Times are in seconds."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field

from patricia.errors import PatriciaError, excerpt
from patricia.lyrics.phonemes import HOLD, Phonemes, Syllable
from patricia.score.expression import Expression

CHORD_SECONDS = 0.04
"""Keys struck this close together are a chord, on one syllable."""
DEFAULT_VELOCITY = 100
DEFAULT_VOICE = "patricia"
KEYBOARD = "keyboard"
"""In place of a voice, for a part that is played and not sung."""


@dataclass(frozen=True)
class Note:
    start: float
    duration: float
    pitch: int
    velocity: int = DEFAULT_VELOCITY
    syllable: Syllable = HOLD

    @property
    def end(self) -> float:
        return self.start + self.duration

    @property
    def text(self) -> str:
        return self.syllable.text

    @property
    def phonemes(self) -> Phonemes:
        return self.syllable.phonemes


@dataclass(frozen=True)
class Part:
    name: str
    notes: tuple[Note, ...] = field(repr=False)
    """In order of their starts."""
    voice: str = DEFAULT_VOICE
    expression: tuple[tuple[float, Expression], ...] = field(default=(), repr=False)
    """Each change, with its time."""

    @property
    def is_sung(self) -> bool:
        return self.voice != KEYBOARD

    def expression_at(self, seconds: float) -> Expression:
        changes = bisect_right(self.expression, seconds, key=lambda change: change[0])
        return self.expression[changes - 1][1] if changes else Expression()


def chords_of(notes: Sequence[Note]) -> list[list[Note]]:
    """The notes in groups that take one syllable each: mostly one note, sometimes a chord."""
    chords: list[list[Note]] = []
    for note in notes:
        first = chords[-1][0] if chords else None
        # A run of very short notes is no chord, however fast it is.
        if first and note.start - first.start <= min(CHORD_SECONDS, first.duration / 2):
            chords[-1].append(note)
        else:
            chords.append([note])
    return chords


def runs_into(earlier: Note, later: Note) -> bool:
    """Notation programs end each note a little early; a note that outlasts the next is another line."""
    slack = min(max(0.05, 0.08 * (later.start - earlier.start)), 0.25)
    return later.start - slack - 1e-6 <= earlier.end < later.end


def part_index(parts: Sequence[Part], wanted: str) -> int:
    """By its name, the start of its name, or its number from 1."""
    names = [part.name.lower() for part in parts]
    starting = [i for i, name in enumerate(names) if name.startswith(wanted.lower())]
    if wanted.lower() in names:
        return names.index(wanted.lower())
    if wanted in map(str, range(1, len(parts) + 1)):
        return int(wanted) - 1
    if len(starting) == 1:
        return starting[0]
    listed = ", ".join(f"{number} {part.name}" for number, part in enumerate(parts, 1))
    raise PatriciaError(f"No one part is called {excerpt(wanted)}. Give the name or number of one of: {listed}.")
