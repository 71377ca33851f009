"""The phrases to record: nonsense syllables that between them hold the diphones of Portuguese."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from patricia.lyrics.phonemes import Syllable
from patricia.voice.phones import phones_of

_SYLLABLES_A_PHRASE = 7
_ORAL = ("a", "ee", "e", "i", "oo", "o", "u")
_NASAL = ("am", "em", "im", "om", "um")
_ONSETS = "p b t d k g f v s z x j m n nh l lh r rr t-x d-j".split()
_CLUSTERS = "p-r b-r t-r d-r k-r g-r f-r v-r p-l b-l k-l g-l f-l k-w g-w".split()
_LETTERS = {"ee": "é", "e": "ê", "oo": "ó", "o": "ô", "am": "ã", "y": "i", "w": "u", "s2": "s", "r2": "r"}


@dataclass(frozen=True)
class Prompt:
    """One phrase to record. Its number is part of the recordings' format: add new phrases at the end."""

    number: int
    syllables: tuple[Syllable, ...]

    @property
    def name(self) -> str:
        return f"{self.number:02}"

    @property
    def text(self) -> str:
        return " ".join(syllable.text for syllable in self.syllables)

    @property
    def phones(self) -> list[str]:
        return phones_of([phoneme for syllable in self.syllables for phoneme in syllable.phonemes])


@cache
def prompts() -> tuple[Prompt, ...]:
    phrases = [
        chain[start : start + _SYLLABLES_A_PHRASE]
        for chain in _chains()
        # Each phrase starts on the syllable that the one before ended on, so no join is lost between them.
        for start in range(0, len(chain) - 1, _SYLLABLES_A_PHRASE - 1)
    ]
    return tuple(Prompt(number, tuple(map(_syllable, phrase))) for number, phrase in enumerate(phrases, 1))


def _chains() -> Iterator[list[str]]:
    for onset in _ONSETS:
        first = "a" if onset in ("r", "nh", "lh") else f"{onset}-a"  # no word starts with those
        yield [first, *(f"{onset}-{vowel}" for vowel in (*_ORAL[1:], *_NASAL, "a"))]
    # Stepping round seven vowels by each stride in turn meets every ordered pair of them once.
    yield ["a", *(_ORAL[stride * i % 7] for stride in range(1, 7) for i in range(1, 8))]
    for glide in ("y", "w"):
        yield ["a", *(f"{glide}-{vowel}" for vowel in (*_ORAL[1:], *_NASAL, "a"))]
    for coda in ("s2", "r2", "y", "w"):
        following = "p t k f b d g v m n l s".split()[: 11 if coda == "s2" else 12]
        yield [f"{onset}-{vowel}-{coda}" for onset, vowel in zip(["t", *following], _ORAL * 2, strict=False)]
    yield ["p-am-w", "t-am-y-s2", "p-om-y-s2", "t-em-y", "m-am-w-s2", "k-um-y", "t-am-w"]
    yield [f"{cluster}-{_ORAL[i % 7]}" for i, cluster in enumerate(["t", *_CLUSTERS, "p-y", "s-y", "t-w"])]


def _syllable(written: str) -> Syllable:
    phonemes = tuple(written.split("-"))
    text = "".join(_LETTERS.get(phoneme, phoneme) for phoneme in phonemes)
    for spelled, usual in (("tx", "tch"), ("ãu", "ão"), ("ãi", "ãe"), ("omi", "õe"), ("emi", "em"), ("umi", "ũi")):
        text = text.replace(spelled, usual)
    if text[0] == "g" and text[1] in "éêei":
        text = "gu" + text[1:]
    return Syllable(text, phonemes)
