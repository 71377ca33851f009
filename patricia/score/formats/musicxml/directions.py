"""What a direction says, in numbers, signs or words, of tempo, loudness and swing, and of when a part sings."""

import re
from dataclasses import dataclass, replace
from enum import Enum, auto
from xml.etree.ElementTree import Element

from patricia.io.files import unaccented
from patricia.score.formats.musicxml.measures import number_in
from patricia.score.formats.musicxml.occasions import Occasion, occasions_in, stated_occasion
from patricia.score.model import Swing

_SLOWEST, _FASTEST = 10, 2000
"""Quarter notes a minute. A number beyond these is a slip, and no tempo."""
_NOTE_BEATS = {"long": 16, "breve": 8, "whole": 4, "half": 2, "quarter": 1, "eighth": 0.5, "16th": 0.25, "32nd": 0.125}
_NOTE_GLYPHS = {
    "♩": 1,
    "q": 1,
    "\ueca5": 1,
    "\ue1d5": 1,
    "♪": 0.5,
    "\ueca7": 0.5,
    "\ue1d7": 0.5,
    "\ueca3": 2,
    "\ue1d3": 2,
    "\U0001d15e": 2,
    "\U0001d15f": 1,
    "\U0001d160": 0.5,
    "\ueca2": 4,
    "\ue1d2": 4,
    "w": 4,
    "h": 2,
    "e": 0.5,
}
"""The letters are notes in the text fonts of Finale and Sibelius."""
_NOTE_VALUE = rf"([{''.join(_NOTE_GLYPHS)}]) ?([.\uecb7\ue1e7]?)"
_VELOCITIES = {"pppp": 38, "ppp": 45, "pp": 56, "p": 68, "mp": 80, "mf": 92, "f": 105, "ff": 117, "fff": 127}
_VELOCITIES |= {"ppppp": 38, "ffff": 127, "fp": 68, "sfp": 68, "sfpp": 56}
_ACCENTS = frozenset(("sf", "sfz", "sffz", "fz", "rf", "rfz", "fp", "sfp", "sfpp"))

_ITALIAN_TEMPOS = {"larghissimo": 36, "grave": 42, "lentissimo": 42, "largo": 48, "lento": 54, "larghetto": 60}
_ITALIAN_TEMPOS |= {"adagio": 66, "adagietto": 72, "andante": 80, "andantino": 88, "moderato": 100, "allegretto": 112}
_ITALIAN_TEMPOS |= {"animato": 120, "allegro": 132, "vivace": 152, "presto": 176, "prestissimo": 200}
_PORTUGUESE_TEMPOS = {"lentamente": 54, "devagar": 60, "vagaroso": 60, "andando": 80, "moderado": 100}
_PORTUGUESE_TEMPOS |= {"moderadamente": 100, "movido": 112, "animado": 120, "rapido": 144, "depressa": 144, "vivo": 152}
_MOODS = {"solene": 66, "solenne": 66, "calmo": 69, "tranquilo": 72, "tranquillo": 72, "majestoso": 76, "maestoso": 76}
_MOODS |= {"marcial": 112, "marziale": 112, "marcha": 112, "alegre": 126, "festivo": 126}
_DEGREE = r"(?:(?:un |um )?(?:poco|pouco|pochiss\w*)(?: a (?:poco|pouco))?|molto|muito|assai|bem|sempre)\W+"
_SLOWING = r"rit|ritard\w*|retard\w*|rall?|rall?ent\w*|allarg\w*|alarg\w*|slentando|cedendo|calando|morendo"
_QUICKENING = r"acc?el|acc?eler\w*|string|stringendo|affrett\w*|apressando|animando"
_ONLY_WORD = "only|so|somente|apenas"
_SING = "(?:sing|play|cant|toc|entr)[a-z]{0,2}"
_ONLY = re.compile(
    rf"(?:{_SING} )?(?:{_ONLY_WORD}|solo la)(?: {_SING})?"
    rf"|(?P<tacet>tacet|tace|(?:nao|do not) {_SING}|exce(?:pt|to))(?: (?:{_ONLY_WORD}))?"
)
_ALWAYS = re.compile(r"(?:sing |play )?(?:tutti|tod[ao]s|(?:both|all|every) (?:times?|verses?)|ambas)\b")
_UNPERFORMED = re.compile(
    r"\b(?:gliss(?:ando)?|portamento|8v[ab]|(?:oitava|octave) (?:acima|abaixo|higher|lower|up|down)"
    r"|fade|repe(?:at|tir|te) ad lib|(?:sobe|subir|subindo) (?:meio|um|1/2|1) tom)\b"
)


class Pace(Enum):
    """The kinds of thing that a score says about tempo."""

    NUMBER = auto()
    WORD = auto()
    MOOD = auto()
    """A word that suggests a tempo only where nothing else gives one."""
    STEP = auto()
    """Faster or slower at once, for good: "più mosso"."""
    HELD_BACK = auto()
    RAMP = auto()
    A_TEMPO = auto()
    FIRST_TEMPO = auto()


