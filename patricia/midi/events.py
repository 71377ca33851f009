"""Events: what any source of playing becomes. Channels count from 0."""

from dataclasses import dataclass
from enum import Enum


@dataclass(frozen=True)
class NoteOn:
    """A key goes down."""

    key: float
    velocity: int
    channel: int = 0


@dataclass(frozen=True)
class NoteOff:
    """A key comes up."""

    key: float
    channel: int = 0


@dataclass(frozen=True)
class Control:
    """A controller, the pitch wheel or pressure, with the kind and data of its MIDI message."""

    kind: int
    data: tuple[int, ...]
    channel: int = 0


@dataclass(frozen=True)
class Program:
    """A Program Change, which chooses the lyrics."""

    number: int
    channel: int = 0


class Move(Enum):
    """A change of place in the lyric."""

    LINE_BACK = "back"
    LINE_FORWARD = "forward"
    RESTART = "restart"
    SYLLABLE_BACK = "syllable back"
    SYLLABLE_FORWARD = "syllable forward"


@dataclass(frozen=True)
class Jump:
    """Go to a syllable of the lyric, by its index."""

    index: int


@dataclass(frozen=True)
class RepeatLine:
    """Sing the present line over and over, or go on."""

    is_on: bool | None = None
    """None for whichever it is not now."""


@dataclass(frozen=True)
class SongPosition:
    """A sequencer will go on from this place in its song."""

    sixteenths: int


@dataclass(frozen=True)
class Locate:
    """The same, as a time from the song's start."""

    seconds: float


class Playback(Enum):
    """What a sequencer's transport does."""

    CONTINUE = "continue"
    PLAY = "play"
    """As MIDI Machine Control says it, with no promise of a clock."""
    TICK = "tick"
    STOP = "stop"


@dataclass(frozen=True)
class Reset:
    """Every note is to end, and every controller to be as it was at the start."""


Played = NoteOn | NoteOff | Control
TransportEvent = SongPosition | Locate | Playback
Event = Played | Program | Move | Jump | RepeatLine | TransportEvent | Reset
