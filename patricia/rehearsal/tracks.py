"""The practice tracks. Each is a balance of stems."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from patricia.io.audio import Samples, gain_to_fit, write_audio
from patricia.io.files import safe_name
from patricia.rehearsal.stems import SAMPLE_RATE, Stem

BEHIND = 10 ** (-12 / 20)
"""The gain of the others, where one section stands out."""
INSTRUMENTS = 0.6
_WIDTH = 0.6
_MOST_GAIN = 8.0
_BLOCK_FRAMES = 1 << 15

Balance = dict[Stem, tuple[float, float]]
"""The gain and the pan of each stem that a track has."""


def full_choir(sections: Sequence[Stem], instruments: Stem | None) -> Balance:
    pans = np.linspace(-_WIDTH, _WIDTH, len(sections)) if len(sections) > 1 else [0.0]
    sung = {stem: (1.0, float(pan)) for stem, pan in zip(sections, pans, strict=True)}
    return sung | ({instruments: (INSTRUMENTS, 0.0)} if instruments else {})


def tracks_for(section: Stem, number: int, choir: Balance) -> dict[str, Balance]:
    """By their files' names, less the suffix."""
    own, others = {section: (1.0, 0.0)}, {stem: place for stem, place in choir.items() if stem is not section}
    behind = {stem: (gain * BEHIND, pan) for stem, (gain, pan) in others.items()}
    kinds = {"sozinho": own, "destaque": own | behind, **({"sem": others} if others else {})}
    name = safe_name(section.parts[0].name) or "voz"
    return {f"{number}-{name}-{kind}": balance for kind, balance in kinds.items()}


def gain_for(balance: Balance) -> float:
    """What brings a track to full level."""
    return gain_to_fit(_mixed(balance, max(stem.frames for stem in balance)), _MOST_GAIN)


def write_track(path: Path, balance: Balance, frames: int) -> None:
    gain = np.float32(gain_for(balance))
    write_audio(path, (block * gain for block in _mixed(balance, frames)), SAMPLE_RATE)


def _mixed(balance: Balance, frames: int) -> Iterator[Samples]:
    # numpy multiplies by a whole block of gains many times faster than by one pair.
    gains = {stem: np.tile(_sides(*place), (_BLOCK_FRAMES, 1)) for stem, place in balance.items()}
    for start in range(0, frames, _BLOCK_FRAMES):
        mix = np.zeros((min(_BLOCK_FRAMES, frames - start), 2), np.float32)
        for stem in balance:
            block = stem.read(start, len(mix))
            block *= gains[stem][: len(mix)]
            mix += block
        yield mix


def _sides(gain: float, pan: float) -> Samples:
    angle = (pan + 1) * math.pi / 4
    return np.array([2 * gain * math.cos(angle), 2 * gain * math.sin(angle)], np.float32)