class Loudness(Enum):
    """The kinds of thing that a score says about loudness."""

    LEVEL = auto()
    ACCENT = auto()
    HAIRPIN = auto()


class Taking(Enum):
    """The kinds of thing that a score says about whether, or how, a part takes its notes."""

    ONLY = auto()
    """On some occasion, and on no other: "só na 2ª vez"."""
    ALWAYS = auto()
    UNKNOWN = auto()
    """In a way that is not performed."""


@dataclass(frozen=True)
class Term:
    """One thing that is said."""

    kind: Pace | Loudness | Taking
    value: float = 0.0
    """Quarter notes a minute, a factor on the tempo, a velocity, or a hairpin's direction as 1 or -1."""
    word: str = ""
    occasion: Occasion | None = None
    """Where it does not hold every time."""


STRAIGHT = Swing(0.5, 0.5)


def terms_in(direction: Element, text: str) -> list[Term]:
    named, plain = occasions_in(unaccented(text).strip(" (["))
    tempo = _numbered_tempo(direction, text) or _modulation(direction, text) or (plain and _tempo_in_words(plain))
    terms = [*([tempo] if tempo else []), *_loudness(direction, plain)]
    # A verse that is named beside a tempo or a dynamic is only the heading of its passage.
    times = [each for each in named if not each.counts_verses]
    occasion = _played_occasion(direction) or (times[0] if len(times) == 1 else None)
    if occasion:
        terms = [replace(term, occasion=occasion) for term in terms]
    return terms + _taking(direction, named, plain) if text else terms


def _taking(direction: Element, named: list[Occasion], rest: str) -> list[Term]:
    printed = " ".join(" ".join(words.text or "" for words in direction.iter("words")).split())
    if len(named) == 1 and (match := _ONLY.fullmatch(" ".join(re.findall(r"\w+", rest)))):
        return [Term(Taking.ONLY, word=printed, occasion=replace(named[0], is_excepted=bool(match["tacet"])))]
    if _ALWAYS.match(rest):
        return [Term(Taking.ALWAYS)]
    is_dynamic = len(named) > 1 and not _VELOCITIES.keys().isdisjoint(re.findall(r"\w+", rest))
    is_restricted = named and re.search(rf"\b(?:{_ONLY_WORD})\b", rest) and not _tempo_in_words(rest)
    return [Term(Taking.UNKNOWN, word=printed)] if is_dynamic or is_restricted or _UNPERFORMED.search(rest) else []


def _played_occasion(direction: Element) -> Occasion | None:
    return next(filter(None, map(stated_occasion, direction.iter("sound"))), None)


def swing_in(direction: Element, text: str) -> Swing | None:
    if (swing := next(direction.iter("swing"), None)) is not None:
        first, second = number_in(swing, "first", "1"), number_in(swing, "second", "1")
        unit = 0.25 if swing.findtext("swing-type", "").strip() == "16th" else 0.5
        return Swing(unit, float(first / (first + second))) if first > 0 < second else STRAIGHT
    if re.match(r"\W*(straight|reto|(sem|no) (swing|suingue)|swing off)\b", text):
        return STRAIGHT
    if re.fullmatch(r"\W*(\w+ )?(swing|shuffle|suingue|suingado|swingado)( feel| 8ths| 16ths)?([^\w ].*| \W.*)?", text):
        return Swing(0.25 if "16ths" in text else 0.5, 2 / 3)
    return None


def _numbered_tempo(direction: Element, text: str) -> Term | None:
    """The tempo for playback, and failing that the printed one."""
    found = [(sound.get("tempo", ""), 1.0) for sound in direction.iter("sound")]
    for mark in direction.iter("metronome"):
        found += [(mark.findtext("per-minute", ""), unit) for unit in _beat_units(mark)[:1]]
    if match := re.search(rf"(?<![^\W\d]){_NOTE_VALUE} *= *(?:ca?\.? *)?([0-9]+)", text):
        found.append((match[3], _glyph_beats(match[1], match[2])))
    elif match := re.search(r"([0-9]+) ?bpm\b", text):
        found.append((match[1], 1.0))
    for written, unit in found:
        number = re.search(r"[0-9]{1,4}(?:\.[0-9]+)?", written.replace(",", "."))
        if number and _SLOWEST <= float(number[0]) * unit <= _FASTEST:
            return Term(Pace.NUMBER, float(number[0]) * unit)
    return None


def _modulation(direction: Element, text: str) -> Term | None:
    """From "♩ = ♩.": the new note, on the right, lasts as long as the old one did."""
    units = [unit for mark in direction.iter("metronome") for unit in _beat_units(mark)]
    if match := re.fullmatch(rf"[(\[←< ]*{_NOTE_VALUE} *= *{_NOTE_VALUE}[)\]→> ]*", text):
        units = [_glyph_beats(match[1], match[2]), _glyph_beats(match[3], match[4])]
    return Term(Pace.STEP, units[1] / units[0]) if len(units) == 2 and all(units) else None


