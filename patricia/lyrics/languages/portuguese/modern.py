"""Older, foreign and shortened spellings, rewritten as the rules expect them."""

import re
import unicodedata
from difflib import SequenceMatcher

from patricia.lyrics.languages.portuguese.lexicon import tables
from patricia.lyrics.languages.portuguese.shape import VOWEL_LETTERS

_KNOWN = frozenset("abcdefghijklmnopqrstuvwxyzç" + VOWEL_LETTERS)
_ODD_LETTERS = {"è": "é", "ò": "ó", "ñ": "nh", "ß": "ss", "æ": "e", "œ": "e", "ø": "o", "ï": "í"}

_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"(.)\1{2,}", r"\1"),  # "aaah"
        ("ph", "f"),
        ("(?<=[tr])h", ""),
        ("ch(?=[rlnt])", "c"),
        ("c?k(?=[eiéêíy])", "qu"),
        ("c?k|cq(?!u)", "c"),
        ("cq", "q"),
        ("y", "i"),
        ("^w(?=[aeáé].*[lgrn])", "v"),  # Walter and Wagner, but not "watt"
        ("w", "u"),
        (r"([bdfglmnptvz])\1", r"\1"),
        ("cc(?![eiéêí])", "c"),
        ("(?<=n)c(?=[tç])|(?<=m)p(?=[tç])", ""),  # sancto, redempção
        ("m(?=[tç])", "n"),
        ("(?<=[aeou])h(?=[iu](?:s?$|[dlmnrzv]|a))", "\0"),  # sahir, ahi: the h stood for an accent
        ("\0i", "í"),
        ("\0u", "ú"),
        ("(?<![aeiouã])ae(?=s?$)", "ai"),  # pae, taes
        ("é(?=as?$)", "éi"),  # idéa
        ("éo(?=s?$)", "éu"),
        ("óe(?=s?$)", "ói"),
    )
]
_MAY_BE_OLD = re.compile(r"([^rs])\1|rrr|sss|[^ln]h|[kwy]|[cpm][tçq]|ae|é[ao]|óe")


def modernised(written: str) -> str:
    """Lower case, with only letters that Portuguese has. Empty if the word has others that cannot be read."""
    word = written.lower()
    if not _KNOWN.issuperset(word):
        word = "".join(_letter(letter) for letter in word if letter != "'")
    if "?" in word:
        return ""
    if word in tables()["spelling"]:
        return tables()["spelling"][word]
    for pattern, replacement in _REWRITES if _MAY_BE_OLD.search(word) else ():
        word = pattern.sub(replacement, word)
    return tables()["spelling"].get(word, word)


def matching_places(source: str, target: str) -> list[int]:
    """For each place between the letters of one spelling, the same place in another."""
    if len(source) == len(target) and source.lower() == target.lower():
        return list(range(len(source) + 1))
    source, target = _bare(source), _bare(target)
    places = [len(target)] * (len(source) + 1)
    for _, start, end, new_start, new_end in SequenceMatcher(None, source, target, False).get_opcodes():
        for i in range(start, end):
            places[i] = min(new_start + i - start, new_end)
    places[0] = 0
    return places


def _letter(letter: str) -> str:
    if letter in _KNOWN or letter in _ODD_LETTERS:
        return _ODD_LETTERS.get(letter, letter)
    base = unicodedata.normalize("NFKD", letter)[0].lower()
    return base if base in _KNOWN else "" if unicodedata.combining(letter) else "?"


def _bare(text: str) -> str:
    return "".join(unicodedata.normalize("NFD", letter)[0].lower()[0] for letter in text).replace("y", "i")
