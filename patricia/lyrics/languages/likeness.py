"""How like each language a word is: by its frequency there, or else by how usual its runs of letters are."""

import math
import re
from collections import Counter
from functools import cache, lru_cache

from patricia.lyrics.languages.portuguese.modern import modernised
from patricia.lyrics.languages.vocabulary import listed_words, ranks, unmarked
from patricia.translation import tr_later

UNKNOWN = "?"
OTHER_NAMES = {"en": tr_later("English"), "fr": tr_later("French"), "de": tr_later("German")}
"""Languages that are known only well enough to name them in a warning."""
CODES = ("pt", "la", "es", "it", *OTHER_NAMES, UNKNOWN)

Costs = tuple[float, ...]
"""One for each of `CODES`: the negative logarithm of a probability."""

_MOST_AGAINST = 11.0
"""One word tells no more than this against a language, since any language borrows."""
_MOST_AGAINST_A_SISTER, _SISTERS, _TELLING_RANK = 2.9, ("la", "es", "it"), 2000
"""A rare word of these languages may as well be a rare word of Portuguese."""
_OLD_SPELLING, _EACH_UNKNOWN_LETTER = 3.0, 3.0
_LEARNED_WORDS = 3000
_UNLISTED_SHARE = {"pt": 0.12, "la": 0.5, "es": 0.08, "it": 0.08, "en": 0.08, "fr": 0.15, "de": 0.15}
_LATIN_RARITY = 3
"""Its list is short, so a rank there stands for a rarer word."""
_BORROWED = re.compile(r"[kwy]|([^rsaeo])\1|[^lnc]h|[bcdfgptv]$")
_SURELY_NOT_PORTUGUESE = re.compile(r"[ñèìòùæœ]|zz|gli|cch|ibus$|[ao]rum$|nt$|ión$")


@lru_cache(maxsize=16384)
def word_costs(word: str) -> Costs:
    """Against each language, beside the likeliest."""
    if re.search("[ãõ]|ç[aáou]|[âêô].*[aeo]s?$", word):
        return (0.0, *[_MOST_AGAINST] * (len(CODES) - 1))
    costs = {code: _cost_in(code, word) for code in CODES[:-1]} | {UNKNOWN: _EACH_UNKNOWN_LETTER * (len(word) + 1)}
    if word in ranks("pt") and _BORROWED.search(word):  # "reggae"
        costs["en"] = min(costs["en"], costs["pt"])
    if (modern := modernised(word)) != word and modern in ranks("pt"):
        costs["pt"] = min(costs["pt"], _cost_in("pt", modern) + _OLD_SPELLING)
    best = min(costs, key=costs.__getitem__)
    is_telling = ranks(best).get(word, math.inf) < _TELLING_RANK if best in _SISTERS else True
    is_telling = is_telling and (best != "la" or word.isascii())  # "hóstia"
    if not is_telling and not _SURELY_NOT_PORTUGUESE.search(word):
        costs["pt"] = min(costs["pt"], costs[best] + _MOST_AGAINST_A_SISTER)
    return tuple(min(cost - costs[best], _MOST_AGAINST) for cost in costs.values())


def _cost_in(code: str, word: str) -> float:
    rank = ranks(code).get(word)
    return -math.log(
        _spelling_chance(code, word) + (0.1 / (rank * (_LATIN_RARITY if code == "la" else 1) + 2) if rank else 0)
    )


def _spelling_chance(code: str, word: str) -> float:
    """That of meeting the word as an unlisted one, by its runs of letters."""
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
