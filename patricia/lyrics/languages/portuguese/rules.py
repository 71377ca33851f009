"""How a Portuguese word is read: the sound of each letter, and where it may be cut between notes."""

import re
from collections.abc import Sequence

from patricia.lyrics.languages.base import Pronunciation
from patricia.lyrics.languages.letters import vowel_runs
from patricia.lyrics.languages.portuguese.derivation import base_of
from patricia.lyrics.languages.portuguese.lexicon import by_stem, is_open
from patricia.lyrics.languages.portuguese.modern import modernised
from patricia.lyrics.languages.portuguese.syllables import VOWEL_LETTERS, Syllabification, syllabified
from patricia.lyrics.phonemes import Phonemes
from patricia.lyrics.pieces import Bond

FLEETING = "y"
"""The short i that Brazilians put after a stop with no vowel, as in "ritmo" and "pneu"."""

_PLAIN = dict(zip("aáàâãeéêiíoóôõuúü", "a a a @ am e ee e i i o oo o om u u u".split(), strict=True))
_NASAL = {"a": "am", "@": "am", "e": "em", "ee": "em", "i": "im", "o": "om", "oo": "om", "u": "um"}
_GLIDING_ENDINGS = {("am", "m"): ("w",), ("em", "m"): ("y",), ("em", "n"): ("y",), ("em", "ns"): ("y",)}
_FRONT = "eiéêí"
_ALWAYS_THEMSELVES = frozenset("pbtdfvj")
_STOPS = frozenset("pbtdkgfv")


def read(written: str) -> Pronunciation | None:
    word = modernised(written)
    if not vowel_runs(word):
        return None
    syllables = syllabified(word)
    sounds = sounds_of(syllables)
    return Pronunciation(word, sounds, syllables.nuclei, syllables.stressed, _cuts(syllables, sounds))


def _cuts(syllables: Syllabification, sounds: Sequence[Phonemes]) -> dict[int, Bond]:
    word, cuts = syllables.word, {}
    for before, start, nucleus in zip(syllables.nuclei, syllables.starts[1:], syllables.nuclei[1:], strict=False):
        touching = not any(sounds[before + 1 : nucleus])
        is_weak = syllables.stressed is not None and syllables.stressed < before
        cuts[start] = Bond.APART if not touching else Bond.GLIDING if is_weak else Bond.HIATUS
    for i, sound in enumerate(sounds):
        if word[i] not in VOWEL_LETTERS and sound[-1:] == (FLEETING,):
            syllable = sum(start <= i for start in syllables.starts) - 1
            cuts.setdefault(i if i > syllables.nuclei[syllable] else i + 1, Bond.FLEETING)
    return cuts


def sounds_of(syllables: Syllabification) -> list[Phonemes]:
    """One tuple for each letter. A pair such as "rr" or "nh" sounds on its second letter, where a syllable starts."""
    word = syllables.word
    kept = _kept_from_base(word)
    sounds = [
        _vowel(syllables, i, kept) if letter in VOWEL_LETTERS else _consonant(word, i) for i, letter in enumerate(word)
    ]
    for i, sound in enumerate(sounds):
        if sound and word[i] not in VOWEL_LETTERS and (word[i + 1 : i + 2] or ".") not in VOWEL_LETTERS:
            following = next((later[0] for later in sounds[i + 1 :] if later), "")
            is_affricate = (sound[-1], following) in (("t", "x"), ("d", "j"))
            is_bare = sound[-1] in _STOPS and following[:1] not in (*"aeiou@yw", "l") and following != "r"
            if (is_bare and not is_affricate) or (sound[-1], following) == ("m", "n"):
                sounds[i] = (*sound, FLEETING)
    return sounds


def _kept_from_base(word: str) -> dict[int, str]:
    """The vowels of "forte" and "bola", which stay as they are in "fortemente" and "bolinha"."""
    base, is_whole = base_of(word)
    if not vowel_runs(base):
        return {}
    syllables = syllabified(base)
    kept = {}
    if syllables.stressed is not None and base[syllables.stressed] in "eéêoóô" and not base.endswith("vel"):  # amável
        kept[syllables.stressed] = _vowel(syllables, syllables.stressed, {})[0]
    if is_whole and base[-1] in "eo" and len(syllables.nuclei) > 1:
        kept[len(base) - 1] = {"e": "i", "o": "u"}[base[-1]]
    return kept


