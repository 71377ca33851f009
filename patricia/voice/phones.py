"""Phones: the sounds that an inventory holds, which are a little finer than the phonemes of a lyric."""

from collections.abc import Sequence

from patricia.lyrics import phonemes

SILENCE = "_"
VOWELS = tuple(vowel for vowel in phonemes.VOWELS if vowel != "@")
GLIDES = ("y", "w", "ym", "wm")
CONSONANTS = (*phonemes.CONSONANTS, "tx", "dj")
PHONES = (SILENCE, *VOWELS, *GLIDES, *CONSONANTS)

VOICELESS = frozenset(("p", "t", "k", "tx", "f", "s", "x", "s2"))
STOPS = frozenset(("p", "t", "k", "tx", "b", "d", "g", "dj"))
TAPS = frozenset(("r", "r2"))
SONORANTS = frozenset((*VOWELS, *GLIDES, "m", "n", "nh", "l", "lh"))

_STAND_INS = {"@": "am"}
_AFFRICATES = {("t", "x"): "tx", ("d", "j"): "dj"}


def phones_of(sequence: Sequence[str]) -> list[str]:
    """The phones that sing a run of phonemes: affricates are one sound, and glides take on nasality."""
    phones: list[str] = []
    for phoneme in sequence:
        before = phones[-1] if phones else SILENCE
        if (before, phoneme) in _AFFRICATES:
            phones[-1] = _AFFRICATES[before, phoneme]
        elif phoneme in phonemes.GLIDES and before in phonemes.NASAL_VOWELS:
            phones.append(phoneme + "m")
        else:
            phones.append(_STAND_INS.get(phoneme, phoneme))
    return phones
