"""The one interface that every language offers to the readers of lyrics and scores."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from patricia.lyrics.languages.letters import vowel_runs
from patricia.lyrics.languages.vocabulary import ranks
from patricia.lyrics.phonemes import Phonemes
from patricia.lyrics.pieces import Bond

Word = tuple[str, ...]
"""A written word, in the parts that its writer split it into."""


@dataclass(frozen=True)
class Pronunciation:
    """How one word is said. Its numbers are places among the letters of `word`."""

    word: str
    """In the spelling that the language's rules expect."""
    sounds: Sequence[Phonemes]
    """Those of each letter."""
    nuclei: Sequence[int]
    """The vowel that each syllable holds."""
    stressed: int | None
    cuts: Mapping[int, Bond]
    """Where each piece after the first starts, and how it stands to the one before."""


def _plain_words_among(parts: Sequence[str], are_syllables: bool) -> list[Word]:
    """Hyphens split syllables, unless every part is longer than one."""
    are_words = not are_syllables and all(vowel_runs(part) > 1 for part in parts)
    return [(part,) for part in parts] if are_words else [tuple(parts)]


@dataclass(frozen=True, kw_only=True, eq=False)
class Language:
    """How one language's spelling is read. Its sounds are those of `phonemes.py`."""

    code: str
    name: str
    read: Callable[[str], Pronunciation | None]
    """A written word's pronunciation, or None if it cannot be sung."""
    words_among: Callable[[Sequence[str], bool], Sequence[Word]] = _plain_words_among
    """The words in a run of hyphenated parts. The flag says that the parts are a score's syllables."""
    joined: Callable[[Word], str] = "".join
    """A word's parts as one spelling, which keeps what its hyphens tell of its sounds."""
    between_words: Bond = Bond.WORDS
    takes_accent: bool = False
    """Whether Brazil's regional accents apply."""
    spelled_out: Callable[[str], str] = lambda text: text
    """A text with its numbers and abbreviations in words."""
    respelled: Callable[[str, str, str], str] = lambda before, word, after: word
    """A spelling that tells a homograph's sound, from its neighbours. All three are in lower case."""
    is_echo: Callable[[Word, str], bool] = lambda word, part: False
    """Whether a part after a word only repeats its last syllable."""

    def knows(self, word: str) -> bool:
        """Whether it is one of the language's frequent words."""
        return word.lower() in ranks(self.code)

    def rank(self, word: str) -> float:
        """Its place among them, from 1 for the most frequent to infinity."""
        return ranks(self.code).get(word.lower(), math.inf)
