"""A word in modern spelling divided into syllables, with the letter that each holds and the stress."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, pairwise

VOWEL_LETTERS = "aeiouáéíóúâêôãõàü"
_STRESS_MARKS, _TILDES = "áéíóúâêô", "ãõ"

UNSTRESSED_WORDS = frozenset(
    "o a os as e de do da dos das no na nos nas em um uns com por que se me te lhe lhes vos lo los "
    "ao aos à às pra pro pras pros num dum mas".split()
)

_SILENT_OR_GLIDING_U = re.compile(f"(?<=[qg])[uü](?=[{VOWEL_LETTERS}])")
_VOWEL_RUN = re.compile(f"[{VOWEL_LETTERS}]+")
_VOWELS_AND_CONSONANTS = re.compile(f"[{VOWEL_LETTERS}]+[^{VOWEL_LETTERS}]*")
_WEAK_ENDING = re.compile(r"([aeo]s?|[ae]m|ens)$")


@dataclass(frozen=True)
class Syllabification:
    """A word's syllables and stress, as places among its letters."""

    word: str
    starts: tuple[int, ...]
    """Where each syllable starts."""
    nuclei: tuple[int, ...]
    stressed: int | None
    """Where the stressed vowel is."""


def syllabified(word: str) -> Syllabification:
    """Divide a word into syllables and find its stress. It must have a vowel letter."""
    masked = _SILENT_OR_GLIDING_U.sub("w", word)
    cuts = {
        stretch.start() + cut
        for stretch in _VOWELS_AND_CONSONANTS.finditer(masked)
        for cut in _cuts_in(word[stretch.start() : stretch.end()], stretch.end() == len(word))
    }
    # silabificador follows the rules for hyphenating; these are the places where singers differ.
    if re.search("[aeou]iu$", masked):  # ca-iu
        cuts.add(len(word) - 2)
    cuts -= {ending.start() + 1 for ending in re.finditer("(?:iu|aos?)$", masked)}
    if masked.endswith(("uia", "uias")):  # a-le-lu-ia
        glide = masked.rindex("i")
        cuts = cuts - {glide + 1} | {glide}
        masked = masked[:glide] + "y" + masked[glide + 1 :]
    cuts -= {diphthong.start() + 1 for diphthong in re.finditer("[éó]i", masked)}
    starts = [0]
    nuclei: list[int] = []
    for start, end in pairwise([0, *sorted(cut for cut in cuts if 0 < cut < len(word)), len(word)]):
        for run in _VOWEL_RUN.finditer(masked, start, end):
            if nuclei:
                starts.append(start if start > nuclei[-1] else run.start() - 1)
            nuclei.append(run.start() + _nucleus_of(run[0]))
    return Syllabification(word, tuple(starts), tuple(nuclei), _stressed(word, nuclei))


@lru_cache(maxsize=4096)
def _cuts_in(stretch: str, ends_word: bool) -> tuple[int, ...]:
    """A cut depends only on some vowels and the consonants after them, and few such stretches occur."""
    from silabificador import syllabify  # phonemes do not need it

    syllables = syllabify(f"t{stretch}{'' if ends_word else 'e'}")
    return tuple(end - 1 for end in accumulate(map(len, syllables[:-1])))


def _nucleus_of(vowels: str) -> int:
    strongest = re.search(f"[{_STRESS_MARKS}{_TILDES}]", vowels) or re.search("[aeoà]", vowels)
    return strongest.start() if strongest else 0


def _stressed(word: str, nuclei: list[int]) -> int | None:
    accented, nasal = ([i for i in nuclei if word[i] in marks] for marks in (_STRESS_MARKS, _TILDES))
    if accented:
        return accented[-1]
    if nasal and not re.search("zinh[ao]s?$|mente$", word):
        return nasal[-1]
    if word in UNSTRESSED_WORDS:
        return None
    return nuclei[-2] if len(nuclei) > 1 and _WEAK_ENDING.search(word) else nuclei[-1]
