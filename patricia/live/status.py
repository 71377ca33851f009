"""The instrument at one moment, for a display."""

from dataclasses import dataclass

from patricia.following.ensemble import Place
from patricia.lyrics.lyric import Lyric
from patricia.server.live_sampler import Load
from patricia.singing.legato import Key
from patricia.tracking.tuner import TunerState


@dataclass(frozen=True, kw_only=True)
class Status:
    """All that a display shows of the instrument."""

    lyric: Lyric
    index: int
    line: int
    repeats: bool
    program: int | None
    """The Program Change that chose these lyrics, if one did."""
    latest: Key | None
    pitches: tuple[float, ...]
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
    place: Place | None
    tuner: TunerState | None
