"""What the terminal's panel and the stage page share: the instrument's status, and the keys for consonants."""

from dataclasses import dataclass

from patricia.following.ensemble import SoloistStatus
from patricia.lyrics.lyric import Lyric
from patricia.server.live_sampler import Load
from patricia.singing.legato import Key
from patricia.singing.mouth import Gesture
from patricia.tracking.tracker import TunerState

CONSONANT_KEYS: dict[str, str | None] = {letter.upper(): letter for letter in "pbtdkgfvszxjmnlrwy"}
CONSONANT_KEYS |= {"C": "k", "H": "rr", "8": "-s2", "9": "-r2"}
CONSONANT_KEYS |= dict.fromkeys("\x7f\b")  # Backspace clears them, and terminals send it as either
"""The computer's keys for the consonants of free singing."""


@dataclass(frozen=True, kw_only=True)
class Status:
    """All that a display shows of the instrument."""

    lyric: Lyric
    index: int
    line: int
    repeats: bool
    program: int | None
    """These lyrics' number in the set list, if they were chosen by it."""
    gesture: Gesture | None
    """In free singing, what the other hand has chosen."""
    latest: Key | None
    pitches: tuple[float, ...]
    keys: tuple[int, ...]
    """Those that give the pitches, before any transposing."""
    voice: str
    muted_by: int | None
    split: int | None
    has_mpe: bool
    ports: tuple[str, ...]
    advice: str
    """What to do about having no keyboard."""
    server: str
    output: str | None
    load: Load | None
    place: SoloistStatus | None
    tuner: TunerState | None
