"""Syllables found from a word's sounds, which serves Latin, Spanish and Italian alike."""

from collections.abc import Sequence
from itertools import pairwise

from patricia.lyrics.languages.base import Pronunciation
from patricia.lyrics.languages.letters import vowel_runs
from patricia.lyrics.phonemes import GLIDES, VOWELS, Phonemes
from patricia.lyrics.pieces import Bond

TRILL = ("r", "r")
"""Two taps stand in for a trill, since the voice's own rr is made in the throat."""

_CLUSTERS = {(stop, "r") for stop in "pbtdkgfv"} | {(stop, "l") for stop in "pbkgf"}


def nuclei_of(sounds: Sequence[Phonemes]) -> list[int]:
    return [i for i, sound in enumerate(sounds) if sound and sound[-1] in VOWELS]


def pronunciation_of(
    word: str, sounds: Sequence[Phonemes], stressed: int | None, s_leads: bool
) -> Pronunciation | None:
    """With `s_leads`, an s before a consonant starts the syllable, as in "Chri-ste"."""
    nuclei = nuclei_of(sounds)
    cuts = {
        _start(sounds, before, after, s_leads): Bond.APART if any(sounds[before + 1 : after]) else Bond.HIATUS
        for before, after in pairwise(nuclei)
    }
    return Pronunciation(word, sounds, nuclei, stressed, cuts) if nuclei else None


def r_sound(following: str) -> Phonemes:
    """A single r: a tap, in the form that the voice has for the start or the end of a syllable."""
    return ("r",) if vowel_runs(following[:1]) else ("r2",)


def _start(sounds: Sequence[Phonemes], before: int, nucleus: int, s_leads: bool) -> int:
    between = [i for i in range(before + 1, nucleus) if sounds[i]]
    consonants = [i for i in between if sounds[i][0] not in GLIDES]
    if not consonants:
        start = between[-1] if between else nucleus
    else:
        start = consonants.pop()
        if consonants and (sounds[consonants[-1]][-1], sounds[start][0]) in _CLUSTERS:
            start = consonants.pop()
        if s_leads and consonants and sounds[consonants[-1]] in (("s",), ("z",)) and sounds[start][0] not in "sz":
            start = consonants.pop()
    while start > before + 1 and not sounds[start - 1] and not (consonants and start - 2 == consonants[-1]):
        start -= 1  # a silent letter, such as the g of "gn", goes with what follows it
    return start
