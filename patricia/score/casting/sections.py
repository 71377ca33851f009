"""What a part's name and range say about who sings it."""

import re
from collections.abc import Sequence
from itertools import combinations_with_replacement
from statistics import median

from patricia.io.files import unaccented
from patricia.score.model import PartKind, ScorePart

SECTIONS = ("soprano", "contralto", "tenor", "baixo")
VOICE_PROGRAMS = (52, 53, 54)

_WORDS = {
    "soprano": r"sop(?:r\w*)?|mezzo\w*|cantus|superius|d[ie]scant\w*|tiples?|trebles?|s",
    "contralto": r"(?:contr)?alt(?:os?|us|i)?|contr|(?:contra|counter)tenor\w*|a|c",
    "tenor": r"ten(?:or\w*)?|t",
    "baixo": r"baixos?|bajos?|bass(?:es|o|us|i|e)?|bar[iy]ton\w*|bar|b",
}
_GROUPS = {"sa": "s a", "sc": "s c", "tb": "t b", "satb": "s a t b", "sctb": "s c t b", "sab": "s a b"}
_VOICE = re.compile(
    r"\b(?:vo(?:z|zes|x|ice|ices|cal|cals|cais|ce|ces|ci)|cor[oi]|coral|choir|chorus|cant[oi]|melod\w*|quint(?:o|us)"
    r"|sextus|salmista|solistas?|cantor|povo|assembleia|mulheres|homens|women|men|mujeres|hombres|donne|uomini)\b"
)
_BACKING = re.compile(r"\b(?:bg?vs?|bvox|back(?:ing)?s?|backgrounds?|apoio)(?![a-z])(?! ?(?:track|band))")
_BASS = re.compile(r"(?:baixo|bajo|bass)[\W\d]*")
_IDENTIFIER = re.compile(
    r"p[0-9]+|musicxml part|(?:instrument|inst|midi)[\W_]*[0-9]+|untitled|unnamed|sem (?:nome|titulo)"
)
_INSTRUMENT = re.compile(
    r"piano|pno|org[aã]|teclado|keyb|viol|guit|cello|sax|tromb|tromp|trump|horn|clarin|flaut|flute|recorder|oboe|fagot"
    r"|bassoon|contraba|double bass|el[eé]c?tric|acoustic|acustic|fingered|fretless|harp|cravo|cavaq|acorde|accord"
    r"|string|cordas|drum|bateria|percus|tuba|synth|acomp|continuo|cembal|timpan|corn[eo]|corni"
)
_UNNAMED = re.compile(
    r"(?:unnamed|treble staff|bass staff|part|parte|track|faixa|pista|staff|pauta|channel|canal"
    r"|(?:voz|voice)(?=.)|\W|[0-9]|\b[iv]+\b|\be\b)*"
)
_CLEF = re.compile(r"\b(?:treble|bass) (?:staff|clef)\b")
_BASS_GUITAR_PROGRAMS = range(32, 40)
_MIDDLE_KEYS = (70, 63.5, 58, 51)
_SHARED_SECTION_KEYS = 3
"""A part goes to a section that has one already only if its range suits that by this many keys more."""


def kind_of(name: str, program: int | None, instrument: str = "") -> PartKind:
    """By the name, then by the General MIDI program. Program 0 is what many files say for anything."""
    plain = unaccented(singers_name(name))
    is_bass = "baixo" in sections_in(plain) or "contraba" in plain
    is_singer = bool(sections_in(plain) or _VOICE.search(plain))
    if (program in _BASS_GUITAR_PROGRAMS and (is_bass or not is_singer)) or (is_bass and "tric" in plain):
        return PartKind.BASS_GUITAR
    if _INSTRUMENT.search(plain):
        return PartKind.BASS_GUITAR if is_bass and "guit" in plain else PartKind.INSTRUMENT
    if is_singer or (is_backing(name) and not program) or program in VOICE_PROGRAMS:
        return PartKind.VOICE
    is_instrument = program or (_INSTRUMENT.search(unaccented(instrument)) and program is None)
    return PartKind.INSTRUMENT if is_instrument else PartKind.UNKNOWN


def singers_name(name: str) -> str:
    """The name without the sound that MuseScore puts before it on reading MIDI, as in "Piano, Soprano"."""
    sound, _, own = name.rpartition(", ")
    is_singer = (sections_in(own) or _VOICE.search(unaccented(own))) and not _INSTRUMENT.search(unaccented(own))
    return own if is_singer and _INSTRUMENT.search(unaccented(sound)) else name


def says_nothing_to_a_singer(name: str) -> bool:
    """Whether a name is a number, an initial or an instrument's."""
    plain = unaccented(name)
    is_initial = len(plain.strip(". ")) == 1 and bool(sections_in(name))
    return is_initial or is_identifier(name) or bool(_UNNAMED.fullmatch(plain) or _INSTRUMENT.search(plain))


def is_identifier(name: str) -> bool:
    """Whether a name is one that a program gives to any part, such as "P1"."""
    return bool(_IDENTIFIER.fullmatch(unaccented(name)))


def is_backing(name: str) -> bool:
    """Whether a singer's name says that she sings behind the lead, as "BV 1" does."""
    return bool(_BACKING.search(unaccented(name)))


def may_name_a_bass_guitar(name: str) -> bool:
    return bool(_BASS.fullmatch(unaccented(name)))


def sections_in(name: str) -> list[str]:
    words = [
        word
        for word in re.findall("[a-z]+", _CLEF.sub("", unaccented(name)))
        if word not in ("i", "ii", "e", "y", "and")
    ]
    words = " ".join(_GROUPS.get(word, word) for word in words).split()
    are_initials = all(len(word) == 1 for word in words)
    found = [
        section
        for word in words
        for section, pattern in _WORDS.items()
        if re.fullmatch(pattern, word) and (len(word) > 1 or are_initials)
    ]
    return list(dict.fromkeys(found))


def named_section(name: str) -> str | None:
    sections = sections_in(name)
    return sections[0] if len(sections) == 1 else None


def sections_by_range(keys: Sequence[float], taken: Sequence[str]) -> list[str]:
    """Sections for parts with these middle keys, beside those that are `taken`. Higher parts get higher sections."""
    if len(keys) == 4 and not taken and keys[0] >= keys[1] >= keys[2] >= keys[3] and keys[3] < 57 < keys[1]:
        return list(SECTIONS)
    if len(keys) > 8:
        return [sections_by_range([key], ())[0] for key in keys]
    order = sorted(range(len(keys)), key=lambda i: -keys[i])
    is_for_men = max(keys) < _MIDDLE_KEYS[1] and set(taken) <= set(SECTIONS[2:]) and len(keys) + len(taken) > 1

    def misfit(choice: tuple[int, ...]) -> float:
        distinct = len({*taken, *(SECTIONS[section] for section in choice)})
        away = sum(abs(keys[i] - _MIDDLE_KEYS[section]) for i, section in zip(order, choice, strict=True))
        return away - _SHARED_SECTION_KEYS * distinct

    best = min(combinations_with_replacement(range(2 * is_for_men, len(SECTIONS)), len(keys)), key=misfit)
    return [SECTIONS[best[order.index(i)]] for i in range(len(keys))]


def middle_key(part: ScorePart) -> float:
    return median(note.pitch for note in part.notes)
