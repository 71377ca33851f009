"""What is known of the shape of a run of pitches, whoever makes it. A length is a count of readings."""

from statistics import median_low

from patricia.tracking.readings import hops_in

VIBRATO_CYCLE, LONGEST_SCOOP, LONGEST_SLIDE = hops_in(0.18), hops_in(0.5), hops_in(0.25)
LONGEST_SWING, WIDEST_SWING = hops_in(0.1), 1.5
"""How long a vibrato stays beyond its key, and how many semitones it goes."""

_WILD_SEMITONES = 3


def spread(values: list[float]) -> float:
    return max(values) - min(values)


def tamed(pitches: list[float]) -> list[float]:
    """Without those so far from the middle that they are misreadings."""
    middle = median_low(pitches)
    return [pitch for pitch in pitches if abs(pitch - middle) < _WILD_SEMITONES]
