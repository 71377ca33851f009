"""Finding the words in a row of syllables that shows no word's end, as LilyPond's MIDI does."""

import math
from collections.abc import Container, Sequence
from functools import lru_cache
from itertools import pairwise

from patricia.lyrics.languages.catalogue import LANGUAGES
from patricia.lyrics.languages.detection import OTHER_NAMES, spelling_chance
from patricia.lyrics.languages.letters import bare
from patricia.lyrics.languages.vocabulary import ranks
from patricia.lyrics.stretching import without_echoes

_LONGEST_WORD, _MOST_LETTERS = 7, 40
_OTHER_FORM = 2.0
"""The extra cost of a listed word's plural or feminine, or of one with a vowel that is typed again."""
_OWN_WORD = 7.0
"""The cost of a word that the song is known to have, which is that of a common one."""
_RARE_RANK = 3000
_MENDED_SHARE = 0.2
_SAMPLE, _LANGUAGE_SAMPLE = 300, 80
_FOREIGN = 1.1
"""How many times better another language must explain the syllables than Portuguese does."""


def word_starts(syllables: Sequence[str], own_words: Container[str] = ()) -> set[int]:
    """The likeliest division into one language's words. A capital, or punctuation before, starts one.

    `own_words` are known from elsewhere in the song, in lower case and without accents.
    """
    return _divided(syllables, _language_of(syllables), own_words)[1]


def are_parts_of_words(syllables: Sequence[str]) -> bool:
    """Whether many of these are no words as they stand, and make words with their neighbours."""
    sample = syllables[:_SAMPLE]
    letters = list(map(letters_in, sample))
    if sum(_is_rare(each, "pt") for each in letters) < 2:  # a quick way out, which loads no other language
        return False
    code = _language_of(sample)
    words = (letters[start:end] for start, end in pairwise([*sorted(_divided(sample, code)[1]), len(sample)]))
    joined = (parts for parts in words if len(parts) > 1 and "".join(parts) in ranks(code))
    mended = [parts for parts in joined if any(_is_rare(part, code) for part in parts)]
    return len(mended) > 1 and sum(map(len, mended)) >= _MENDED_SHARE * len(sample)


def letters_in(syllable: str) -> str:
    return "".join(filter(str.isalpha, syllable.lower()))


def _is_rare(word: str, code: str) -> bool:
    return ranks(code).get(word, math.inf) > _RARE_RANK


def _language_of(syllables: Sequence[str]) -> str:
    sample, codes = syllables[:_LANGUAGE_SAMPLE], [*LANGUAGES, *OTHER_NAMES]
    return min(codes, key=lambda code: _divided(sample, code)[0] * (1 if code == "pt" else _FOREIGN))


@lru_cache(maxsize=16384)
def _cost(parts: tuple[str, ...], code: str) -> float:
    """The logarithm of how seldom these make a word: by its rank, or else by its runs of letters."""
    word, known = "".join(parts), ranks(code)
    if word in known:
        return math.log(10 * known[word])
    costs = [-math.log(spelling_chance(code, word[:_MOST_LETTERS])) * max(1, len(word) / _MOST_LETTERS)]
    if len(parts) > 2:
        # "a mo or" is "amor", but "dor me em" is not "dormem".
        held = without_echoes(parts) if _is_rare(parts[-1], code) else without_echoes(parts[:-1]) + parts[-1]
        singular = held.removesuffix("s")
        forms = (held, singular, singular[:-1] + "o" if singular.endswith("a") else "")
        costs += [math.log(10 * known[form]) + _OTHER_FORM for form in forms if form in known and len(form) > 3]
    return min(costs)


def _divided(syllables: Sequence[str], code: str, own_words: Container[str] = ()) -> tuple[float, set[int]]:
    """The cheapest division, and its cost."""
    letters = tuple(map(letters_in, syllables))
    has_lower_case = any(syllable != syllable.upper() for syllable in syllables)
    best: list[tuple[float, int]] = [(0.0, 0)]
    for end in range(1, len(syllables) + 1):
        options = []
        for start in range(end - 1, max(-1, end - 1 - _LONGEST_WORD), -1):
            cost = _cost(letters[start:end], code)
            if own_words and bare("".join(letters[start:end])) in own_words:
                cost = min(cost, _OWN_WORD)
            options.append((best[start][0] + cost, start))
            if (has_lower_case and syllables[start][:1].isupper()) or not syllables[start - 1][-1:].isalpha():
                break
        best.append(min(options))
    starts, end = set(), len(syllables)
    while end:
        end = best[end][1]
        starts.add(end)
    return best[-1][0], starts
