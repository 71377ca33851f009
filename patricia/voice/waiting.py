"""A consonant that starts before its key: the frames up to where it waits, and those that follow the key.

A fricative, a nasal or a lateral waits in its middle, as a vowel does. A stop waits in its closure, and only its burst
follows the key.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from patricia.voice.frames import LEVEL, SILENT_LEVEL, Floats, frames_in, stretch
from patricia.voice.phones import SILENCE

_RELEASE_MS = dict.fromkeys(("f", "s", "x", "tx"), 10) | {"p": 15, "t": 20, "k": 25, "r": 40}
_USUAL_RELEASE_MS = 30
"""What each sound takes after the key. These and the next three were found with a speech recogniser."""
_HURRY = 0.3
"""What an early key leaves unsung takes this share of its time."""
_LEAST_SHARE, _LEAST_FRAMES = 0.9, frames_in(0.055)
"""However early the key, all the sounds before the vowel keep this share of their time, and the consonant this long."""
_SILENT_STOPS = ("p", "t", "k")
_WAITS_AT = 0.65
"""The share of a consonant that is over before it starts to turn into the next sound."""
_FADE_FRAMES, _FADE_NEPERS = frames_in(0.09), 4.0


class Parted(NamedTuple):
    """The frames before a vowel, parted where their consonant waits."""

    before: Floats
    """The end of the syllable before."""
    closing: Floats
    """The consonant, up to where it waits."""
    held: Floats
    """One frame."""
    release: Floats
    usual: int
    """How many frames they take when they start at the key."""

    def waiting(self, seconds: float) -> Floats:
        """The frames of a wait that ends in silence after so long, so that no consonant can be left sounding."""
        count = max(_FADE_FRAMES, frames_in(seconds) - len(self.before) - len(self.closing))
        held = np.repeat(self.held, count, axis=0)
        held[-_FADE_FRAMES:, LEVEL] -= _FADE_NEPERS * np.linspace(0, 1, _FADE_FRAMES) ** 2
        held[-1, LEVEL] = SILENT_LEVEL
        return np.concatenate([self.before, self.closing, held])

    def after(self, seconds: float) -> Floats:
        """What is left for a key that comes so long after the approach began."""
        sung = frames_in(seconds)
        of_consonant = max(0, sung - len(self.before))
        before, closing = self.before[sung:], self.closing[of_consonant:]
        unsung = len(before) + len(closing)
        share = min(1, max(_HURRY, (_LEAST_SHARE * self.usual - sung - len(self.release)) / max(unsung, 1)))
        lacking = min(len(closing), _LEAST_FRAMES - of_consonant - len(self.release))
        before = stretch(before, math.ceil(share * len(before)))
        closing = stretch(closing, max(math.ceil(share * len(closing)), lacking))
        return np.concatenate([before, closing, self.release])


def parted(phones: Sequence[Floats], names: Sequence[str], place: int) -> Parted:
    """Part the frames of some phones inside the one at that place. Place 0 is the end of the vowel before."""
    name, waiting = names[place], phones[place]
    is_silent = name in _SILENT_STOPS
    if place == 0 or (is_silent and names[place - 1] == SILENCE):  # after silence, a stop is its burst alone
        at = 0
    else:
        at = int(np.argmin(waiting[:, LEVEL])) if is_silent else int(_WAITS_AT * len(waiting))
    held = waiting[at : at + 1].copy()
    if is_silent:
        held[:, LEVEL] = SILENT_LEVEL
    after = zip(names[place:], [waiting[at:], *phones[place + 1 :]], strict=False)
    release = np.concatenate([_released(frames, name) for name, frames in after])
    return Parted(np.concatenate([waiting[:0], *phones[:place]]), waiting[:at], held, release, sum(map(len, phones)))


def _released(frames: Floats, name: str) -> Floats:
    return stretch(frames, min(len(frames), frames_in(_RELEASE_MS.get(name, _USUAL_RELEASE_MS) / 1000)))
