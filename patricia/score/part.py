"""What a song is made of: notes, parts and bars, in seconds."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from patricia.lyrics.phonemes import Phonemes, Syllable
from patricia.score.model import KEYBOARD, ScoreBar, ScoreNote, ScorePart
from patricia.score.timing import TempoMap

CHORD_SECONDS = 0.04
"""Keys struck this close together are a chord, on one syllable."""


@dataclass(frozen=True, slots=True)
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
    pitch: float
    velocity: int
    syllable: Syllable
    in_beats: ScoreNote = field(repr=False, compare=False)
    """The same note, as performed, for a player that follows another clock. It has the note's identity."""
    as_written: ScoreNote | None = field(default=None, repr=False, compare=False)

    @property
    def written(self) -> ScoreNote:
        """The same note, before its marks and the swing have moved it."""
        return self.as_written or self.in_beats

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


@dataclass(frozen=True, init=False)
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
    voice: str
    written: ScorePart = field(repr=False, compare=False)
    in_beats: ScorePart = field(repr=False, compare=False)
    """The same part, as performed, for a player that follows another clock."""
    clock: TempoMap = field(repr=False, compare=False)
    """Its song's."""

    def __init__(self, written: ScorePart, in_beats: ScorePart, notes: Iterable[Note], clock: TempoMap) -> None:
        # Changes are made to the score. With this, `dataclasses.replace` cannot make a part that disagrees with it.
        vars(self).update(name=written.name, notes=tuple(notes), voice=written.voice)
        vars(self).update(written=written, in_beats=in_beats, clock=clock)

    @property
    def style(self) -> str | None:
        return self.written.style

    @property
    def singers(self) -> int:
        return self.written.singers

    @property
    def is_sung(self) -> bool:
        """Whether a voice sings it. Otherwise it is played on the plain keyboard.

        >>> [part.is_sung for part in patricia.load("o-cravo").parts]
        [True]
        """
        return self.voice != KEYBOARD


@dataclass(frozen=True, kw_only=True)
class Bar(ScoreBar):
    """A bar with its seconds."""

    start: float
    end: float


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
