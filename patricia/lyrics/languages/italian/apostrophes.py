"""Accents that are typed as apostrophes, as in "perche'" and "E'"."""

import re

_QUOTED_OR_ACCENTED = re.compile(
    r"(?<![\w'])'(?![lnm]\b)\w(?:[^']|(?<=\w)'(?=\w)){0,200}'(?!\w)|(?<!\w)(?P<word>[^\W\d_]*[aeiou])'(?![\w\[])",
    re.IGNORECASE,
)
_CLOSED_E = re.compile("(?:che|tre)$|^(?:ne|se|de|que|fe|pote|merce)$")
_GRAVE = dict(zip("aeiou", "àèìòù", strict=True))


def with_accents(text: str) -> str:
    """A word that is cut short, as "po'" is, has its stress there too. A closing quotation mark is left alone."""
    return _QUOTED_OR_ACCENTED.sub(lambda match: _accented(match["word"]) if match["word"] else match[0], text)


def _accented(word: str) -> str:
    vowel = "é" if _CLOSED_E.search(word.lower()) else _GRAVE.get(word[-1].lower(), word[-1])
    return word[:-1] + (vowel.upper() if word[-1].isupper() else vowel)
