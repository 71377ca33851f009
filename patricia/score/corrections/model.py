"""What a corrections file says. A field that is None is left as the score has it."""

from dataclasses import dataclass, fields

from patricia.doubts import Place
from patricia.lyrics.phonemes import Phonemes
from patricia.score.order import BarOrder

MANNERS = ("sung", "hummed", "whispered", "spoken")


@dataclass(frozen=True)
class PartCorrection:
    """What is said of a whole part."""

    place: Place
    part: str
    """Its name or number, as in the summary before any correction."""
    name: str | None = None
    voice: str | None = None
    octave: int | None = None
    gain: float | None = None
    """Decibels."""
    pan: float | None = None
    mute: bool | None = None
    lyrics: tuple[str, int] | None = None
    """The words, and the line of the file on which they start."""
    style: str | None = None
    singers: int | None = None
    manner: str | None = None

    @property
    def subjects(self) -> set[str]:
        return {each.name for each in fields(self)[2:] if getattr(self, each.name) is not None}


@dataclass(frozen=True)
class Change:
    """What is said of the notes at one address."""

    place: Place
    bars: range
    part: str | None = None
    movement: int = 1
    beat: float | None = None
    verse: int | None = None
    time: int | None = None
    note: int | None = None

    text: str | None = None
    phonemes: tuple[Phonemes, ...] | None = None
    """A syllable for each note."""
    pitch: tuple[int, int] | None = None
    """The key and its spelling."""
    velocity: int | None = None
    length: float | None = None
    """Beats."""
    gain: float | None = None
    vibrato: float | None = None
    """Cents to each side."""
    slide: float | None = None
    """Milliseconds, as are the next two."""
    shift: float | None = None
    consonants: float | None = None
    breath: bool | None = None
    mute: bool | None = None
    manner: str | None = None


@dataclass(frozen=True)
class Corrections:
    """All that one file says."""

    title: str | None = None
    tempo: float | None = None
    transpose: int | None = None
    language: str | None = None
    accent: str | None = None
    order: BarOrder | None = None
    parts: tuple[PartCorrection, ...] = ()
    changes: tuple[Change, ...] = ()
