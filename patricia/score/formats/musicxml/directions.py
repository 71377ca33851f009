"""What a direction says, in numbers, signs or words: tempo, loudness and swing, and segnos, codas and jumps."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from xml.etree.ElementTree import Element

from patricia.io.files import unaccented
from patricia.score.formats.musicxml.measures import number_in
from patricia.score.model import Swing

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
}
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
SEGNO, CODA, TO_CODA, FINE, DA_CAPO, DAL_SEGNO = "segno", "coda", "tocoda", "fine", "dacapo", "dalsegno"

_GLYPHS = str.maketrans({"\ue047": "𝄋", "§": "𝄋", "\ue048": "𝄌", "⊕": "𝄌", "\ue046": "d.c.", "\ue045": "d.s."})
_DRAWN = {SEGNO: "𝄋", CODA: "𝄌"}
_NAME = r"\.? ?(?P<name>[1-9]\b|i{1,3}\b)?"
_GO_TO = (
    r"(?:(?:volt|v[aá]|ir|pul|salt|repet|repit|segu|sig)\w* )?(?:to|al|ao|à|a|do|dal|desde o|para(?: a| o)?|pr[ao])"
)
_IN_WORDS = {
    DA_CAPO: rf"d\.? ?c\b|da ?capo|{_GO_TO} (?:in[ií]cio|começo|princ[ií]pio)\b",
    DAL_SEGNO: rf"(?:d\.? ?s\b|{_GO_TO} ?(?:𝄋|%|(?:segno|sinal|signo|s)\b)){_NAME}",
    FINE: r"\W*fi(?:ne|m|n)\W*$",
    TO_CODA: rf"{_GO_TO} ?(?:coda|𝄌){_NAME}",
    CODA: rf"(?:𝄌 ?)?(?:coda|𝄌){_NAME}\W*$",
    SEGNO: rf"(?:𝄋|segno){_NAME}\W*$",
}
_WITH_REPEATS = re.compile(r"\b(?:com|con|with|c/) ?(?:as? |le |la )?(?:rep|rip|ritorn)")
_TIMES = re.compile(
    r"\W*(?:(?:repet|repit|repeat|cant|play)\w* )?"
    r"(?:([0-9]{1,2}) ?(?:x|×|vezes|volte|veces|times)|[x×] ?([0-9]{1,2})|bis)\W*"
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


@dataclass(frozen=True)
class Term:
    """One thing that is said."""

    kind: Pace | Loudness
    value: float = 0.0
    """Quarter notes a minute, a factor on the tempo, a velocity, or a hairpin's direction as 1 or -1."""
    word: str = ""


STRAIGHT = Swing(0.5, 0.5)


def terms_in(direction: Element, text: str) -> list[Term]:
    plain = unaccented(text).strip(" ([")
    tempo = _numbered_tempo(direction, text) or (plain and _tempo_in_words(plain))
    return [*([tempo] if tempo else []), *_loudness(direction, plain)]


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
        unit = _NOTE_BEATS.get(mark.findtext("beat-unit", "").strip(), 0)
        found.append((mark.findtext("per-minute", ""), unit * (2 - 0.5 ** len(mark.findall("beat-unit-dot")))))
    if match := re.search(
        rf"(?<![a-z])([{''.join(_NOTE_GLYPHS)}]) ?([.\uecb7\ue1e7]?) *= *(?:ca?\.? *)?([0-9]+)", text
    ):
        found.append((match[3], _NOTE_GLYPHS[match[1]] * (1.5 if match[2] else 1.0)))
    elif match := re.search(r"([0-9]+) ?bpm\b", text):
        found.append((match[1], 1.0))
    for written, unit in found:
        number = re.search(r"[0-9]{1,4}(?:\.[0-9]+)?", written.replace(",", "."))
        if number and 1 <= float(number[0]) * unit <= 2000:
            return Term(Pace.NUMBER, float(number[0]) * unit)
    return None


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
        levels += [velocity for sound in direction.iter("sound") if (velocity := _played_velocity(sound))]
    terms += [Term(Loudness.LEVEL, level) for level in levels[-1:]]
    shapes = [wedge.get("type") for wedge in direction.iter("wedge")]
    if "crescendo" in shapes or re.search(r"\bcresc?(endo)?\b", text):
        terms.append(Term(Loudness.HAIRPIN, 1))
    elif "diminuendo" in shapes or re.search(r"\b(dim|dimin|diminu[ei]ndo|decresc?(endo)?|morendo|calando)\b", text):
        terms.append(Term(Loudness.HAIRPIN, -1))
    return terms


def _played_velocity(sound: Element) -> int | None:
    """`dynamics` is a percentage of velocity 90, on a scale where p is 49 and f is 96. Ours has them at 68 and 105."""
    percent = re.fullmatch(r"[0-9]{1,4}(\.[0-9]*)?", sound.get("dynamics", "").strip())
    return min(127, round(32 + 0.755 * 0.9 * float(percent[0]))) if percent else None


@dataclass(frozen=True)
class Sign:
    """What is said with a sign, beyond its kind."""

    name: str = ""
    """It tells one segno or coda from another."""
    goal: str = ""
    """For a D.C. or D.S.: FINE, TO_CODA, or empty where it does not say."""
    with_repeats: bool = False


def text_of(direction: Element) -> str:
    """A direction's words, in lower case, with any segno or coda that is drawn among them."""
    pieces = []
    for each in direction.iterfind("direction-type/*"):
        symbol = (each.text or "").strip() if each.tag == "symbol" else each.tag
        pieces.append(each.text or "" if each.tag == "words" else _DRAWN.get(symbol, ""))
    return " ".join(" ".join(pieces).translate(_GLYPHS).lower().split())[:200]


def signs_in(direction: Element, text: str) -> dict[str, Sign]:
    """By their kinds. What the score plays counts before what it prints."""
    played = {
        kind: name for sound in direction.iter("sound") for kind in _IN_WORDS if (name := sound.get(kind, "no")) != "no"
    }
    if not (played or text):
        return {}
    matches = {kind: match for kind, pattern in _IN_WORDS.items() if (match := re.match(pattern, text.lstrip("([")))}
    printed = {kind: _as_digit(match.groupdict().get("name") or "") for kind, match in matches.items()}
    goal = TO_CODA if re.search("coda|𝄌", text) else FINE if re.search(r"\bfi(ne|m|n)\b", text) else ""
    return {kind: Sign(name, goal, bool(_WITH_REPEATS.search(text))) for kind, name in (played or printed).items()}


def times_in(text: str) -> int:
    """The number in "3x" or "3 vezes", 2 for "bis", and otherwise 0."""
    match = _TIMES.fullmatch(text)
    return int(match[1] or match[2] or 2) if match else 0


def _as_digit(name: str) -> str:
    digit = str(len(name)) if name.startswith("i") else name
    return "" if digit == "1" else digit
