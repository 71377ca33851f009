"""A lyric that is ready to be sung."""

from dataclasses import dataclass

from patricia.lyrics.phonemes import Syllable


@dataclass(frozen=True)
class Lyric:
    title: str
    syllables: tuple[Syllable, ...]
    source: str
    """What messages call it: a file's name, or "the lyrics"."""
    warnings: tuple[str, ...] = ()

    def place(self, syllable: Syllable) -> str:
        return f"{self.source}, line {syllable.line}"
