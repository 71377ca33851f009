"""Derived words, which keep their base's vowels though the stress has moved: "fortemente", "bolinha", "avozinha"."""

import math
import re

from patricia.lyrics.languages.letters import vowel_runs
from patricia.lyrics.languages.portuguese.lexicon import tables
from patricia.lyrics.languages.vocabulary import ranks

_AFTER_A_WHOLE_WORD = re.compile(r"(.{3,}[aelrzs])mente|(sete|nove)cent(?:[ao]|ista)s?")
_AFTER_Z = re.compile(r"(.+[aeolrms])z(?:(?:inh|it)([ao])s?|ão|ões)")
_AFTER_A_STEM = re.compile(r"(.{2,}[^z])(?:inh|íssim)([ao])s?")
_ACCENTED = {"e": "éê", "o": "óô"}


def base_of(word: str) -> tuple[str, bool]:
    """Return the word that this one is made from, or "", and whether its last vowel stands in this one too."""
    if word in tables()["whole"] or word.removesuffix("s") in tables()["whole"]:
        return "", False
    whole, after_z, stem = (form.fullmatch(word) for form in (_AFTER_A_WHOLE_WORD, _AFTER_Z, _AFTER_A_STEM))
    if whole:
        return whole[1] or whole[2], True
    if after_z:
        return _before_z(after_z[1], is_feminine=after_z[2] == "a")
    return (re.sub("qu$", "c", stem[1]) + stem[2] if stem else ""), False


def _before_z(stem: str, is_feminine: bool) -> tuple[str, bool]:
    """The likeliest word that starts so. The suffix takes away the accent of "café", and shares the z of "beleza"."""
    accented = [stem[:-1] + vowel for vowel in _ACCENTED.get(stem[-1], "")]
    if stem.endswith("vo") and vowel_runs(stem) > 1:  # avó and avô
        accented.remove(stem[:-1] + ("ô" if is_feminine else "ó"))
    is_a_weak_word = bool(accented) and vowel_runs(stem) == 1  # "no" takes no suffix, but "nó" does
    # Of unknown words the first wins: it is those stressed on their last vowel that need the z.
    base = min([*accented, *[stem] * (not is_a_weak_word), stem + "za"], key=_rank)
    if _rank(base) == math.inf and _rank(stem + "z") < math.inf:
        base = stem + "z"
    return base, len(base) == len(stem)


def _rank(word: str) -> float:
    return ranks("pt").get(word, math.inf)
