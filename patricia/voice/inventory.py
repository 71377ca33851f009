"""The diphone inventory, and its file: plain arrays in an .npz archive, as docs/reference.md describes."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from pathlib import Path

import numpy as np

from patricia.errors import InputError
from patricia.io.array_files import Arrays, read_arrays, write_arrays
from patricia.io.files import is_file
from patricia.translation import tr
from patricia.voice.frames import WIDTH, Floats
from patricia.voice.phones import PHONES, VOWELS

FORMAT = 1

Pair = tuple[str, str]
PAIRS: tuple[Pair, ...] = tuple((first, second) for first, second in product(PHONES, PHONES))


@dataclass(frozen=True)
class Diphone:
    """From the middle of one phone to the middle of the next."""

    leaving: Floats
    entering: Floats


@dataclass(frozen=True)
class Inventory:
    """All of a voice's diphones, as frames."""

    diphones: Mapping[Pair, Diphone]
    steady: Mapping[str, Floats]
    """For each vowel, the one frame that a note holds."""

    def save(self, path: Path) -> None:
        units = [self.diphones[pair] for pair in PAIRS]
        halves = [half for unit in units for half in (unit.leaving, unit.entering)]
        arrays = {
            "pairs": np.array(PAIRS),
            "lengths": np.array([len(half) for half in halves], np.int16).reshape(-1, 2),
            "frames": np.concatenate(halves).astype(np.float16),
            "vowels": np.array(VOWELS),
            "steady": np.array([self.steady[vowel] for vowel in VOWELS], np.float16),
        }
        write_arrays(path, FORMAT, arrays)


def load_inventory(path: Path) -> Inventory:
    fix = tr("Copy or build the voice again.")
    if not is_file(path):
        raise InputError("{path}: the inventory is missing. {fix}", path=path, fix=fix)
    return read_arrays(path, tr("inventory"), FORMAT, _unpack, fix)


def _unpack(arrays: Arrays) -> Inventory:
    frames, steady = arrays["frames"].astype(np.float32), arrays["steady"].astype(np.float32)
    lengths = arrays["lengths"].ravel()
    if frames.shape != (lengths.sum(), WIDTH) or steady.shape[1:] != (WIDTH,) or lengths.min() < 1:
        raise ValueError(tr("its arrays do not fit together"))
    if not (np.isfinite(frames).all() and np.isfinite(steady).all()):
        raise ValueError(tr("it holds values that are not numbers"))
    halves = np.split(frames, np.cumsum(lengths)[:-1])
    diphones = {
        (first, second): Diphone(leaving, entering)
        for (first, second), leaving, entering in zip(arrays["pairs"].tolist(), halves[::2], halves[1::2], strict=True)
    }
    held = dict(zip(arrays["vowels"].tolist(), steady, strict=True))
    if not (diphones.keys() >= set(PAIRS) and held.keys() >= set(VOWELS)):
        raise ValueError(tr("some sounds are missing"))
    return Inventory(diphones, held)
