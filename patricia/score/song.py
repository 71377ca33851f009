"""The song: a score as it is performed, in seconds. `perform` makes it, and programs read it."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from importlib import import_module

from patricia.doubts import Doubt
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.phonemes import VOCABLE, Phonemes, Syllable
from patricia.score.model import KEYBOARD, Score, ScoreBar, ScoreNote, ScorePart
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
    voice: str
    in_beats: ScorePart = field(repr=False, compare=False)
    """The same part, as performed, for a player that follows another clock."""
    clock: TempoMap = field(repr=False, compare=False)
    """Its song's."""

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


@dataclass(frozen=True)
class Song:
    """A song as it is sung, with repeats written out, as `load` returns it. A notebook shows it as a piano roll.

    Attributes:
        title: From the file, or else its name.
        parts: A tuple of `Part`.
        bars: Each bar in the order sung, with its printed `number`, and its `start` and `end` in seconds.

    >>> song = patricia.load("o-cravo")
    >>> len(song.parts), song.bars[0].start
    (1, 0.0)
    """

    title: str
    parts: tuple[Part, ...]
    bars: tuple[Bar, ...] = field(repr=False)
    doubts: tuple[Doubt, ...] = field(repr=False)
    score: Score = field(repr=False, compare=False)
    """What it is a performance of."""
    clock: TempoMap = field(repr=False, compare=False)
    """The seconds of each beat, fermatas included."""

    @property
    def warnings(self) -> tuple[str, ...]:
        """A sentence for each thing that was changed or left out in reading it.

        >>> patricia.load("o-cravo").warnings
        ()
        """
        return tuple(map(str, self.doubts))

    @property
    def duration(self) -> float:
        """Seconds to the end of the last note.

        >>> song = patricia.load("o-cravo")
        >>> song.duration == song.parts[0].notes[-1].end
        True
        """
        return max((note.end for part in self.parts for note in part.notes), default=0.0)

    def _repr_png_(self) -> bytes:
        # By name, since the picture's module is built on this one, and loads matplotlib.
        return bytes(import_module("patricia.score.piano_roll").piano_roll(self))


def bar_at(song: Song, seconds: float) -> Bar | None:
    index = bisect_right(song.bars, seconds + 1e-6, key=lambda bar: bar.start) - 1
    return song.bars[index] if index >= 0 else None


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


def lyric_of(song: Song, part: Part | None = None) -> Lyric:
    """Return the words of a part, or of the first that is sung, as a syllable for each of its notes."""
    part = part or next((part for part in song.parts if part.is_sung), None)
    syllables = tuple(chord[0].syllable for chord in chords_of(part.notes)) if part else (VOCABLE,)
    return Lyric(song.title, syllables, song.title, song.doubts)
