"""The phoneme set, and the syllable that is sung on one note."""

from dataclasses import dataclass, field, replace

from patricia.translation import Message

Phonemes = tuple[str, ...]

# From most to least open: of several vowels on one note, the most open is the one held.
VOWELS = ("a", "am", "@", "ee", "oo", "e", "o", "em", "om", "i", "u", "im", "um")
NASAL_VOWELS = ("am", "em", "im", "om", "um")
GLIDES = ("y", "w")
CONSONANTS = tuple("p b t d k g f v s z x j m n nh l lh r rr s2 r2".split())
PHONEMES = frozenset((*VOWELS, *GLIDES, *CONSONANTS))


@dataclass(frozen=True, slots=True)
class Syllable:
    """What one note sings. With no phonemes, the note carries on the syllable before it."""

    text: str
    phonemes: Phonemes
    line: int = 0
    """Its line in the lyric, counted from 1."""
    ends_word: bool = True
    punctuation: str = ""
    """What follows it in the text, if that marks a pause."""
    held: str = ""
    """Of several vowels, the one to hold, where that is not the most open."""
    rival: Message | None = field(default=None, compare=False)
    """On a line's first syllable: another fitting of the line that is nearly as good, and the marks for each."""
    stressed: bool = field(default=False, compare=False)
    hyphenated: bool = field(default=False, compare=False)
    """A hyphen is written after it, as between a verb and its pronoun."""

    @property
    def in_running_text(self) -> str:
        """Its text, with whatever parts it from the next."""
        return self.text + self.punctuation + ("-" if self.hyphenated else " " * self.ends_word)

    @property
    def has_full_stop(self) -> bool:
        """Its punctuation is stronger than a comma."""
        return any(mark in ".!?;:…" for mark in self.punctuation)

    @property
    def is_hold(self) -> bool:
        return not self.phonemes

    @property
    def onset(self) -> Phonemes:
        return self.phonemes[: self._nucleus]

    @property
    def vowel(self) -> str:
        return self.phonemes[self._nucleus]

    @property
    def coda(self) -> Phonemes:
        return self.phonemes[self._nucleus + 1 :]

    @property
    def _nucleus(self) -> int:
        return self.phonemes.index(self.held or next(vowel for vowel in VOWELS if vowel in self.phonemes))


HOLD = Syllable("", ())
VOCABLE = Syllable("lá", ("l", "a"))
"""Sung on notes that have no words."""


def opened(syllable: Syllable) -> Syllable:
    """Return the syllable without its ending, as the first note of a melisma sings it."""
    return replace(syllable, phonemes=(*syllable.onset, syllable.vowel))


def carried_on(syllable: Syllable) -> Syllable:
    """Return its vowel and its ending, as the last note of a melisma sings them."""
    return replace(syllable, phonemes=(syllable.vowel, *syllable.coda))
