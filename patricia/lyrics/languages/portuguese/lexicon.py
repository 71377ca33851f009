"""What spelling hides: whether a stressed e or o is open, the value of x, and a u that is sounded."""

import re
from functools import cache
from pathlib import Path

from patricia.lyrics.languages.portuguese.syllables import Syllabification
from patricia.lyrics.languages.vocabulary import ranks

DATA = Path(__file__).with_name("data")

Table = dict[str, str]

_IRREGULAR_PAST = re.compile(
    "(?:.*(?:tiv|fiz|pus|diss)|quis|pud|soub|coub|houv|troux|(?:con|pro|inter|sobre|ad)?vi|d)"
    "e(?:r|ra[sm]?|res|rem|rmos|rdes|sse[sm]?|stes?)"
)
"""These have an open e, as in "fizeste", where a regular verb has a closed one, as in "venceste"."""
_LIKELIER_A_NOUN = re.compile("o$|[dts]or(?:as?|es)$")


def read_tables(path: Path) -> dict[str, Table]:
    """A data file has headings such as `[x: ks]`, each over the entries that have that value."""
    tables: dict[str, Table] = {}
    table: Table = {}
    value = ""
    for line in path.read_text("utf-8").splitlines():
        if line.startswith("["):
            name, _, value = line.strip("[]").partition(": ")
            table = tables.setdefault(name, {})
        elif not line.startswith("#"):
            for entry, _, own_value in (entry.partition("=") for entry in line.split()):
                table[entry] = own_value or value
    return tables


@cache
def _labelled() -> dict[str, Table]:
    return read_tables(DATA / "labelled.txt")


@cache
def tables() -> dict[str, Table]:
    """The derived tables, with the labelled ones over them."""
    derived = read_tables(DATA / "derived.txt")
    return {name: derived.get(name, {}) | _labelled().get(name, {}) for name in derived | _labelled()}


def is_open(syllables: Syllabification) -> bool:
    """Whether a stressed e or o with no accent is open: by the word, by another form of it, or by its rhyme."""
    word, rhyme = syllables.word, syllables.word[syllables.stressed :]
    if not sure_vowel(word) and re.fullmatch("[eo][^aeiou]+as|e[^aeiou]+os", rhyme) and word[:-1] in ranks("pt"):
        word, rhyme = word[:-1], rhyme[:-1]  # a plural is said as its singular is
    value = sure_vowel(word) or _listed(tables()["vowel"], word) or tables()["rhyme"].get(rhyme)
    return value == "open" if value else is_open_by_rule(rhyme)


def sure_vowel(word: str) -> str | None:
    """By the labelled words, or as a form of a known verb."""
    words = _labelled()["vowel"]
    labelled = words.get(word) or _as_a_verb(word, _labelled()["verb"]) or _listed(words, word)
    if labelled or _IRREGULAR_PAST.fullmatch(word):
        return labelled or "open"
    return _as_a_verb_in_er(word) or (None if _LIKELIER_A_NOUN.search(word) else _as_a_verb(word, tables()["verb"]))


def is_a_verb_form(word: str) -> bool:
    """Whether the word can be a form of a verb in -ar that has an open vowel, whatever else it can be."""
    return not word.endswith("m") and _as_a_verb(word, tables()["verb"]) == "open"


def _as_a_verb_in_er(word: str) -> str | None:
    """These have an open vowel in "bebe", and a closed one in "bebo" and "beba"."""
    form = re.fullmatch("(.+?)(e[sm]?|a[sm]?|o)", word)
    past = re.fullmatch("(.{2,}e)r(?:a[sm]?|es|em|mos|des)", word)
    if past and past[1] + "u" in ranks("pt") and past[1] + "r" in ranks("pt") and past[1] + "r" not in tables()["verb"]:
        return "closed"  # "vivera", "viveres"
    stem = form and (form[1] if form[2][0] == "e" else re.sub("ç$", "c", re.sub("j$", "g", form[1])))
    if not form or stem not in tables()["er"] or (form[2][0] != "e" and form[1].endswith("c")):
        return None
    return "open" if form[2][0] == "e" else "closed"


def _as_a_verb(word: str, verbs: Table) -> str | None:
    stem = re.sub("(?:[ae][sm]?|o)$", "", word)
    if stem != word and word[len(stem)] == "e":
        return verbs.get(re.sub("qu$|c$|gu$", lambda end: {"qu": "c", "c": "ç", "gu": "g"}[end[0]], stem))
    return verbs.get(stem) if stem != word else None


def _listed(words: Table, word: str) -> str | None:
    is_inflected = len(word) > 4 and re.search("[aeo]s$|[ae]m$", word)
    return words.get(word) or (words.get(word[:-1]) if is_inflected else None)


def is_open_by_rule(rhyme: str) -> bool:
    """Most words in -a and -e are open, as is any verb in -ar; nouns in -o and words in -er and -or are closed."""
    return not re.match("[eo][iu]|[eo][rz]$|[eo]res$|oa|oo|e[ao]", rhyme) and not re.search("os?$", rhyme)


def by_stem(table: str, word: str, letter: int) -> str | None:
    """The value of the longest entry that starts the word and reaches past one of its letters."""
    entries = tables()[table]
    return next((entries[word[:end]] for end in range(len(word), letter, -1) if word[:end] in entries), None)
