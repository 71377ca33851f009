"""Cues: all that the singer ever asks of the server."""

import heapq
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

from patricia.lyrics.phonemes import Syllable
from patricia.score.expression import Expression
from patricia.score.model import NoteId
from patricia.score.rooms import NO_ROOM, Room
from patricia.singing.shaping import Shape, colour_of
from patricia.voice.base import Articulation, Colour, Diction, Sound, Voice

SOONEST_HANDOVER = 0.004
"""Seconds from one onset to the next that takes over from it, so that the first has a state to hand on."""

KEYBOARD_DECAY = 0.7
"""A keyboard note's fundamental falls by e to this power each second."""

_note_ids = count(1)


def new_note_id() -> int:
    return next(_note_ids)


@dataclass(frozen=True)
class Origin:
    """Where a sung note comes from."""

    line: str
    """The name of its part, track or channel."""
    syllable: Syllable
    consonants: float | None = None
    """For a key, the most milliseconds that it may wait for its vowel. None for a note that was known in advance."""
    is_in_chord: bool = False
    """It joins a chord that has its syllable already."""
    note: NoteId | None = None
    """The written note that it is, if it was known in advance."""

    @property
    def is_by_hand(self) -> bool:
        return self.note is None


@dataclass(frozen=True)
class Onset:
    """Start a sung note."""

    note: int
    voice: Voice
    diction: Diction
    articulation: Articulation
    key: float
    gain: float
    expression: Expression
    shape: Shape
    origin: Origin
    takes_over: int | None = None
    """The note that this one continues, and ends."""
    from_key: float | None = None
    """That note's key, where the sound glides from it."""
    shift: float = 0.0
    """Semitones from that note's key to this one, where only the bend moves."""
    share: float = 1.0
    """Its amplitude as one of a section. Unlike the gain, this costs no effort."""
    pause: float = 0.0
    """Seconds of silence at its start, in which the syllable before it can end."""

    @property
    def lead(self) -> float:
        """Seconds to the vowel."""
        return self.pause + self.articulation.lead

    @property
    def head(self) -> float:
        """Seconds until the vowel is steady."""
        return self.pause + self.articulation.head

    @property
    def joined(self) -> bool:
        """Whether the sound starts in the middle of another, rather than from silence."""
        return self.diction.is_joined

    @property
    def colour(self) -> Colour:
        return colour_of(self.voice.settings.style, self.gain, self.expression)

    @cached_property
    def sound(self) -> Sound:
        sound = self.articulation.at(self.key, self.from_key, self.expression.glide, self.colour)
        return sound.delayed(self.pause) if self.pause else sound

    def after(self, seconds: float) -> "Onset":
        """What is left of it so long after its start: its vowel and its ending, joined to no other note."""
        was = self.diction
        vowel = was if was.waits else Diction((was.vowel,), (), was.vowel, was.coda, 0, 0, was.most_tail)
        articulation = self.articulation if vowel == was else self.voice.prepare(vowel)
        rest = replace(self, diction=vowel, articulation=articulation, shape=self.shape.after(seconds))
        return replace(rest, takes_over=None, from_key=None, shift=0.0, pause=0.0)


@dataclass(frozen=True)
class Breath:
    """Take a breath before a vowel. It ends by itself."""

    note: int
    voice: Voice
    vowel: str
    seconds: float
    gain: float
    expression: Expression
    seed: int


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
    """Give a sounding note a new expression."""

    note: int
    expression: Expression


@dataclass(frozen=True)
class KeyboardNote:
    """A note on the keyboard, which ends by itself."""

    note: int
    key: float
    gain: float
    seconds: float
    pan: float = 0.0
    room: float | None = None
    is_by_hand: bool = False

    def after(self, seconds: float) -> "KeyboardNote":
        """What is left of it so long after it was struck."""
        return replace(self, gain=self.gain * math.exp(-KEYBOARD_DECAY * seconds), seconds=self.seconds - seconds)


Cue = Onset | Breath | KeyboardNote | Release | Cut | Change | Room
TimedCue = tuple[float, Cue]


class CueQueue:
    """Cues that wait for their times. Those of one time keep their order."""

    def __init__(self) -> None:
        self._heap: list[tuple[float, int, Cue]] = []
        self._order = count()

    def __bool__(self) -> bool:
        return bool(self._heap)

    def add(self, time: float, cue: Cue) -> None:
        heapq.heappush(self._heap, (time, next(self._order), cue))

    def due(self, until: float) -> Iterator[TimedCue]:
        while self._heap and self._heap[0][0] <= until:
            time, _, cue = heapq.heappop(self._heap)
            yield time, cue


@dataclass(frozen=True)
class CueList:
    """All the cues of one file, in order. It lasts `seconds`, or until the last note is over."""

    cues: Iterable[TimedCue]
    seconds: float
    room: Room = NO_ROOM
