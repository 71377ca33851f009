"""Segnos, codas and jumps, as a direction draws them, prints them or plays them."""

import re
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from patricia.score.formats.musicxml.occasions import stated_occasion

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
_COUNT = re.compile(r"\b([2-9]) ?(?:x|×|vezes|volte|veces|times)(?!\w)")
_TIMES = re.compile(
    r"\W*(?:(?:repet|repit|repeat|cant|play)\w* )?"
    r"(?:([0-9]{1,2}) ?(?:x|×|vezes|volte|veces|times)|[x×] ?([0-9]{1,2})|bis)\W*"
)


@dataclass(frozen=True)
class Sign:
    """What is said with a sign, beyond its kind."""

    name: str = ""
    """It tells one segno or coda from another."""
    goal: str = ""
    """For a D.C. or D.S.: FINE, TO_CODA, or empty where it does not say."""
    with_repeats: bool = False
    times: frozenset[int] = frozenset()
    """The times through its bar on which it is obeyed, where the score says so."""
    count: int = 1
    """How often a D.C. or D.S. is obeyed."""
    is_played: bool = False
    """The score's playback has it, and not only its print."""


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
    times = frozenset(n for sound in direction.iter("sound") if (each := stated_occasion(sound)) for n in each.numbers)
    counted = _COUNT.search(text)
    count = len(times) or (int(counted[1]) if counted else 1)
    with_repeats = bool(_WITH_REPEATS.search(text))
    return {
        kind: Sign(name, goal, with_repeats, times, count, bool(played)) for kind, name in (played or printed).items()
    }


def times_in(text: str) -> int:
    """The number in "3x" or "3 vezes", 2 for "bis", and otherwise 0."""
    match = _TIMES.fullmatch(text)
    return int(match[1] or match[2] or 2) if match else 0


def _as_digit(name: str) -> str:
    digit = str(len(name)) if name.startswith("i") else name
    return "" if digit == "1" else digit
