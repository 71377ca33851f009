"""What a part's name and range say about who sings it."""

import re
from enum import Enum, auto
from statistics import median

from patricia.io.files import unaccented
from patricia.score.part import Part

SECTIONS = ("soprano", "contralto", "tenor", "baixo")

_WORDS = {
    "soprano": r"sop(?:r\w*)?|mezzo\w*|s",
    "contralto": r"(?:contr)?alt(?:os?|us)?|a|c",
    "tenor": r"ten(?:or\w*)?|t",
    "baixo": r"baixos?|bajos?|bass(?:es|o|us)?|bar[iy]ton\w*|b",
}
_GROUPS = {"sa": "s a", "sc": "s c", "tb": "t b", "satb": "s a t b", "sctb": "s c t b", "sab": "s a b"}
_VOICE = re.compile(
    r"\b(?:vo(?:z|zes|x|ice|ices|cal|cals|cais)|coro|coral|choir|chorus|canto|melod\w*|mulheres|homens|women|men)\b"
)
_INSTRUMENT = re.compile(
    r"piano|pno|org[aã]|teclado|keyb|viol|guit|cello|sax|tromb|tromp|trump|horn|clarin|flaut|flute|recorder|oboe|fagot"
    r"|bassoon|contraba|double bass|el[eé]c?tric|acoustic|acustic|fingered|fretless|harp|cravo|cavaq|acorde|accord"
    r"|string|cordas|drum|bateria|percus|tuba|synth|acomp"
)
_VOICE_PROGRAMS = (52, 53, 54)


class Kind(Enum):
    """Whether a part looks like a singer's or an instrument's."""

    VOICE = auto()
    INSTRUMENT = auto()
    UNKNOWN = auto()


def kind_of(name: str, program: int | None, instrument: str = "") -> Kind:
    """By the name, then by the General MIDI program. Program 0 is what many files say for anything."""
    plain = unaccented(name)
    if _INSTRUMENT.search(plain):
        return Kind.INSTRUMENT
    is_bass_guitar = program in range(32, 40)
    if not is_bass_guitar and (sections_in(name) or _VOICE.search(plain) or program in _VOICE_PROGRAMS):
        return Kind.VOICE
    return (
        Kind.INSTRUMENT if program or (_INSTRUMENT.search(unaccented(instrument)) and program is None) else Kind.UNKNOWN
    )


def sections_in(name: str) -> list[str]:
    words = " ".join(_GROUPS.get(word, word) for word in re.findall("[a-z]+", unaccented(name))).split()
    are_initials = all(len(word) == 1 for word in words)
    found = [
        section
        for word in words
        for section, pattern in _WORDS.items()
        if re.fullmatch(pattern, word) and (len(word) > 1 or are_initials)
    ]
    return list(dict.fromkeys(found))


def names_for(name: str, count: int) -> list[str]:
    """Names for the lines that share a staff."""
    if count == 1:
        return [name]
    sections = sections_in(name)
    if len(sections) == count:
        return [section.capitalize() for section in sections]
    return [f"{name} {number}" for number in range(1, count + 1)]


def named_section(part: Part) -> str | None:
    sections = sections_in(part.name)
    return sections[0] if len(sections) == 1 else None


def section_by_range(part: Part) -> str:
    middle = middle_key(part)
    return "soprano" if middle >= 66.5 else "contralto" if middle >= 61 else "tenor" if middle >= 55 else "baixo"


def middle_key(part: Part) -> float:
    return median(note.pitch for note in part.notes)
