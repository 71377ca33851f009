"""Which keys share a syllable, decided as each is struck.

A key joins the chord before it if it comes soon enough. How soon depends on what a hand could be doing:
rolling a chord, catching the key beside the right one, or playing a run.
"""

import math
from collections.abc import Hashable
from dataclasses import dataclass

from patricia.score.part import CHORD_SECONDS

NEIGHBOUR_SEMITONES = 2
"""One finger can catch two keys this far apart."""

_ROLL_SECONDS = 0.085
_SLIP_SECONDS = 0.07
_GRAZE_SECONDS = 0.15
_GRAZE_SOFTNESS = 1 / 3
_LONGEST_ROLL_SECONDS = 0.35
_SHARE_OF_PACE = 0.6


@dataclass
class _Struck:
    name: Hashable
    pitch: float
    velocity: float
    time: float
    is_down: bool = True


class Chords:
    """The keys of the latest chord. A single key is a chord of one."""

    def __init__(self) -> None:
        self._keys: list[_Struck] = []
        self._pace = math.inf
        """Seconds from the key before this chord to the chord's first."""

    def is_bounce(self, now: float, name: Hashable) -> bool:
        """Whether this very key was struck a moment ago and is still down."""
        return any(key.name == name and key.is_down and now - key.time <= CHORD_SECONDS for key in self._keys)

    def strike(self, now: float, name: Hashable, pitch: float, velocity: float) -> bool:
        """Take a key, and return whether it starts a new chord."""
        key = _Struck(name, pitch, velocity, now)
        if self._keys and self._takes(key):
            self._keys.append(key)
            return False
        self._pace = now - self._keys[-1].time if self._keys else math.inf
        self._keys = [key]
        return True

    def lift(self, name: Hashable) -> None:
        for key in self._keys:
            key.is_down &= key.name != name

    def _takes(self, key: _Struck) -> bool:
        first, last = self._keys[0], self._keys[-1]
        down = [each for each in self._keys if each.is_down]
        if key.time - first.time > _LONGEST_ROLL_SECONDS or any(each.name == key.name for each in down):
            return False
        gap = key.time - last.time
        if down and gap <= CHORD_SECONDS:
            return True
        # In quick playing the next note is soon due, so there is less time to be late for this one.
        if gap > _SHARE_OF_PACE * self._pace:
            return False
        is_neighbour = abs(key.pitch - last.pitch) <= NEIGHBOUR_SEMITONES
        softer, harder = sorted((key.velocity, last.velocity))
        if is_neighbour and softer <= _GRAZE_SOFTNESS * harder and gap <= _GRAZE_SECONDS:
            return True
        if len(down) == len(self._keys):
            return gap <= (_SLIP_SECONDS if is_neighbour else _ROLL_SECONDS)
        # A run leaves its keys behind. So does a slip, but it is one key, and lighter than the one that was meant.
        return first is last and is_neighbour and last.velocity < key.velocity and gap <= _SLIP_SECONDS
