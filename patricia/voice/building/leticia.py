"""Rebuild the built-in inventory: `python -m patricia.voice.building.leticia [OUT.npz]`.

It is cut from the Letícia-F123 speech model, which the hts_engine program runs. For each pair of phones the model says
a carrier: a nonsense word that holds the pair in its natural place. It is given that as full-context HTS labels, in the
layout that RHVoice's Portuguese voices expect.
"""

import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from patricia.errors import PatriciaError, SetupError
from patricia.io.folders import bundled
from patricia.io.scratch import scratch_folder
from patricia.io.writing.files import replacing
from patricia.voice.cutting import cut_diphone, most_typical, sung_edges
from patricia.voice.frames import BINS, CEPSTRUM, LEVEL, Floats, cepstral_basis
from patricia.voice.inventory import PAIRS, Inventory, Pair
from patricia.voice.phones import GLIDES, SILENCE, VOWELS

_PAIRS_A_RUN = 200  # loading the model is slow, but memory grows with the length of a run
_PLAIN_ONSETS = ("p", "t", "k", "b", "d", "g", "f", "v", "s", "z")
_OPENING = 0.28
"""A singer opens ê and ô this share of the way to é and ó. Held as they are spoken, they are heard as i and u."""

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

_CODAS = frozenset((*GLIDES, "s2", "r2"))
_SECOND_IN_ONSET = frozenset(("r", "l", "y", "w"))
_VOWEL_BEFORE = {"ym": "am", "wm": "am"}
_VOWEL_AFTER = {"tx": "i", "dj": "i"}

MODEL = Path("/usr/share/RHVoice/voices/Leticia-F123/24000/voice.data")
_SPEAKING_RATE = 0.85
_TICKS_A_FRAME = 50_000  # hts_engine counts time in units of 100 ns


def cut_inventory() -> Inventory:
    batches = [PAIRS[start : start + _PAIRS_A_RUN] for start in range(0, len(PAIRS), _PAIRS_A_RUN)]
    with ThreadPoolExecutor(2) as pool:
        said = dict(item for batch in pool.map(lambda pairs: list(_say(pairs)), batches) for item in batch)

    middles = {vowel: [_held_part(said[onset, vowel][1]) for onset in _PLAIN_ONSETS] for vowel in VOWELS}
    full_level = np.median([frame[LEVEL] for frames in middles.values() for frame in frames])
    steady = {vowel: most_typical(frames) for vowel, frames in middles.items()}
    for closed, opened in (("e", "ee"), ("o", "oo")):
        steady[closed][CEPSTRUM] += _OPENING * (steady[opened] - steady[closed])[CEPSTRUM]
    for phones in said.values():
        for frames in phones:
            frames[:, LEVEL] -= full_level

    diphones = {pair: cut_diphone(*pair, *phones) for pair, phones in said.items()}
    diphones |= sung_edges(Inventory(diphones, steady))
    for tap in ("r", "r2"):
        # Before a pause the model lets a whole vowel out after the tap.
        diphones[tap, SILENCE] = cut_diphone(tap, SILENCE, said[tap, "t"][0], said[tap, "t"][1])
    return Inventory(diphones, steady)


def _say(pairs: Sequence[Pair]) -> Iterator[tuple[Pair, tuple[Floats, Floats]]]:
    carriers = [carrier_for(*pair) for pair in pairs]
    phrases = [labels_of(carrier.word) for carrier in carriers]
    phones = speak([label for phrase in phrases for label in phrase])
    start = 0
    for pair, carrier, phrase in zip(pairs, carriers, phrases, strict=True):
        yield pair, (phones[start + carrier.first].copy(), phones[start + carrier.first + 1].copy())
        start += len(phrase)


def _held_part(vowel: Floats) -> Floats:
    # A little before the middle, since a nasal vowel soon closes into a murmur.
    frame: Floats = vowel[int(0.4 * len(vowel))].copy()
    return frame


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


def speak(labels: Sequence[str]) -> list[Floats]:
    """The frames of each label, at the model's own level."""
    if not (shutil.which("hts_engine") and MODEL.exists()):
        raise SetupError(
            "Rebuilding the voice needs Debian's htsengine and rhvoice-brazilian-portuguese "
            "(section non-free). `./run voice` installs them."
        )
    with scratch_folder() as folder:
        (folder / "labels").write_text("\n".join(labels) + "\n")
        outputs = ["-od", "times", "-om", "cepstra", "-of", "pitch", "-ol", "noise"]
        command = ["hts_engine", "-m", str(MODEL), "-r", str(_SPEAKING_RATE), *outputs, "labels"]
        subprocess.run(command, cwd=folder, check=True)
        ends = [int(line.split()[1]) // _TICKS_A_FRAME for line in (folder / "times").read_text().splitlines()]
        cepstra, pitch, noise = (
            np.fromfile(folder / name, np.float32).reshape(ends[-1], -1) for name in ("cepstra", "pitch", "noise")
        )
    spoken = np.hstack([cepstra, np.minimum(noise, 0), pitch > 0]).astype(np.float32)
    magnitudes = spoken[:, CEPSTRUM] @ cepstral_basis()[:, :BINS]
    spoken[:, LEVEL] += 0.5 * np.log(np.exp(2 * magnitudes).mean(axis=1))
    return np.split(spoken, ends[:-1])


if __name__ == "__main__":
    out = Path(sys.argv[1]) if len(sys.argv) > 1 else bundled("voices") / "patricia" / "inventory.npz"
    try:
        with replacing(out) as draft:
            cut_inventory().save(draft)
    except PatriciaError as error:
        sys.exit(f"patricia: {error}")
    print(out)
