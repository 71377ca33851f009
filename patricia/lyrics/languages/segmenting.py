"""Finding the words in a row of syllables that shows no word's end, as LilyPond's MIDI does."""

import math
from collections.abc import Sequence

from patricia.lyrics.languages.catalogue import LANGUAGES
from patricia.lyrics.languages.vocabulary import ranks

_LONGEST_WORD = 7
_UNKNOWN_WORD, _EACH_UNKNOWN_SYLLABLE = 10.0, 5.0
_SAMPLE = 300
_FOREIGN = 1.1
"""How many times better another language must explain the syllables than Portuguese does."""


def word_starts(syllables: Sequence[str]) -> set[int]:
    """The likeliest division into one language's frequent words. A capital, or punctuation before, starts one."""
    code = min(LANGUAGES, key=lambda code: _divided(syllables[:_SAMPLE], code)[0] * (1 if code == "pt" else _FOREIGN))
    return _divided(syllables, code)[1]


def _divided(syllables: Sequence[str], code: str) -> tuple[float, set[int]]:
    """The cheapest division, and its cost."""
    letters = ["".join(filter(str.isalpha, syllable.lower())) for syllable in syllables]
    has_lower_case, known = any(syllable != syllable.upper() for syllable in syllables), ranks(code)
    best: list[tuple[float, int]] = [(0.0, 0)]
    for end in range(1, len(syllables) + 1):
        options = []
        for start in range(end - 1, max(-1, end - 1 - _LONGEST_WORD), -1):
            rank = known.get("".join(letters[start:end]))
            cost = math.log(10 * rank) if rank else _UNKNOWN_WORD + _EACH_UNKNOWN_SYLLABLE * (end - start)
            options.append((best[start][0] + cost, start))
            if (has_lower_case and syllables[start][:1].isupper()) or not syllables[start - 1][-1:].isalpha():
                break
        best.append(min(options))
    starts, end = set(), len(syllables)
    while end:
        end = best[end][1]
        starts.add(end)
    return best[-1][0], starts
