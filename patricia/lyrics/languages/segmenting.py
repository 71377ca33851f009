"""Finding the words in a row of syllables that shows no word's end, as LilyPond's MIDI does."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

from patricia.lyrics.languages.catalogue import LANGUAGES
from patricia.lyrics.languages.vocabulary import ranks
from patricia.lyrics.stretching import without_echoes

_LONGEST_WORD = 7
_UNKNOWN_WORD, _EACH_UNKNOWN_SYLLABLE = 9.0, 8.0
"""A syllable of an unknown word costs about as much as a common word does, so that known words are not run together."""
_OTHER_FORM = 2.0
"""For a listed word's plural or feminine, or for one with a vowel that is typed again."""
_RARE_RANK = 3000
_MENDED_SHARE = 0.2
_SAMPLE = 300
_FOREIGN = 1.1
"""How many times better another language must explain the syllables than Portuguese does."""


def word_starts(syllables: Sequence[str]) -> set[int]:
    """The likeliest division into one language's frequent words. A capital, or punctuation before, starts one."""
    return _divided(syllables, _language_of(syllables))[1]


def are_parts_of_words(syllables: Sequence[str]) -> bool:
    """Whether many of these are no words as they stand, and make words with their neighbours."""
    sample, code = syllables[:_SAMPLE], _language_of(syllables)
    letters, known = list(map(_letters, sample)), ranks(code)
    words = (letters[start:end] for start, end in pairwise([*sorted(_divided(sample, code)[1]), len(sample)]))
    joined = (parts for parts in words if len(parts) > 1 and "".join(parts) in known)
    mended = [parts for parts in joined if any(known.get(part, math.inf) > _RARE_RANK for part in parts)]
    return len(mended) > 1 and sum(map(len, mended)) >= _MENDED_SHARE * len(sample)


def _language_of(syllables: Sequence[str]) -> str:
    return min(LANGUAGES, key=lambda code: _divided(syllables[:_SAMPLE], code)[0] * (1 if code == "pt" else _FOREIGN))


def _letters(syllable: str) -> str:
    return "".join(filter(str.isalpha, syllable.lower()))


def _cost(parts: Sequence[str], known: Mapping[str, int]) -> float:
    word = "".join(parts)
    if word in known:
        return math.log(10 * known[word])
    costs = [_UNKNOWN_WORD + _EACH_UNKNOWN_SYLLABLE * len(parts)]
    if len(parts) > 2:
        is_last_a_word = known.get(parts[-1], math.inf) < _RARE_RANK  # "dor me em" is not "dormem"
        held = without_echoes(parts[:-1]) + parts[-1] if is_last_a_word else without_echoes(parts)
        singular = held.removesuffix("s")
        forms = (held, singular, singular[:-1] + "o" if singular.endswith("a") else "")
        costs += [math.log(10 * known[form]) + _OTHER_FORM for form in forms if form in known and len(form) > 3]
    return min(costs)


def _divided(syllables: Sequence[str], code: str) -> tuple[float, set[int]]:
    """The cheapest division, and its cost."""
    letters = list(map(_letters, syllables))
    has_lower_case, known = any(syllable != syllable.upper() for syllable in syllables), ranks(code)
    best: list[tuple[float, int]] = [(0.0, 0)]
    for end in range(1, len(syllables) + 1):
        options = []
        for start in range(end - 1, max(-1, end - 1 - _LONGEST_WORD), -1):
            options.append((best[start][0] + _cost(letters[start:end], known), start))
            if (has_lower_case and syllables[start][:1].isupper()) or not syllables[start - 1][-1:].isalpha():
                break
        best.append(min(options))
    starts, end = set(), len(syllables)
    while end:
        end = best[end][1]
        starts.add(end)
    return best[-1][0], starts
