"""The one interface that every language offers to the readers of lyrics and scores."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from patricia.lyrics.phonemes import Phonemes
from patricia.lyrics.pieces import Piece

NUMBER = r"[0-9]+(?:\.[0-9]{3})*(?:,[0-9]+)?(?:[ºª°]|\ ?%)?"
"""A number, as a Brazilian writes it in any text."""

Word = tuple[str, ...]
"""A written word, in the parts that its writer split it into."""


@dataclass(frozen=True, kw_only=True)
class Language:
    """How one language's spelling is read. Its sounds are those of `phonemes.py`."""

    pieces_of: Callable[[Word, bool], Sequence[Piece]]
    """A word's pieces, or none if it cannot be sung. The flag says that each of its parts is for one note."""
    with_phonemes: Callable[[Word, Sequence[Phonemes]], Sequence[Piece]]
    """The pieces of a word whose sounds are given."""
    words_among: Callable[[Sequence[str]], Sequence[Word]]
    """The words in a run of hyphenated parts."""
    is_echo: Callable[[Word, str], bool]
    """Whether a part after a word only repeats its last syllable."""
    word_starts: Callable[[Sequence[str]], set[int]]
    """Where the words start, in a row of syllables that does not show it."""
    vowel_runs: Callable[[str], int]
    """How many groups of vowel letters a text has."""
    number_in_words: Callable[[str], str]
    """What is said for text that matches `NUMBER`."""
    ampersand: str
