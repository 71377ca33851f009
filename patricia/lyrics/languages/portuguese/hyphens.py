"""What a hyphen means: it splits syllables in "co-ra-ção", and joins words in "beija-flor" and "deu-se"."""

import re
from collections.abc import Sequence

from patricia.lyrics.languages.portuguese.shape import vowel_runs

_STARTS_NO_WORD = re.compile("ç|rr|ss|nh|lh(?![eoa]s?$)|.$(?<![oae])")
_ENDS_NO_WORD = re.compile("(?<!^)[bcdfgjnpqtv]$")
_SHORT_WORDS = frozenset("o a e de do da em me te se ao ex pé pó só má sã vê dá dê pô fê há".split())


def words_among(parts: Sequence[str]) -> list[tuple[str, ...]]:
    """The words in a run of hyphenated parts, each as its own parts."""
    lower = [part.lower() for part in parts]
    is_syllabified = all(vowel_runs(part) <= 1 for part in lower)
    words: list[list[str]] = [[parts[0]]]
    for before, after, part in zip(lower, lower[1:], parts[1:], strict=False):
        is_verb_with_se = after == "se" and bool(re.search("(?:[eoi]u|[áéêô]s?|z|^se)$", before))
        if is_syllabified:
            starts_word = is_verb_with_se and before not in ("lou", "pou", "ou")
        else:
            is_fragment = len(before) <= 2 and before not in _SHORT_WORDS
            starts_word = not (is_fragment or _STARTS_NO_WORD.match(after) or _ENDS_NO_WORD.search(before))
        if starts_word or is_echo(words[-1], part):
            words.append([])
        words[-1].append(part)
    return [tuple(word) for word in words]


def is_echo(word: Sequence[str], part: str) -> bool:
    """The repeated last syllable of children's songs: "gato-to". But "ba-na-na" and "co-co" are only words."""
    whole, part = "".join(word).lower(), part.lower()
    repeats = whole.endswith(part) and len(part) > 1 and vowel_runs(part) == 1 and vowel_runs(whole) > 1
    return repeats and (len(word) == 1 or part[-1] in "eou")
