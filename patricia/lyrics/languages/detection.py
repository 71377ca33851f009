"""Detecting a text's language, line by line.

A word is like a language by its frequency there, or else by how usual its runs of letters are. The lines take the
languages that explain their words best with the fewest changes.
"""

import math
import re
from collections import Counter
from collections.abc import Container, Sequence
from functools import cache, lru_cache
from itertools import groupby

from patricia.lyrics.languages.portuguese.modern import modernised
from patricia.lyrics.languages.vocabulary import listed_words, ranks, unmarked
from patricia.translation import tr_later

UNKNOWN = "?"
OTHER_NAMES = {"en": tr_later("English"), "fr": tr_later("French"), "de": tr_later("German")}
"""Languages that are known only well enough to name them in a warning."""
_CODES = ("pt", "la", "es", "it", *OTHER_NAMES, UNKNOWN)

Costs = tuple[float, ...]
"""One for each of `_CODES`: the negative logarithm of a probability."""

_FOREIGN, _CHANGE_BETWEEN_STANZAS, _CHANGE_IN_A_STANZA, _EACH_FOREIGN_LINE = 5.0, 6.0, 8.0, 1.0
_LEAST_WORDS = {UNKNOWN: 8} | dict.fromkeys(OTHER_NAMES, 3)
_MOST_WORDS_A_LINE = 40
_CLEAR_LEAD = 5.0
_MOST_AGAINST = 11.0
"""One word tells no more than this against a language, since any language borrows."""
_MOST_AGAINST_A_SISTER, _SISTERS, _DISTINCTIVE_RANK = 2.9, ("la", "es", "it"), 2000
"""A rare word of these languages may as well be a rare word of Portuguese."""
_OLD_SPELLING, _EACH_UNKNOWN_LETTER = 3.0, 3.0
_LEARNED_WORDS = 3000
_UNLISTED_SHARE = {"pt": 0.12, "la": 0.5, "es": 0.08, "it": 0.08, "en": 0.08, "fr": 0.15, "de": 0.15}
_LATIN_RARITY = 3
"""Its list is short, so a rank there stands for a rarer word."""
_BORROWED = re.compile(r"[kwy]|([^rsaeo])\1|[^lnc]h|[bcdfgptv]$")
_SURELY_NOT_PORTUGUESE = re.compile(r"[ñèìòùæœ]|zz|gli|cch|ibus$|[ao]rum$|nt$|ión$")
_WORD = re.compile(r"[^\W\d_]+")
_WITH_A_PRONOUN = re.compile(r"(?<![\w-])(\w{3,})-([mts]e|[nv]os|lhes?|[oa]s?)(?![\w-])")
_ALLELUIA = re.compile(r"\bh?al? ?le ?l[uú] ?[ijy] ?ah?\b")
"""It belongs to every language, even where a score leaves its syllables unjoined."""
_IN_ANY_LANGUAGE = re.compile(
    r"(?!é$)h*[aeiouáéêóô]+h*|h*u*m+|(?:t?[lnrpbd]|tch)[aáãeêiouô][mi]?|(?:la|lá|ra|rá|na|ná|ia|iá|le|lê|ri)+"
    r"|am[eé][mn]|h?osann?a|mar[ií]a|jes[uú]s|ave|yeah|.*(.)\1\1.*"
)
"""Vocables, drawn-out words, and the words that every church shares."""


def languages_of(lines: Sequence[str], stanza_starts: Container[int] = (), usual: str = "pt") -> list[str]:
    """Return each line's language: one of ours, one of `OTHER_NAMES`, or `UNKNOWN`. `usual` wins any doubt."""
    words = [_distinctive_words(line) for line in lines]
    if not any(words) or (usual == "pt" and all(map(_is_plainly_portuguese, words))):
        return [usual] * len(lines)
    best = [0.0 if code == usual else _FOREIGN for code in _CODES]
    origins = []
    for i, line in enumerate(words):
        cheapest = best.index(min(best))
        changing = best[cheapest] + (_CHANGE_BETWEEN_STANZAS if i in stanza_starts else _CHANGE_IN_A_STANZA)
        origins.append([own if cost <= changing else cheapest for own, cost in enumerate(best)])
        best = [min(cost, changing) + more for cost, more in zip(best, _line_costs(line, usual), strict=True)]
    path = [best.index(min(best))]
    for origin in reversed(origins[1:]):
        path.append(origin[path[-1]])
    codes: list[str] = []
    for index, run in groupby(zip(reversed(path), words, strict=True), lambda pair: pair[0]):
        own = [line for _, line in run]
        is_enough = len(set().union(*own)) >= _LEAST_WORDS.get(_CODES[index], 0)
        codes += [_CODES[index] if is_enough else usual] * len(own)
    return codes


