"""What the default follower believes of the keys that a pianist plays around the melody."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from patricia.following import habits

ONSETS_A_SECOND = 1.0
"""Of accompaniment, between the melody's notes."""
LEADS = 0.7
"""How often a key of a chord comes before the melody's, for each time that the melody's comes first."""
LONGEST_CHORD = 0.09
"""Seconds, from one key of a chord to the next."""

_AT_FIRST, _JOINS_IN, _DROPS_OUT = 0.04, 0.002, 0.002
"""The chances that a player accompanies from the start, and starts or stops doing so at any key."""
_MELODY_ALONE = 0.4
"""The chance that a player who accompanies strikes nothing else before the melody's next key."""
_OCTAVE_WITH_TWO_HANDS = 0.02
_CHORD_GOES_ON = 0.6
_VELOCITY_VARIANCE = 8.0**2
_ANY_VELOCITY = 0.001
_LEVEL_RATE, _SHARED_RATE, _BALANCE_RATE = 0.5, 0.1, 0.05
"""How fast the level follows the melody and the accompaniment, and the balance the accompaniment."""
_UNDER, _A_TONE_UNDER, _A_SEMITONE_UNDER, _FAR_UNDER, _OVER = 0.04, 0.012, 0.002, 0.015, 0.0003
_OVER_IN_A_REST = 0.03
"""These are the chances of one key, by where it lies from the melody."""
_REPEATS, _RECENT_KEYS = 0.4, 8
_OUT_OF_KEY, _BY_STEP = 0.25, 0.4
_MAJOR_SCALE = (0, 2, 4, 5, 7, 9, 11)


class Texture(NamedTuple):
    """Whether a player accompanies the melody, and how loud each is, as one guess has it."""

    accompanies: float = _AT_FIRST
    """The chance."""
    level: float | None = None
    """The velocity of the melody, of late."""
    balance: float = 10.0
    """How far under that the accompaniment's is. It falls to 0 on an organ, and velocity then tells nothing."""
    recent: tuple[int, ...] = ()
    """The last keys of the accompaniment."""

    @property
    def freedom_of_octave(self) -> float:
        """A factor for the chance of moving the melody by an octave, which two hands have little room to do."""
        return 1 - (1 - _OCTAVE_WITH_TWO_HANDS) * self.accompanies

    def after_melody(self, velocity: float, in_chord: float = 0.0) -> tuple[float, "Texture"]:
        """A factor for the weight of a sung key, and the texture that it shows.

        `in_chord` is how many times likelier the key's time is for joining a chord that has begun.
        """
        accompanied = self.accompanies * (_MELODY_ALONE + in_chord)
        factor = accompanied + 1 - self.accompanies
        accompanies = min(max(accompanied / factor, _JOINS_IN), 1 - _DROPS_OUT)
        level = velocity if self.level is None else self.level
        louder = velocity - level
        after = Texture(accompanies, level + _LEVEL_RATE * louder, self.balance, self.recent)
        return factor * _chance_of_velocity(louder), after

    def after_accompaniment(self, key: int, velocity: float) -> tuple[float, "Texture"]:
        """The same for a key of the accompaniment."""
        level = velocity + self.balance if self.level is None else self.level
        louder = velocity - (level - self.balance)
        level, balance = level + _SHARED_RATE * louder, self.balance - _BALANCE_RATE * louder
        after = Texture(1 - _DROPS_OUT, level, balance, (key, *self.recent[: _RECENT_KEYS - 1]))
        return self.accompanies * _chance_of_velocity(louder), after

    def repetition(self, key: int) -> float:
        """A factor for the chance of this key, since an accompaniment keeps coming back to the same few."""
        if not self.recent:
            return 1.0
        return 1 - _REPEATS + _REPEATS * self.recent.count(key) / (len(self.recent) * _UNDER)


def _chance_of_velocity(louder: float) -> float:
    """The density of a velocity that is so far over the expected one."""
    return habits.spread(louder, _VELOCITY_VARIANCE) + _ANY_VELOCITY


def chord_goes_on(seconds: float) -> float:
    """The density of another key of the same chord, so long after the last."""
    return _CHORD_GOES_ON * habits.chord_spread(seconds)


@cache
def chance_under(semitones: int, is_resting: bool) -> float:
    """That a key of the accompaniment is this far under the melody. While that rests, it may go anywhere."""
    if semitones > 2:
        return _UNDER if semitones <= 24 else _FAR_UNDER
    if is_resting:
        return _OVER_IN_A_REST
    return {2: _A_TONE_UNDER, 1: _A_SEMITONE_UNDER}.get(semitones, _OVER)


def scale_of(pitches: Sequence[int]) -> frozenset[int]:
    """The pitch classes of a melody, with those of the diatonic scales that fit it best."""
    counts = Counter(pitch % 12 for pitch in pitches)
    scales = [{(tonic + degree) % 12 for degree in _MAJOR_SCALE} for tonic in range(12)]
    fits = [sum(counts[each] for each in scale) for scale in scales]
    return frozenset(counts).union(*(scale for scale, fit in zip(scales, fits, strict=True) if fit == max(fits)))


def suitability(key: int, scale: frozenset[int], semitones_moved: float, seconds: float) -> float:
    """How well a key suits an accompaniment of this melody, up to 1, given its distance from the key before.

    Keys out of the scale belong to another piece, and a line that moves by step is a tune of its own.
    """
    is_by_step = abs(semitones_moved) <= 2 and LONGEST_CHORD < seconds < math.inf
    return (1.0 if key % 12 in scale else _OUT_OF_KEY) * (_BY_STEP if is_by_step else 1.0)
