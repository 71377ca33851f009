"""Church Latin, as it is sung in Rome: the sound of each letter, and the stress."""

import re
from collections.abc import Sequence
from functools import cache

from patricia.lyrics.languages.base import Language, Pronunciation, Word
from patricia.lyrics.languages.letters import in_alphabet
from patricia.lyrics.languages.syllabifying import nuclei_of, pronunciation_of, r_sound
from patricia.lyrics.languages.vocabulary import listed_words, unmarked
from patricia.lyrics.phonemes import Phonemes
from patricia.lyrics.pieces import Bond
from patricia.translation import tr_later

_ALPHABET = frozenset("abcdefghijklmnopqrstuvwxyzáéíóúýë")
_LIGATURES = {"æ": "ae", "ǽ": "aé", "œ": "oe"}
_VOWEL = "[aeiouyë]"
_FRONT = re.compile("[eiyë]|[ao]e")
_TWO_VOWELS = re.compile("^(isra|micha|rapha|isma|na?thana|a(?=er)|po(?=e[tms])|no(?=e$)|co(?=e[rg])|jo|io)e")
_CONSONANT_I = re.compile(f"(?:^|{_VOWEL}(?<!qu)(?<!gu)(?<!i)|^(?:ad|con|in|sub|ob)(?=i[ua][^mnt]|iun[cg]))[iy][aeouë]")
_BEFORE_CONSONANT_U = re.compile(
    "^$|[aeiouyæǽœ]$|^(?:ad|circum|con|in|ob|per|sub)$|(?:s[ao]l|pul|[fn]er|cur)$|^(?:ob|con|re|pr[ae]+)?ser$"
)
"""Nothing, a vowel, a prefix, or a stem in lv or rv. After any other l or r it is mostly a vowel, as in "meruit"."""
_STEM_WITH_V = re.compile("(?:par|sil|cal|cer|^al|^ar)u(?!i$|it|is[st]|er|imus)")
"""Stems that have a v, except in the perfect of a verb: "paruus", but "apparuit"."""
_DIPHTHONG = re.compile("au|ay|^(?:h|c|s|n)?eu(?=$|ge|ch)|^eu(?=v)|^hei$")
_THEMSELVES = {letter: (letter,) for letter in "bdfklmv"} | {"j": ("y",), "q": ("k",), "w": ("v",), "z": ("d", "z")}

_MARKED = "áéíóúý"
_LITTLE_WORDS = frozenset("a ab ac ad at cum de e et ex in ne nec per pro sed si sub ut".split())
_LIGHT_PENULT = re.compile(r"[iy](?!v|n[aou])|ul|ol|e[rl](?!unt|[ae][mn]?t?ur)|or(?:a|ibus)$|[aeiou](?:ph|ch|th)")
"""From the last vowel but one: the endings in which it is mostly short."""


def read(written: str) -> Pronunciation | None:
    marked = with_marks(in_alphabet(_with_v(written.lower()), _ALPHABET, _LIGATURES))
    # The rules see no stress marks, and a diaeresis wherever ae or oe is two vowels.
    word = _TWO_VOWELS.sub(r"\1ë", "".join(letter if letter == "ë" else unmarked(letter) for letter in marked))
    glides = {match.end() - 1 for match in _DIPHTHONG.finditer(word)}
    glides |= {match.end() - 2 for match in _CONSONANT_I.finditer(word)}
    glides |= {match.end() - 1 for match in re.finditer(f"(?:q|ng)u(?={_VOWEL})", word)}
    sounds = [
        (("w",) if letter == "u" else ("y",)) if i in glides else _sound(word[:i], letter, word[i + 1 :])
        for i, letter in enumerate(word)
    ]
    return pronunciation_of(word, sounds, stressed_among(nuclei_of(sounds), word, marked), s_leads=True)


