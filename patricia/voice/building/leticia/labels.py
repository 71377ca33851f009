"""Full-context HTS labels for carrier phrases, in the layout that RHVoice's Portuguese voices expect."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from patricia.voice.phones import SILENCE, VOWELS

_MODEL_NAMES = {
    "am": "an",
    "em": "en",
    "im": "in",
    "om": "on",
    "um": "un",
    "y": "j",
    "ym": "jn",
    "wm": "wn",
    "j": "zh",
    "x": "sh",
    "nh": "nj",
    "lh": "lj",
    "rr": "rh",
    "tx": "tj",
    SILENCE: "pau",
    # The model tells these from s and r by their place in the syllable alone.
    "s2": "s",
    "r2": "r",
}


@dataclass(frozen=True)
class CarrierSyllable:
    """One syllable of a carrier word."""

    phones: tuple[str, ...]
    stressed: bool

    @property
    def vowel(self) -> str:
        return next(_model_name(phone) for phone in self.phones if phone in VOWELS)


def labels_of(word: Sequence[CarrierSyllable]) -> list[str]:
    """One label for each phone of a phrase of one word, and for the pause on each side."""
    phones = [SILENCE, *(phone for syllable in word for phone in syllable.phones), SILENCE]
    names = ["x", "x", *map(_model_name, phones), "x", "x"]
    contexts = [_pause_context(word), *_phone_contexts(word), _pause_context(word)]
    return ["{}^{}-{}+{}={}".format(*names[i : i + 5]) + context for i, context in enumerate(contexts)]


def _model_name(phone: str) -> str:
    return _MODEL_NAMES.get(phone, phone)


def _pause_context(word: Sequence[CarrierSyllable]) -> str:
    return (
        "@x_x/A:0_0/B:x-x@x-x&x-x#x-x$x-x;x/C:0+0/D:0_0/E:x+x@x+x&x+x#x+x/F:0_0/G:0_0/H:x=x^1=1|s"
        f"/I:0=0/J:{len(word)}+1-1/K:x_x/L:x_x/M:x#x#x$x#x&x"
    )


def _phone_contexts(word: Sequence[CarrierSyllable]) -> Iterator[str]:
    count = len(word)
    stresses = [i for i, syllable in enumerate(word) if syllable.stressed]

    def shape(i: int) -> tuple[int, int]:
        return (int(word[i].stressed), len(word[i].phones)) if 0 <= i < count else (0, 0)

    def vowel(i: int) -> str:
        return word[i].vowel if 0 <= i < count else "x"

    for i, syllable in enumerate(word):
        behind, ahead = [i - s for s in stresses if s < i], [s - i for s in stresses if s > i]
        back, forth = min(behind, default=0), min(ahead, default=0)
        place = f"{i + 1}-{count - i}"
        around = (
            "/A:{}_{}".format(*shape(i - 1))
            + "/B:{}-{}".format(*shape(i))
            + f"@{place}&{place}#{len(behind)}-{len(ahead)}${back}-{forth};{syllable.vowel}"
            + "/C:{}+{}".format(*shape(i + 1))
            + f"/D:0_0/E:content+{count}@1+1&0+0#0+0/F:0_0/G:0_0/H:{count}=1^1=1|s/I:0=0/J:{count}+1-1"
            + f"/K:{back}_{forth}"
        )
        vowels = f"/M:{vowel(i + 1)}#{vowel(i - 1)}#{vowel(i + 1)}${vowel(i - 1)}#{vowel(i + 2)}&{vowel(i - 2)}"
        before = sum(len(earlier.phones) for earlier in word[:i])
        after = sum(len(later.phones) for later in word[i + 1 :])
        for k in range(len(syllable.phones)):
            left = len(syllable.phones) - k
            yield f"@{k + 1}_{left}{around}/L:{before + k + 1}_{after + left}{vowels}"
