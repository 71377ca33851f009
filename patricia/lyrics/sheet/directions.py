"""The marks that give a song its form: sections' names, calls for them, and repeats."""

import re

from patricia.io.files import unaccented
from patricia.lyrics.sheet.items import REFRAIN, Label

_SECTIONS = {
    "pre-refrain": "pre[- ]?(?:refrao|coro|chorus)",
    "post-refrain": "pos[- ]?refrao",
    REFRAIN: r"refrao|refr?\.?|estribilho|estr\.|coro|chorus|refrain|estribillo|ritornello|r/?\.|r/|antifona|ant\.",
    "verse": "verso|estrofe|parte|verse|estrofa|strofa",
    "bridge": "ponte|bridge|puente",
    "ending": "final|fim|coda|outro|encerramento|finalizacao|tag",
    "interlude": "intro|introd?\\.|introducao|solo|instrumental|interludio|preludio|passagem|riff",
    "all": "tudo|inicio|comeco",
}
_ORDINALS = "primeir segund terceir quart quint sext".split()
_COUNTS = {"duas": 2, "tres": 3, "quatro": 4}
FINAL = 100
"""The number of a "Refrão final"."""
_LETTERED = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "a": 1, "b": 2, "final": FINAL}

TIMES = r"(?:bis|[0-9]{1,3} ?(?:[x×]|vezes)|[x×] ?[0-9]{1,3}|(?:duas|tr[eê]s|quatro) vezes)"
_AGAIN = r"(?:repet(?:e|ir|e-se)|repita|repeat|volta(?:r)?|canta(?:r|-se))"
REPEAT = rf"(?:{_AGAIN} {TIMES}|{TIMES}|repet(?:e|ir|e-se))"
_LABEL = re.compile(
    rf"(?P<again>{_AGAIN} (?:(?:o|a|ao|no|pro|para o|do) )?|ao )?"
    rf"(?P<before>[0-9](?:\.?[ao])?\.? ?|(?:{'|'.join(_ORDINALS)}|ultim)[ao] )?"
    rf"(?:{'|'.join(f'(?P<s{i}>{names})' for i, names in enumerate(_SECTIONS.values()))})"
    rf"(?: ?(?P<after>[0-9]{{1,2}}(?! ?(?:x|vezes))|(?<= )(?:i{{1,3}}|iv|v|[ab]|final)\b))?"
    rf"[ :.,-]*(?:[(\[]?(?P<times>{TIMES})[)\]]?)?"
)
_NEVER_SUNG = re.compile(
    r"refr|ref\b|estrib|coro|chorus|intro|instrumental|interl|estrofe|verse|[0-9]|\br[./]|^\w+ parte|^repet"
)


def label_in(text: str, line: int) -> Label | None:
    """The label that this is the whole text of, with any brackets, dashes and colon."""
    plain = re.sub(r"^[\s(\[{<=*–—-]+|[\s)\]}>=*:!–—…-]+$", "", text.replace("℟", "R").replace("×", "x"))
    plain = re.sub(r"[)\]:]+", " ", unaccented(plain))
    match = _LABEL.fullmatch(" ".join(plain.split())) if len(plain) < 60 else None
    if not match:
        return None
    section = next(name for i, name in enumerate(_SECTIONS) if match[f"s{i}"])
    if section == "all" and not match["again"]:
        return None
    times = times_in(match["times"]) if match["times"] and section != "interlude" else 1
    return Label(
        line, text.strip(), section, _number(match["before"] or match["after"] or ""), times, bool(match["again"])
    )


def is_surely_a_label(text: str) -> bool:
    """Whether a label with no brackets or colon could not be a line of verse, as "Fim" or "Volta ao começo" could."""
    return bool(_NEVER_SUNG.search(unaccented(text)))


def times_in(mark: str) -> int:
    digits = re.search("[0-9]+", mark)
    return int(digits[0]) if digits else next((n for word, n in _COUNTS.items() if word in unaccented(mark)), 2)


def _number(text: str) -> int:
    digits = re.search("[0-9]+", text)
    if digits:
        return int(digits[0])
    ordinal = next((i for i, stem in enumerate(_ORDINALS, 1) if text.startswith(stem)), 0)
    return ordinal or _LETTERED.get(text, 0)