def _beat_units(metronome: Element) -> list[float]:
    """The beats of each note in a metronome mark, with its dots and whatever is tied to it."""
    units: list[float] = []
    dot = 0.0
    for child in metronome:
        if child.tag == "beat-unit":
            units.append(_NOTE_BEATS.get((child.text or "").strip(), 0))
            dot = units[-1] / 2
        elif units and child.tag == "beat-unit-dot":
            units[-1], dot = units[-1] + dot, dot / 2
        elif units and child.tag == "beat-unit-tied":
            tied = _NOTE_BEATS.get(child.findtext("beat-unit", "").strip(), 0)
            units[-1] += tied * (2 - 0.5 ** len(child.findall("beat-unit-dot")))
    return units


def _glyph_beats(glyph: str, dot: str) -> float:
    return _NOTE_GLYPHS[glyph] * (1.5 if dot else 1.0)


def _tempo_in_words(text: str) -> Term | None:
    degree = 1.5 if re.search(r"\b(molto|muito|assai|bem)\b", text) else 1.0
    degree = 0.5 if re.search(r"\b(poco|pouco|pochiss)", re.sub(r"pou?co a pou?co", "", text)) else degree
    text = re.sub(rf"^(?:{_DEGREE})+", "", text)

    def has(pattern: str) -> bool:
        # At the start, or after another term, as in "dim. e rit."
        return bool(re.search(rf"(?:^|[.,] ?| ed? )(?:{_DEGREE})?(?:{pattern})\b", text))

    if has(r"tempo (?:i|1o?|primo|inicial)|(?:1\W?o?|primo|primeiro) tempo|come prima"):
        return Term(Pace.FIRST_TEMPO)
    if has(r"(?:a|ao|in|no) ?tempo"):
        return Term(Pace.A_TEMPO)
    if has(r"riten|ritenuto|retido"):
        return Term(Pace.HELD_BACK, 1 - 0.2 * degree)
    if has(_SLOWING) or has(_QUICKENING):
        return Term(Pace.RAMP, 1 + (-0.3 if has(_SLOWING) else 0.25) * degree)
    if has(r"(?:piu|mais) (?:mosso|allegro|vivo|animato|animado|rapido|movido|depressa)"):
        return Term(Pace.STEP, 1 + 0.15 * degree)
    if has(r"(?:piu|mais) (?:lento|largo|adagio|devagar|calmo)|menos? (?:mosso|allegro|rapido|movido)"):
        return Term(Pace.STEP, 1 - 0.15 * degree)
    return _named_tempo(text, degree)


def _named_tempo(text: str, degree: float) -> Term | None:
    word, rest = re.split(r"(?![a-z])", text, maxsplit=1)
    # "Vivo" is a tempo, and "Vivo por Cristo" a title.
    stands_alone = re.fullmatch(r"\W*|[,(].*| (?:e|com|mas|con|ma|\W).*", rest)
    tempo = _ITALIAN_TEMPOS.get(word) or (stands_alone and (_PORTUGUESE_TEMPOS.get(word) or _MOODS.get(word)))
    if not tempo:
        return None
    middle = _ITALIAN_TEMPOS["moderato"]
    if re.search("moderat|non troppo", rest):
        degree = 0.5
    tempo = round(tempo * (tempo / middle) ** ((degree - 1) * (0.5 if degree > 1 else 1)))
    return Term(Pace.MOOD if word in _MOODS else Pace.WORD, tempo, word.capitalize())


def _loudness(direction: Element, text: str) -> list[Term]:
    names = [
        (mark.text or "").strip() if mark.tag == "other-dynamics" else mark.tag
        for mark in direction.iterfind("direction-type/dynamics/*")
    ]
    levels = [_VELOCITIES[name] for name in (*names, text) if name in _VELOCITIES]
    terms = [Term(Loudness.ACCENT)] if _ACCENTS.intersection(names) else []
    if not terms:
        levels += [velocity for sound in direction.iter("sound") if (velocity := played_velocity(sound))]
    terms += [Term(Loudness.LEVEL, level) for level in levels[-1:]]
    shapes = [wedge.get("type") for wedge in direction.iter("wedge")]
    if "crescendo" in shapes or re.search(r"\bcresc?(endo)?\b", text):
        terms.append(Term(Loudness.HAIRPIN, 1))
    elif "diminuendo" in shapes or re.search(r"\b(dim|dimin|diminu[ei]ndo|decresc?(endo)?|morendo|calando)\b", text):
        terms.append(Term(Loudness.HAIRPIN, -1))
    return terms


def played_velocity(element: Element) -> int | None:
    """`dynamics` is a percentage of velocity 90, on a scale where p is 49 and f is 96. Ours has them at 68 and 105."""
    percent = re.fullmatch(r"[0-9]{1,4}(\.[0-9]*)?", element.get("dynamics", "").strip())
    return min(127, round(32 + 0.755 * 0.9 * float(percent[0]))) if percent else None
