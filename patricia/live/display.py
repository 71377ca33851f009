"""What the terminal's panel and the stage page share: the instrument's status, notices, and keys for consonants."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count

from patricia.following.ensemble import SoloistStatus
from patricia.io import clock
from patricia.lyrics.lyric import Lyric
from patricia.server.live_sampler import Load
from patricia.singing.keys import Key
from patricia.singing.mouth import Gesture
from patricia.tracking.tracker import TunerState

CONSONANT_KEYS: dict[str, str | None] = {letter.upper(): letter for letter in "pbtdkgfvszxjmnlrwy"}
CONSONANT_KEYS |= {"C": "k", "H": "rr", "8": "-s2", "9": "-r2"}
CONSONANT_KEYS |= dict.fromkeys("\x7f\b")  # Backspace clears them, and terminals send it as either
"""The computer's keys for the consonants of free singing."""

_KEPT = 50
_STALE_SECONDS = 60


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


class Notices:
    """Call it with a notice. It passes that on, and keeps the latest for a display that looks only now and then."""

    def __init__(self, pass_on: Callable[[str], None]) -> None:
        self.last_shown = 0
        """The number of the last that any display has taken. A new display starts after it."""
        self._pass_on, self._numbers = pass_on, count(1)
        self._latest: deque[tuple[int, float, str]] = deque(maxlen=_KEPT)

    def __call__(self, notice: str) -> None:
        self._latest.append((next(self._numbers), clock.now(), notice))
        self._pass_on(notice)

    def take_after(self, last: int) -> list[tuple[int, str]]:
        """Those after a number that are still news, each with its own."""
        since = clock.now() - _STALE_SECONDS
        news = [(number, notice) for number, at, notice in self._latest.copy() if number > last and at >= since]
        self.last_shown = max([self.last_shown, *(number for number, _ in news)])
        return news
