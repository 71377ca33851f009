"""Cues: all that the singer ever asks of the server."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

from patricia.score.expression import Expression
from patricia.voice.base import Sound
from patricia.voice.settings import VoiceSettings

_note_ids = count(1)


def new_note_id() -> int:
    return next(_note_ids)


@dataclass(frozen=True)
class Onset:
    note: int
    sound: Sound
    voice: VoiceSettings
    gain: float
    expression: Expression
    lead: float
    """Seconds to the vowel."""
    joined: bool = False
    """The sound starts in the vowel of the syllable before."""
    takes_over: int | None = None
    """The note that this one continues, and ends."""


@dataclass(frozen=True)
class Release:
    """Leave the loop, and sing the rest of the syllable."""

    note: int


@dataclass(frozen=True)
class Cut:
    """Fade out, wherever the syllable has got to."""

    note: int
    seconds: float


@dataclass(frozen=True)
class Change:
    note: int
    expression: Expression


@dataclass(frozen=True)
class Chime:
    """A note on the keyboard, which ends by itself."""

    note: int
    key: float
    gain: float
    seconds: float
    pan: float = 0.0


Cue = Onset | Chime | Release | Cut | Change
TimedCue = tuple[float, Cue]


@dataclass(frozen=True)
class Recital:
    """All that goes into one file. It lasts `seconds`, or until the last note is over."""

    cues: Iterator[TimedCue]
    seconds: float
