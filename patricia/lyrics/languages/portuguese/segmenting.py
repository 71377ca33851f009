"""Finding the words in a row of syllables that shows no word's end, as LilyPond's MIDI does."""

import math
from collections.abc import Sequence
from functools import cache

from patricia.lyrics.languages.portuguese.lexicon import DATA

_LONGEST_WORD = 7
_UNKNOWN_WORD, _EACH_UNKNOWN_SYLLABLE = 10.0, 5.0


@cache
def _costs() -> dict[str, float]:
    lines = (DATA / "frequent.txt").read_text("utf-8").splitlines()
    words = (word for line in lines if not line.startswith("#") for word in line.split())
    return {word: math.log(10 * rank) for rank, word in enumerate(words, 1)}


def word_starts(syllables: Sequence[str]) -> set[int]:
    """The likeliest division into frequent words. A capital, or punctuation before, always starts one."""
    letters = ["".join(filter(str.isalpha, syllable.lower())) for syllable in syllables]
    has_lower_case = any(syllable != syllable.upper() for syllable in syllables)
    best: list[tuple[float, int]] = [(0.0, 0)]
    for end in range(1, len(syllables) + 1):
        options = []
        for start in range(end - 1, max(-1, end - 1 - _LONGEST_WORD), -1):
            unknown = _UNKNOWN_WORD + _EACH_UNKNOWN_SYLLABLE * (end - start)
            options.append((best[start][0] + _costs().get("".join(letters[start:end]), unknown), start))
            if (has_lower_case and syllables[start][:1].isupper()) or not syllables[start - 1][-1:].isalpha():
                break
        best.append(min(options))
    starts, end = set(), len(syllables)
    while end:
        starts.add(end := best[end][1])
    return starts
