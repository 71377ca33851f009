"""Italian: the sound of each letter of a word."""

import re

from patricia.lyrics.languages.base import Language, Pronunciation
from patricia.lyrics.languages.italian.apostrophes import with_accents
from patricia.lyrics.languages.italian.marking import MARKED_VOWELS, marked
from patricia.lyrics.languages.letters import in_alphabet
from patricia.lyrics.languages.syllabifying import TRILL, pronunciation_of, r_sound
from patricia.lyrics.phonemes import Phonemes
from patricia.translation import tr_later

_ALPHABET = frozenset("abcdefghijklmnopqrstuvwxyz" + MARKED_VOWELS)
_OTHER_LETTERS = {"á": "à", "í": "ì", "ú": "ù", "ç": "z"}
_VOWEL_SOUNDS = dict(zip("aàeéèiìoóòuù", "a a e e ee i i o o oo u u".split(), strict=True))
_VOWELS, _FRONT = frozenset(_VOWEL_SOUNDS), frozenset("eéèiì")
_THEMSELVES = {letter: (letter,) for letter in "bdfkmptv"} | {"j": ("y",), "q": ("k",), "w": ("v",), "x": ("k", "s")}


def read(written: str) -> Pronunciation | None:
    # In "l'anima" and "dell'amore" the word after the apostrophe has the stress.
    *elided, last = (in_alphabet(part, _ALPHABET, _OTHER_LETTERS) for part in written.split("'"))
    head = "".join(elided)
    head += "i" * (head.endswith("gl") and last[:1] != "i")
    word = head + marked(re.sub(r"(.)\1{2,}", r"\1", last).replace("y", "i")) if last else ""
    word = word.replace("y", "i")
    sounds = [_sound(word[:i], letter, word[i + 1 :]) for i, letter in enumerate(word)]
    stressed = max((i for i, letter in enumerate(word) if letter in MARKED_VOWELS), default=None)
    return pronunciation_of(word, sounds, stressed, s_leads=True)


def _sound(before: str, letter: str, after: str) -> Phonemes:
    last, following = before[-1:], after[:1]
    is_soft, doubles_soft = following in _FRONT, following == letter and after[1:2] in _FRONT
    match letter:
        case "i" if following in _VOWELS and before.endswith(("c", "g", "gl")):
            return ()  # it only softens the consonant
        case "i" | "u" if following in _VOWELS or (last in _VOWELS and last not in "iu"):
            return ("y",) if letter == "i" else ("w",)
        case _ if letter in _VOWELS:
            return (_VOWEL_SOUNDS[letter],)
        case "c" if is_soft:
            return ("x",) if last == "s" else ("t", "x")
        case "c":
            return ("t",) if doubles_soft else ("k",)
        case "g" if following == "n" or _is_palatal_l(before, after):
            return ()
        case "g":
            return ("d", "j") if is_soft else ("d",) if doubles_soft else ("g",)
        case "h":
            return ()
        case "l":
            return ("lh",) if last == "g" and _is_palatal_l(before[:-1], letter + after) else ("l",)
        case "n":
            return ("nh",) if last == "g" else ("n",)
        case "r":
            return TRILL if not before and following in _VOWELS else r_sound(after)
        case "s" if following == "c" and after[1:2] in _FRONT:
            return ()
        case "s":
            return ("z",) if (last in _VOWELS and following in _VOWELS) or re.match("[bdglmnrv]", after) else ("s",)
        case "z" | "ż":
            return (("t", "s") if letter == "z" else ("d", "z"))[: 1 if following == letter else 2]
    return _THEMSELVES[letter]


def _is_palatal_l(before: str, after_g: str) -> bool:
    return bool(re.match("l[iì]", after_g)) and before[-1:] != "n" and not re.match("l[iì][cg]", after_g)


ITALIAN = Language(code="it", name=tr_later("Italian"), read=read, spelled_out=with_accents)
