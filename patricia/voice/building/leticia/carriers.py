"""For each pair of phones, a nonsense word that holds it in its natural place."""

from dataclasses import dataclass

from patricia.voice.building.leticia.labels import CarrierSyllable
from patricia.voice.phones import GLIDES, SILENCE, VOWELS

_CODAS = frozenset((*GLIDES, "s2", "r2"))
_SECOND_IN_ONSET = frozenset(("r", "l", "y", "w"))
_VOWEL_BEFORE = {"ym": "am", "wm": "am"}
_VOWEL_AFTER = {"tx": "i", "dj": "i"}


@dataclass(frozen=True)
class Carrier:
    """A nonsense word, and where in it the wanted pair of phones is."""

    word: tuple[CarrierSyllable, ...]
    first: int
    """Where the pair starts, counting the pause before the word as phone 0."""


def carrier_for(first: str, second: str) -> Carrier:
    """The carrier of a pair of phones.

    The pair's vowels are stressed, and weak syllables keep it away from the phrase's ends.
    """
    opening, closing = _split(first, second)
    weak = CarrierSyllable(("t", "a"), stressed=False)
    before = [weak] if first != SILENCE else []
    after = [weak] if second != SILENCE else []
    joined = " ".join((*opening, *closing))
    middle = [CarrierSyllable(tuple(part.split()), stressed=True) for part in joined.split("|") if part.strip()]
    place = 2 * len(before) + sum(phone != "|" for phone in opening)
    return Carrier((*before, *middle, *after), place)


def _split(first: str, second: str) -> tuple[list[str], list[str]]:
    """The phones up to `first` and from `second` on, with `|` between syllables."""
    as_coda = [first] if first in VOWELS else [_VOWEL_BEFORE.get(first, "a"), first]
    as_onset = [second] if second in VOWELS else [second, _VOWEL_AFTER.get(second, "a")]
    if first == SILENCE:
        return [], as_onset
    if second == SILENCE:
        return ["t", *as_coda], []
    if first in VOWELS or first in _CODAS:
        closes = second in _CODAS and (first in VOWELS or second not in GLIDES)
        return ["t", *as_coda], [second] if closes else ["|", *as_onset]
    if second in VOWELS or second in _SECOND_IN_ONSET:
        return [first], as_onset
    return ["t", *as_coda], [second] if second in ("s2", "r2") else ["|", *as_onset]
