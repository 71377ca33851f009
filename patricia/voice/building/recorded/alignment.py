"""Finding each phone in a take, by warping it in time against the built-in voice saying the same."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from patricia.voice.analysis import cepstra_of
from patricia.voice.assembly import phones_along
from patricia.voice.frames import BINS, CEPSTRUM, LEVEL, Floats, cepstral_basis
from patricia.voice.inventory import Inventory
from patricia.voice.phones import SILENCE, VOWELS

TRACTS = (0.92, 1.0, 1.08, 1.16, 1.24)

_COEFFICIENTS = 10
_LEVEL_WEIGHT = 0.9
_QUIETEST = -3.2
"""Levels under this count alike, so that a room's noise can match the guide's silence."""
_LINGERING, _SKIPPING = 0.12, 0.15


@dataclass(frozen=True)
class Guide:
    """The built-in voice's frames for a phrase, which a take is matched against."""

    features: Floats
    phone_at: NDArray[np.intp]
    """For each frame, which of the phones it is in, with silence first and last."""
    may_linger: NDArray[np.bool_]


def guide_for(phones: list[str], inventory: Inventory, tract: float) -> Guide:
    names = [SILENCE, *phones, SILENCE]
    each = phones_along(inventory, names)
    frames = np.concatenate(each)
    frames[:, CEPSTRUM] = cepstra_of(frames[:, CEPSTRUM] @ cepstral_basis(tract)[:, :BINS])
    phone_at = np.repeat(np.arange(len(each)), [len(phone) for phone in each])
    is_held = np.array([name == SILENCE or name in VOWELS for name in names])
    is_middle = np.concatenate([abs(np.arange(len(phone)) - len(phone) // 2) < 3 for phone in each])
    return Guide(features_of(frames), phone_at, is_held[phone_at] & is_middle)


def features_of(frames: Floats) -> Floats:
    """The spectrum's shape less the singer's average, which fades out in silence; and the level."""
    level = np.maximum(frames[:, LEVEL : LEVEL + 1], _QUIETEST)
    shape = frames[:, CEPSTRUM][:, :_COEFFICIENTS]
    shape = shape - shape[level[:, 0] > -0.7].mean(axis=0)
    return np.hstack([shape * np.clip((level - _QUIETEST) / 1.2, 0, 1), _LEVEL_WEIGHT * level])


def warp(take: Floats, guide: Guide, every: int = 1) -> tuple[float, NDArray[np.intp]]:
    """The mean mismatch on the best path, and the phone of each frame. `every` thins both, for a rough look."""
    take, target, phone_at = take[::every], guide.features[::every], guide.phone_at[::every]
    squared = (take**2).sum(axis=1)[:, None] + (target**2).sum(axis=1) - 2 * np.einsum("tc,gc->tg", take, target)
    mismatch = np.sqrt(np.maximum(squared, 0))
    lingering = np.where(guide.may_linger[::every], 0, _LINGERING)
    options = np.full((3, len(target)), np.inf)
    best = np.append(mismatch[0, 0], options[0, 1:])
    steps = np.zeros(mismatch.shape, np.int8)
    for i in range(1, len(take)):
        options[0], options[1, 1:], options[2, 2:] = best + lingering, best[:-1], best[:-2] + _SKIPPING
        steps[i] = options.argmin(axis=0)
        best = options.min(axis=0) + mismatch[i]
    path = np.full(len(take), len(target) - 1)
    for i in range(len(take) - 1, 0, -1):
        path[i - 1] = path[i] - steps[i, path[i]]
    return float(best[-1]) / len(take), phone_at[path]
