"""How a song is to be read."""

from dataclasses import dataclass

from patricia.lyrics.lyric import Lyric
from patricia.score.choosing import Wanted


@dataclass(frozen=True)
class ReadOptions:
    """What the user asked for."""

    lyric: Lyric | None = None
    """It takes the place of the song's own words."""
    accent: str | None = None
    verse: int | None = None
    part: Wanted = None
    """Those that alone are sung."""
    all_syllables: bool = True
    """A note that is held through other sections' syllables is divided, so that it sings them too."""
    language: str | None = None
    from_bar: int | None = None
    """Where the words of a fitted lyric start."""