def _with_v(word: str) -> str:
    """The word with a v wherever the old spelling has u for that consonant: "uiuit" is "vivit". An ü stays a vowel."""
    plain = unmarked(word)
    if plain == "euouae":  # the vowels of "saeculorum amen"
        return word
    in_stems = {match.end() - 1 for match in _STEM_WITH_V.finditer(plain)}
    # Of two between vowels or before one, the second is the consonant: "euuangelia", "iuuenis".
    for match in re.finditer("u(?=[aeiouyæǽœ])(?!u[aeioæǽœ])", plain):
        at = match.start()
        before = unmarked(word[:at])
        if word[at] == "u" and not before.endswith("qu") and (at in in_stems or _BEFORE_CONSONANT_U.search(before)):
            word = f"{word[:at]}v{word[at + 1 :]}"
    return word


def _joined(parts: Word) -> str:
    """A u that is a syllable by itself is no consonant."""
    return "".join("ü" if part.lower() == "u" else part for part in parts)


def _sound(before: str, letter: str, after: str) -> Phonemes:
    if letter in "aeiouyë":
        return () if letter in "ao" and after[:1] == "e" else ({"y": "i", "ë": "e"}.get(letter, letter),)
    is_soft, before_soft_c = bool(_FRONT.match(after)), after[:1] == "c" and bool(_FRONT.match(after[1:]))
    match letter:
        case "c" if is_soft:
            return ("x",) if before[-1:] == "s" else ("t", "x")
        case "c":
            return ("t",) if before_soft_c else ("k",)
        case "g" if after[:1] == "n":
            return ()
        case "g":
            return ("d", "j") if is_soft else ("d",) if after[:1] == "g" and _FRONT.match(after[1:]) else ("g",)
        case "h":
            return ("k",) if before in ("mi", "ni", "anni") and after[:1] == "i" else ()
        case "n":
            return ("nh",) if before[-1:] == "g" else ("n",)
        case "p":
            return ("f",) if after[:1] == "h" else ("p",)
        case "r":
            return r_sound(after.removeprefix("h"))
        case "s" if before_soft_c or before[-1:] == "x":
            return ()
        case "s":
            return ("z",) if re.search(f"{_VOWEL}$", before) and re.match(_VOWEL, after) else ("s",)
        case "t":
            is_sibilant = before and before[-1] not in "stx" and re.match(f"i{_VOWEL}", after)
            return ("t", "s") if is_sibilant else ("t",)
        case "x":
            return ("k",) if before_soft_c else ("k", "s")
    return _THEMSELVES[letter]


@cache
def _known() -> dict[str, str]:
    return {unmarked(word).replace("j", "i"): word for word in listed_words("la")}


def with_marks(word: str) -> str:
    """The word with the stress mark that chant books give it, if it is a known one and has none."""
    known = _known().get(unmarked(word).replace("j", "i"))
    return known if known and not set(word) & set(_MARKED) else word


def stressed_among(nuclei: Sequence[int], word: str, marked: str) -> int | None:
    """The stressed vowel: the last but one, or the one before if that is short, which spelling only hints at."""
    if not nuclei or word in _LITTLE_WORDS:
        return None
    marks = [i for i, letter in enumerate(marked) if letter in _MARKED]
    if marks:
        return next((i for i in nuclei if i >= marks[0]), nuclei[-1])
    if len(nuclei) < 3:
        return nuclei[0]
    penult, between = nuclei[-2], word[nuclei[-2] + 1 : nuclei[-1]]
    is_open = re.fullmatch("(?:[pbtdcgf]h?[rl]?|qu|[hlmnrsv])?[ao]?", between)
    is_diphthong = word[penult - 1 : penult + 1] in ("ae", "oe")
    is_light = is_open and not is_diphthong and (between in ("", "a", "o") or _LIGHT_PENULT.match(word[penult:]))
    return nuclei[-3] if is_light else penult


LATIN = Language(code="la", name=tr_later("Church Latin"), read=read, joined=_joined, between_words=Bond.DISTINCT)
