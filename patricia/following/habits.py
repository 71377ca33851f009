"""What the default follower believes of players: how they miss keys and beats, and where they start again."""

import math
import statistics
from functools import cache
from itertools import pairwise

from patricia.following.melody import Melody
from patricia.score.part import runs_into
from patricia.score.song import Song

WRONG, MISSED, EXTRA = 0.1, 0.05, 0.05
"""The chances, for each note."""
PAUSE, LEAP_AFTER_PAUSE, LEAP_IN_TIME = 0.008, 0.02, 0.001
JITTER_SECONDS = 0.02
PACE_DRIFT = 0.05**2
"""The variance that the logarithm of the tempo gains in a written second."""

_OTHER_OCTAVE, _STRUCK_TWICE = 0.003, 0.1
_CHORD_SECONDS = 0.03


@cache
def chance_of_key(semitones_off: int) -> float:
    """That a key this far from a written note is played for it."""
    if not semitones_off:
        return 1 - WRONG
    return WRONG * _stray(semitones_off) + (0 if semitones_off % 12 else _OTHER_OCTAVE)


@cache
def chance_of_extra_key(semitones_off: int) -> float:
    """That an extra key is this far from a note beside it."""
    return 0.7 * _stray(semitones_off) + 0.004 if semitones_off else _STRUCK_TWICE


def spread(error: float, variance: float) -> float:
    """The density of Student's t with five degrees of freedom, whose tails forgive rubato."""
    return 0.38 / (math.sqrt(variance) * (1 + error * error / (5 * variance)) ** 3)


def chance_beyond(error: float, variance: float) -> float:
    """That the error is greater than this, under `spread`."""
    angle = math.atan(error / math.sqrt(5 * variance))
    cosine = math.cos(angle)
    return 0.5 - (angle + math.sin(angle) * (cosine + 2 * cosine**3 / 3)) / math.pi


def chord_spread(seconds: float) -> float:
    """The density of the time from a chord's first key to another: at once, or now and then as an arpeggio."""
    return 2 * spread(seconds, _CHORD_SECONDS**2) + 0.1 * math.exp(-4 * seconds)


def chance_of_leap(steps_forward: int) -> float:
    """Up to a factor. Players go back far more often than forward, and mostly not far."""
    return (0.05 if steps_forward > 0 else 1.0) / (1 + (abs(steps_forward) / 32) ** 3)


def entry_weights(song: Song, melody: Melody, line_starts: tuple[int, ...]) -> list[float]:
    """How well each step serves as a place to start again: best a line, then after a rest, a long note or a bar."""
    bar_starts = {round(bar.start, 3) for bar in song.bars}
    weights = [0.2 if round(start, 3) in bar_starts else 0.02 for start in melody.starts]
    usual_gap = statistics.median([later - start for start, later in pairwise(melody.starts)] or [0])
    for number, ((before, *_), (note, *_)) in enumerate(pairwise(melody.steps), 1):
        weights[number] += 0.2 * (note.start - before.start > 1.8 * usual_gap) + 0.4 * (not runs_into(before, note))
    for number in line_starts:
        weights[number] += 2
    return [weight + MISSED * before for before, weight in pairwise([0.0, *weights])]


def _stray(semitones: int) -> float:
    distance = abs(semitones)
    return 0.15 if distance <= 2 else 0.04 if distance <= 5 else 0.008 if distance <= 12 else 0.001
