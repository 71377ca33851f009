"""Labels that name a section of a song or who sings it, and are not sung themselves."""

import re

_SECTION = (
    r"(?:(?:pr[eé][- ]?)?refr[aã]o|coro|estribilho|ponte|intro(?:dução)?|solo|final|fim|coda|verso|estrofe|parte"
    r"|ant[ií]fona|refr?\.?|refrain|ritornello|instrumental|chorus|verse|bridge)(?: *[0-9]+| [IVX]+\b)?"
)
ROLE = (
    r"tod[oa]s|tutti|solistas?|salmista|cantor|povo|assembl[eé]ia|celebrante|padre|presidente|dirigente|coral|duo|dueto"
    r"|homens|mulheres|crianças|un[ií]ssono|unis\.?|sopranos?|(?:contr)?altos?|tenor(?:es)?|baixos?|all|men|women"
)
_LABEL = rf"(?:{_SECTION}|{ROLE})"
_IN_BRACKETS = rf"(?i:[(\[]{_LABEL}[)\]]:?)"
_WITH_A_COLON = rf"(?=[A-Z])(?i:(?!fim){_LABEL}) ?:"
_INITIAL = r"[℟℣]\.?|[RV]/\.?|(?:Refr?|Ant|[RVSCTB])[.:](?=\s*\w)"
_BEFORE_A_SYLLABLE = re.compile(rf"^\s*(?:(?:{_IN_BRACKETS}|{_WITH_A_COLON}|{_INITIAL})[\s‿_]*)+")
_NO_WORDS = re.compile(
    r"\W*(?:[0-9]{1,2}\W*)?(?:(?:solo )?instrumental(?: solo| break)?|interl[uú]d(?:io|e)|(?<=[(\[])scat)\W*",
    re.IGNORECASE,
)


def calls_for_no_words(syllable: str) -> bool:
    """Whether the whole text under a note is a direction such as "(Instrumental)" or "1. Instrumental"."""
    return bool(_NO_WORDS.fullmatch(syllable))


def without_labels(syllable: str) -> str:
    """The text under a note, less any "Refrão:", "(Todos)" or "R." that was typed in with it."""
    return _BEFORE_A_SYLLABLE.sub("", syllable)