def _vowel(syllables: Syllabification, i: int, kept: dict[int, str]) -> Phonemes:
    word = syllables.word
    letter, rest = word[i], word[i + 1 :]
    if i not in syllables.nuclei:
        if letter == "u" and word[i - 1 : i] in ("q", "g") and rest[:1] and rest[0] in _FRONT:
            return ("w",) if by_stem("u", word, i + 1) == "sounded" else ()
        return ("y",) if letter in "eií" else ("w",) if letter in "ouúü" else ()
    sound = _PLAIN[letter]
    if _closes_in_nasal(word, i + 1):
        nasal = _NASAL.get(sound, sound)
        return (nasal, *_GLIDING_ENDINGS.get((nasal, rest), ()))
    if i in kept:
        return (kept[i],)
    if letter == "u" and re.match("muit|mui$", word[max(0, i - 1) :]):
        return ("um",)
    before_nasal = rest[:1] in ("m", "n")
    if i == syllables.stressed:
        if letter == "a" and before_nasal:
            return ("@",)
        if letter in "eo" and not before_nasal and is_open(syllables):
            return (letter * 2,)
    elif letter in "eo" and rest in ("", "s"):
        return ("i",) if letter == "e" else ("u",)
    return (sound,)


def _closes_in_nasal(word: str, i: int) -> bool:
    """Whether the letter at `i` is an m or n that only makes the vowel before it nasal."""
    return word[i : i + 1] in ("m", "n") and (word[i + 1 : i + 2] or ".") not in VOWEL_LETTERS + "hn"


def _consonant(word: str, i: int) -> Phonemes:
    if word[i] in _ALWAYS_THEMSELVES:
        return (word[i],)
    letter, before, after = word[i], word[i - 1 : i] if i else "^", word[i + 1 : i + 2] or "$"
    follows_vowel, has_vowel = before in VOWEL_LETTERS, after in VOWEL_LETTERS
    if (
        letter == after
        or (after == "h" and letter in "clns")
        or (letter in "sx" and re.match("ç|c[eiéêí]", word[i + 1 :]))
    ):
        return ()
    match letter:
        case "h":
            return {"c": ("x",), "s": ("x",), "l": ("lh",), "n": ("nh",)}.get(before, ())
        case "c" | "g":
            return ({"c": "s", "g": "j"}[letter],) if after in _FRONT else ({"c": "k", "g": "g"}[letter],)
        case "ç" | "q":
            return ("s",) if letter == "ç" else ("k",)
        case "l":
            return ("l",) if has_vowel or not follows_vowel else ("w",)
        case "m" | "n":
            return () if follows_vowel and _closes_in_nasal(word, i) else (letter,)
        case "r":
            return ("r2",) if not has_vowel else ("rr",) if before in "^rnlsmz" else ("r",)
        case "s" if has_vowel:
            return ("z",) if follows_vowel or re.search("tr[aâ]n$", word[:i]) else ("s",)
        case "s":
            return ("s",) if i == 0 else ("s2",)
        case "z":
            return ("z",) if has_vowel or i == 0 else ("s2",)
        case "x":
            return _x(word, i, has_vowel)
    return (letter,)


def _x(word: str, i: int, has_vowel: bool) -> Phonemes:
    value = (has_vowel and by_stem("x", word, i)) or x_by_rule(word, i)
    if value == "ks":
        return ("k", "s" if has_vowel else "s2")
    return ("s2",) if value == "s" and not has_vowel else (value,)


def x_by_rule(word: str, i: int) -> str:
    before, after = word[:i], word[i + 1 : i + 2]
    if not before or re.search("(?:n|[aeo]i|ou|^me)$", before):
        return "x"
    if not after:
        return "s" if word == "ex" else "ks"
    if after not in VOWEL_LETTERS:
        return "s"
    if re.fullmatch("(?:in|co|re|pre)?[eê]", before):
        return "z"
    return "ks" if re.search("(?:[sfn]|fl|pl|an|conv)[eé]$|(?:^|[td])[oó]$|flu$|fi$", before) else "x"
