"""Spanish, as most of Latin America sings it: z is s, and ll is y."""

import re

from patricia.lyrics.languages.base import Language, Pronunciation
from patricia.lyrics.languages.letters import bare, in_alphabet
from patricia.lyrics.languages.syllabifying import TRILL, nuclei_of, pronunciation_of, r_sound
from patricia.lyrics.phonemes import Phonemes
from patricia.translation import tr_later

_ALPHABET = frozenset("abcdefghijklmnopqrstuvwxyzáéíóúüñ")
_MARKED, _VOWELS, _FRONT = frozenset("áéíóú"), frozenset("aeiouáéíóúü"), frozenset("eiéí")
_LITTLE_WORDS = frozenset(
    "a al con de del e el en la las le les lo los me mi mis ni nos o os por que se si sin su sus te tu tus u y".split()
)
_OFTEN_UNMARKED = {bare(word): word for word in "maría día días mío mía míos alegría había quería todavía río".split()}
_THEMSELVES = {letter: (letter,) for letter in "bdfkmnpstw"} | {"ñ": ("nh",), "q": ("k",), "v": ("b",), "z": ("s",)}


def read(written: str) -> Pronunciation | None:
    word = re.sub(r"(.)\1{2,}", r"\1", in_alphabet(written, _ALPHABET, {}))
    word = _OFTEN_UNMARKED.get(word, word)
    sounds = [_sound(word[:i], letter, word[i + 1 :]) for i, letter in enumerate(word)]
    return pronunciation_of(word, sounds, _stressed(word, nuclei_of(sounds)), s_leads=False)


def _stressed(word: str, nuclei: list[int]) -> int | None:
    if not nuclei or word in _LITTLE_WORDS:
        return None
    by_ending = nuclei[-2] if len(nuclei) > 1 and word[-1] in "aeiouns" else nuclei[-1]
    return next((i for i in nuclei if word[i] in _MARKED), by_ending)


def _sound(before: str, letter: str, after: str) -> Phonemes:
    last, following = before[-1:], after[:1]
    match letter:
        case "u" if last == "q" or (last == "g" and following in _FRONT):
            return ()
        case "y" if following in _VOWELS or last in _VOWELS:
            return ("y",)
        case "i" | "u" | "ü" | "y":
            return _weak_vowel(before, "u" if letter in "uü" else "i", following)
        case _ if letter in _VOWELS:
            return (bare(letter),)
        case "c":
            return ("t", "x") if following == "h" else ("s",) if following in _FRONT else ("k",)
        case "g":
            return ("rr",) if following in _FRONT else ("g",)
        case "j":
            return ("rr",) if after else ()
        case "h":
            return ()
        case "l":
            return () if following == "l" else ("y",) if last == "l" and after else ("l",)
        case "r" if last in ("", "n", "l", "s") and following in _VOWELS:
            return TRILL
        case "r":
            return r_sound(after)
        case "s" if following == "h" and not before:
            return ("x",)
        case "x":
            return ("rr",) if before in ("mé", "me", "oa") else ("k", "s") if before else ("s",)
    return _THEMSELVES[letter]


def _weak_vowel(before: str, vowel: str, following: str) -> Phonemes:
    """An i or u with no accent is a glide beside another vowel. Of the two together, the first is."""
    is_glide = (following in _VOWELS and following != vowel) or before.endswith(tuple("aeoáéíóú"))
    return ({"i": "y", "u": "w"}[vowel],) if is_glide else (vowel,)


SPANISH = Language(code="es", name=tr_later("Spanish"), read=read)
