"""The whole inventory, from the model saying a carrier word for each pair of phones."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from patricia.voice.building.leticia.carriers import carrier_for
from patricia.voice.building.leticia.labels import labels_of
from patricia.voice.building.leticia.speak import speak
from patricia.voice.cutting import cut_diphone, most_typical, sung_edges
from patricia.voice.frames import CEPSTRUM, LEVEL, Floats
from patricia.voice.inventory import PAIRS, Inventory, Pair
from patricia.voice.phones import SILENCE, VOWELS

_PAIRS_A_RUN = 200  # loading the model is slow, but memory grows with the length of a run
_PLAIN_ONSETS = ("p", "t", "k", "b", "d", "g", "f", "v", "s", "z")
_OPENING = 0.28
"""A singer opens ê and ô this share of the way to é and ó. Held as they are spoken, they are heard as i and u."""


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
