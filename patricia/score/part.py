"""Notes, and the part that holds them. Times are in seconds."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field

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
    """One note of a `Part`, with the syllable that it sings.

    Attributes:
        start: Seconds from the start of the song.
        duration: Seconds. Tied notes are one note.
        pitch: The MIDI key. 60 is C4, and 69 is 440 Hz. In a take it may have a fraction.
        velocity: How loud it is, from 1 to 127.

    >>> note = patricia.load("o-cravo").parts[0].notes[0]
    >>> note.start, note.pitch, note.velocity
    (0.0, 67, 100)
    """

    start: float
    duration: float
    pitch: int
    velocity: int = DEFAULT_VELOCITY
    syllable: Syllable = HOLD
    expression: tuple[tuple[float, Expression], ...] = field(default=(), repr=False)
    """Its own, as with MPE: each change, with the share of the note that has gone by. The first is at its start."""

    @property
    def end(self) -> float:
        """Seconds from the start of the song to the note's end.

        >>> first, second, *_ = patricia.load("o-cravo").parts[0].notes
        >>> first.end == second.start
        True
        """
        return self.start + self.duration

    @property
    def text(self) -> str:
        """The syllable as it is written. It is empty where the note carries on the syllable before.

        >>> [note.text for note in patricia.load("o-cravo").parts[0].notes[:3]]
        ['O', 'cra', 'vo']
        """
        return self.syllable.text

    @property
    def phonemes(self) -> Phonemes:
        """The syllable's sounds. There are none where the note carries on the syllable before.

        >>> patricia.load("o-cravo").parts[0].notes[1].phonemes
        ('k', 'r', 'a')
        """
        return self.syllable.phonemes


@dataclass(frozen=True)
class Part:
    """The music of one section or instrument in a `Song`.

    Attributes:
        name: As the file gives it, or else its section's, such as "Soprano".
        notes: A tuple of `Note`, in order of their starts.
        voice: The name of the voice that sings it, or "keyboard".

    >>> part = patricia.load("o-cravo").parts[0]
    >>> part.voice, part.notes[1].text
    ('patricia', 'cra')
    """

    name: str
    notes: tuple[Note, ...] = field(repr=False)
    voice: str = DEFAULT_VOICE
    expression: tuple[tuple[float, Expression], ...] = field(default=(), repr=False)
    """Each change, with its time."""
    origin: str = field(default="", repr=False, compare=False)
    """Where in the file its notes and words came from, if its name does not say."""
    aliases: tuple[str, ...] = field(default=(), repr=False, compare=False)
    """What the file calls it, or the staff that it shares. `--part` takes these too."""
    style: str | None = field(default=None, repr=False)
    singers: int = field(default=1, repr=False)
    consonants: float | None = field(default=None, repr=False)
    """In a take, for a part that was played by hand: the most milliseconds that its keys waited for their vowels."""
    is_anticipated: bool = field(default=False, repr=False)
    """In a take, for any other: its consonants came ahead of its notes, and do so again when it is sung as played."""

    @property
    def is_sung(self) -> bool:
        """Whether a voice sings it. Otherwise it is played on the plain keyboard.

        >>> [part.is_sung for part in patricia.load("o-cravo").parts]
        [True]
        """
        return self.voice != KEYBOARD

    def expression_at(self, seconds: float) -> Expression:
        changes = bisect_right(self.expression, seconds, key=lambda change: change[0])
        return self.expression[changes - 1][1] if changes else Expression()


def expression_of(note: Note, time: float, of_part: Expression) -> Expression:
    """A note's expression at a moment, where its part has `of_part`."""
    if not note.expression:
        return of_part
    share = (time - note.start) / note.duration + 1e-9
    latest = max(1, bisect_right(note.expression, share, key=lambda change: change[0])) - 1
    return note.expression[latest][1].under(of_part)


def changes_in(note: Note) -> list[tuple[float, Expression]]:
    """Those of a note's own expression, each with its time."""
    return [(note.start + share * note.duration, expression) for share, expression in note.expression]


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
    """Whether one note is joined to the next. A note that outlasts the next is another line."""
    return later.start - slack_between(later.start - earlier.start) - 1e-6 <= earlier.end < later.end


def slack_between(seconds: float) -> float:
    """The longest gap that is no rest, between notes that start so far apart. Notation programs end notes early."""
    return min(max(0.05, 0.08 * seconds), 0.25)
