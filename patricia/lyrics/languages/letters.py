"""What the spellings of all our languages have in common."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from difflib import SequenceMatcher
from itertools import accumulate

_VOWEL_RUN = re.compile("[aeiouyáéíóúýàèìòùâêôãõäëïöüæǽœāēīōū]+")


def vowel_runs(text: str) -> int:
    """How many groups of vowel letters a text has."""
    return len(_VOWEL_RUN.findall(text.lower()))


def bare(text: str) -> str:
    """The text in lower case without its accents, letter for letter."""
    return "".join(unicodedata.normalize("NFD", letter)[0].lower()[0] for letter in text)


def in_alphabet(written: str, alphabet: frozenset[str], others: Mapping[str, str]) -> str:
    """A word in lower case, with only these letters. Empty if it has one that cannot be brought to them."""
    word = written.lower()
    if alphabet.issuperset(word):
        return word
    letters = (
        letter if letter in alphabet else others.get(letter) or _plain_letters(letter)
        for letter in word
        if letter != "'" and not unicodedata.combining(letter)
    )
    word = "".join(letters)
    return word if alphabet.issuperset(word) else ""


def _plain_letters(letter: str) -> str:
    """A letter without its accent, or the letters of a ligature."""
    return "".join(part for part in unicodedata.normalize("NFKD", letter) if not unicodedata.combining(part)).lower()


def cuts_between(parts: Sequence[str]) -> set[int]:
    """The places among a word's letters at which one of its parts ends and the next begins."""
    return set(accumulate(map(len, parts[:-1])))


def matching_places(source: str, target: str) -> list[int]:
    """For each place between the letters of one spelling, the same place in another."""
    if len(source) == len(target) and source.lower() == target.lower():
        return list(range(len(source) + 1))
    source, target = (bare(text).replace("y", "i").replace("v", "u") for text in (source, target))
    places = [len(target)] * (len(source) + 1)
    for _, start, end, new_start, new_end in SequenceMatcher(None, source, target, False).get_opcodes():
        for i in range(start, end):
            places[i] = min(new_start + i - start, new_end)
    places[0] = 0
    return places
