"""Words that are drawn out on the page, to stand under their chords or to show a long note: "ago----ra"."""

import re
from collections.abc import Sequence
from itertools import pairwise

from patricia.lyrics.languages.base import Language
from patricia.lyrics.languages.letters import bare, vowel_runs

_LETTERS = r"[^\W\d_]+"
_FILLER = r"(?: ?(?:-{2,}|_{2,}|\.{2,}|…+|[–—]+|~{2,}) ?| {2,}| - )"
_DRAWN_OUT = re.compile(rf"(?<![^\W\d_]){_LETTERS}(?:{_FILLER}{_LETTERS})+")
_HYPHENATED = re.compile(rf"{_LETTERS}(?:-{_LETTERS})+")
_RETYPED_HIATUS = re.compile(r"(?<=[^qg][iu])([aeo])(?=-\1[^-]*-)", re.IGNORECASE)
"""In "Cria-a-dor" the a is a syllable of its own, and not a hold."""
_SURELY_HELD = re.compile(r"-[^-]*a-a[mnrsl]?-|([aeiou][mnrsl])-\1-", re.IGNORECASE)
"""What hardly any word has in its middle, so it shows a hold even in a word that we do not know."""
_RHYME = re.compile("[aeiou][^aeiou]?$")
_MOST_PARTS = 6


def unstretched(text: str, language: Language) -> str:
    """Return the text with such words whole."""
    return _DRAWN_OUT.sub(lambda match: _rejoined(re.split(f"({_FILLER})", match[0]), language), text)


def with_repeated_vowels_held(written: str, language: Language, one_a_part: bool) -> str:
    """Write a hold for each vowel that is typed again after a hyphen: "a-mo-or" becomes "a-mor-_".

    With `one_a_part`, the word keeps its number of parts.
    """
    if not _HYPHENATED.fullmatch(written):
        return written
    parts = written.split("-")
    word = without_echoes(parts)
    if language.knows(word) and _RETYPED_HIATUS.search(written):
        return _RETYPED_HIATUS.sub("", written)
    is_a_word = language.knows(word) or _SURELY_HELD.search(written)
    if language.knows("".join(parts)) or not is_a_word or len(word) < 3 or len(parts[-1]) == 1:
        return written
    marked, last_sung = [parts[0]], 0
    for part in parts[1:]:
        repeated = _echo_length(marked[last_sung], part)
        if repeated and vowel_runs(part) == 1:
            marked[last_sung] += part[repeated:]
            marked.append("_")
            continue
        if repeated and not one_a_part:
            marked.append("_")
        marked.append(part[repeated:])
        last_sung = len(marked) - 1
    return "-".join(marked)


def _rejoined(scraps: list[str], language: Language) -> str:
    """`scraps` are letters and fillers in turn. From each start, the longest run that makes a word is joined."""
    parts, fillers = scraps[::2], [*scraps[1::2], ""]
    text, start = "", 0
    while start < len(parts):
        ends = range(min(len(parts), start + _MOST_PARTS), start + 1, -1)
        words = ((end, _as_one_word(parts[start:end], fillers[start : end - 1], language)) for end in ends)
        end, word = next(((end, word) for end, word in words if word), (start + 1, parts[start]))
        filler = fillers[end - 1]
        text, start = text + word + (" " if re.fullmatch(" ?-{2,} ?", filler) and filler != " -- " else filler), end
    return text


def _as_one_word(parts: list[str], fillers: list[str], language: Language) -> str:
    """Dashes and underscores inside a word are the usual way. Dots and spaces need a word that we know."""
    are_tight = all(re.fullmatch("-+|_+|~+", filler) for filler in fillers)
    are_words = all(language.knows(part) and vowel_runs(part) for part in parts)
    if any(part[0].isupper() and not before.isupper() for before, part in pairwise(parts)):
        return ""
    whole, shorter = "".join(parts), without_echoes(parts)
    known = next((word for word in (whole, shorter) if language.knows(word)), "")
    if known:
        is_spaced = any(filler.strip() in ("", "-", "--") and " " in filler for filler in fillers)
        is_paused = any(filler[-1] == " " for filler in fillers)
        is_common = all(language.rank(part) < min(language.rank(known), 2000) for part in parts)
        return "" if are_words and is_common and (is_spaced or is_paused) else known
    is_rare = any(language.rank(part) > 3000 for part in parts)
    return shorter if are_tight and (is_rare or not are_words) else ""


def without_echoes(parts: Sequence[str]) -> str:
    """Join the parts of a word, less whatever one only types again: "bra-an-ca" and "sem-em-pre"."""
    word = parts[0]
    for part in parts[1:]:
        while repeated := _echo_length(word, part):
            part = part[repeated:]
        word += part
    return word


def _echo_length(before: str, part: str) -> int:
    """How many of a part's letters repeat the last vowel before it, with the consonant that closes that vowel."""
    rhyme = _RHYME.search(bare(before[-2:]))
    return len(rhyme[0]) if rhyme and bare(part[:2]).startswith(rhyme[0]) else 0