def main_language(text: str) -> str:
    """The code of the language that most of a text is in."""
    words = text.split()[:400]
    codes = languages_of([" ".join(words[i : i + 8]) for i in range(0, len(words), 8)] or [""])
    return Counter(codes).most_common(1)[0][0]


def are_in_different_languages(one: str, other: str) -> bool:
    """Whether each text is clearly more like its own language than like the other's."""
    first, second = (_line_costs(_distinctive_words(text), "pt") for text in (one, other))
    own, others = (costs.index(min(costs[:-1])) for costs in (first, second))
    return min(first[others] - first[own], second[own] - second[others]) >= _CLEAR_LEAD


def _distinctive_words(line: str) -> frozenset[str]:
    text = re.sub(r"\[[^\]]*\]", "", line[:1000].lower().replace("æ", "ae").replace("œ", "oe"))
    text = _WITH_A_PRONOUN.sub(lambda pair: " ".join(pair.groups()) if pair[1] in ranks("pt") else pair[0], text)
    text = re.sub(r"(?<=\w)(?:-[-_ ]*| - |__+)(?=\w)", "", text)
    words = _WORD.findall(_ALLELUIA.sub("", text))[:_MOST_WORDS_A_LINE]
    return frozenset(word for word in words if len(word) < 25 and not _IN_ANY_LANGUAGE.fullmatch(word))


def _is_plainly_portuguese(words: frozenset[str]) -> bool:
    """A quick way out for most lines, so that the other languages need not be loaded."""
    return not words or any(word in ranks("pt") and re.search("[ãõç]", word) for word in words)


def _line_costs(words: frozenset[str], usual: str) -> Costs:
    prior = [_EACH_FOREIGN_LINE if words and code != usual else 0.0 for code in _CODES]
    return tuple(map(sum, zip(prior, *map(_word_costs, words), strict=True)))


@lru_cache(maxsize=16384)
def _word_costs(word: str) -> Costs:
    """How much less likely a word is in each language than in its likeliest."""
    if re.search("[ãõ]|ç[aáou]|[âêô].*[aeo]s?$", word):
        return (0.0, *[_MOST_AGAINST] * (len(_CODES) - 1))
    costs = {code: _cost_in(code, word) for code in _CODES[:-1]} | {UNKNOWN: _EACH_UNKNOWN_LETTER * (len(word) + 1)}
    if word in ranks("pt") and _BORROWED.search(word):  # "reggae"
        costs["en"] = min(costs["en"], costs["pt"])
    modern = modernised(word)
    if modern != word and modern in ranks("pt"):
        costs["pt"] = min(costs["pt"], _cost_in("pt", modern) + _OLD_SPELLING)
    best = min(costs, key=costs.__getitem__)
    is_distinctive = ranks(best).get(word, math.inf) < _DISTINCTIVE_RANK if best in _SISTERS else True
    is_distinctive = is_distinctive and (best != "la" or word.isascii())  # "hóstia"
    if not is_distinctive and not _SURELY_NOT_PORTUGUESE.search(word):
        costs["pt"] = min(costs["pt"], costs[best] + _MOST_AGAINST_A_SISTER)
    return tuple(min(cost - costs[best], _MOST_AGAINST) for cost in costs.values())


def _cost_in(code: str, word: str) -> float:
    rank = ranks(code).get(word)
    return -math.log(
        spelling_chance(code, word) + (0.1 / (rank * (_LATIN_RARITY if code == "la" else 1) + 2) if rank else 0)
    )


def spelling_chance(code: str, word: str) -> float:
    """The probability of the word among a language's unlisted words, judged by its runs of letters."""
    triples, pairs, letters, total = _letter_counts(code)
    text, chance = f"  {unmarked(word) if code == 'la' else word} ", _UNLISTED_SHARE[code]
    for i in range(2, len(text)):
        alone = (letters[text[i]] + 0.05) / total
        after_one = (pairs[text[i - 1 : i + 1]] + 5 * alone) / (letters[text[i - 1]] + 5)
        chance *= (triples[text[i - 2 : i + 1]] + 5 * after_one) / (pairs[text[i - 2 : i]] + 5)
    return chance


@cache
def _letter_counts(code: str) -> tuple[Counter[str], Counter[str], Counter[str], int]:
    text = f"  {'  '.join(listed_words(code)[:_LEARNED_WORDS])}  "
    text = unmarked(text) if code == "la" else text
    triples = Counter(map("".join, zip(text, text[1:], text[2:], strict=False)))
    pairs, letters = Counter[str](), Counter[str]()
    for triple, count in triples.items():
        pairs[triple[:2]] += count
        letters[triple[0]] += count
    return triples, pairs, letters, len(text)
