"""Regional accents, and the links between words."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from patricia.errors import InputError, did_you_mean, excerpt
from patricia.lyrics.phonemes import GLIDES, VOWELS, Phonemes, Syllable


@dataclass(frozen=True)
class Accent:
    """How a region says "ti" and "di", and an s or an r at the end of a syllable."""

    ti: str = "palatal"
    s: str = "s"
    r: str = "tap"


PRESETS = {
    "sao-paulo": Accent(),
    "rio": Accent(s="x", r="throat"),
    "minas": Accent(r="throat"),
    "bahia": Accent(r="throat"),
    "nordeste": Accent(ti="plain", s="x", r="throat"),
    "norte": Accent(s="x", r="throat"),
    "sul": Accent(ti="plain"),
}
_CHOICES = {"ti": ("palatal", "plain"), "s": ("s", "x"), "r": ("tap", "throat")}
_PALATAL = {"t": "x", "d": "j"}
_REGIONAL = frozenset(("t", "d", "s2", "r2"))
_VOICED = frozenset(("b", "d", "g", "v", "z", "j", "m", "n", "nh", "l", "lh", "r", "rr"))


def parse_accent(text: str) -> Accent:
    """A preset, settings, or both: `rio`, `ti=plain`, `rio,r=tap`."""
    accent = Accent()
    for item in text.lower().replace("ã", "a").replace("sao paulo", "sao-paulo").replace(",", " ").split():
        name, _, value = item.partition("=")
        if item in PRESETS:
            accent = PRESETS[item]
        elif value in _CHOICES.get(name, ()):
            accent = replace(accent, **{name: value})
        else:
            settings = ", ".join(f"{name}={'|'.join(values)}" for name, values in _CHOICES.items())
            raise InputError(
                "There is no accent {item}.{hint} Use {choices}, or any of {settings}.",
                item=excerpt(item),
                hint=did_you_mean(item, PRESETS),
                choices=", ".join(PRESETS),
                settings=settings,
            )
    return accent


def accented(syllable: Syllable, accent: Accent) -> Syllable:
    if _REGIONAL.isdisjoint(syllable.phonemes):
        return syllable
    codas = {"s2": "x" if accent.s == "x" else "s2", "r2": "rr" if accent.r == "throat" else "r2"}
    phonemes: list[str] = []
    for phoneme in syllable.phonemes:
        if accent.ti == "palatal" and phoneme in ("i", "im", "y") and phonemes and phonemes[-1] in _PALATAL:
            phonemes.append(_PALATAL[phonemes[-1]])
        phonemes.append(codas.get(phoneme, phoneme))
    return syllable if tuple(phonemes) == syllable.phonemes else replace(syllable, phonemes=tuple(phonemes))


def linked(coda: Phonemes, following: str) -> Phonemes:
    """A syllable's closing sounds as they run into the next: "os olhos" has a z, and "mar azul" a tapped r."""
    last = coda[-1] if coda and coda[-2:] != ("t", "x") else ""
    if following in VOWELS or following in GLIDES:
        changed = {"s2": "z", "x": "z", "r2": "r", "rr": "r"}.get(last)
    else:
        changed = {"s2": "z", "x": "j"}.get(last) if following in _VOICED else None
    return (*coda[:-1], changed) if changed else coda


def with_links(syllables: Sequence[Syllable], breaths: Iterable[bool]) -> list[Syllable]:
    """Link each word to the next, except over a breath. `breaths` says whether one comes before each syllable."""
    result, last = list(syllables), None
    for i, (syllable, breath) in enumerate(zip(syllables, breaths, strict=True)):
        if syllable.is_hold:
            continue
        before = result[last or 0]
        if last is not None and not breath and (before.ends_word or before.hyphenated) and before.coda:
            coda = linked(before.coda, syllable.phonemes[0])
            result[last] = replace(before, phonemes=(*before.onset, before.vowel, *coda))
        last = i
    return result
