"""What a melody suggests about its words: where it breathes, which notes are strong, and which are slurred."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from patricia.score.model import Score, ScoreNote
from patricia.score.timing import Meter
from patricia.score.underlay.slots import Slot

Floats = NDArray[np.float64]

_HOLDING_AFTER_A_REST, _HOLDING_A_REPEATED_KEY, _HOLDING_OVER_A_LEAP = 5.0, 2.2, 0.25
_HOLDING_ON_TO_A_STRONGER_BEAT = 1.6
_OPENING_IN_A_PHRASE = 2.6
_BREATH_SECONDS, _LONG_REST_SECONDS = 0.7, 1.2
"""A word may go on after a rest as short as the first, and not after one as long as the second."""


@dataclass(frozen=True)
class Prosody:
    """One value for each note."""

    rest: Floats
    """From 0 to 1: how clearly a rest comes before it."""
    long_rest: Floats
    """From 0 to 1: how surely that rest is too long for a word to span."""
    ending: Floats
    """From 0 to 1: how clearly a phrase ends before it, by a rest or a long note."""
    weight: Floats
    """From 0 to 1, by its place in the bar and its length."""
    holding: Floats
    """The cost of its only holding the syllable before. That is seldom done after a rest or on a repeated key."""
    opening: Floats
    """The cost of a line's starting on it."""
    figures: Sequence[tuple[int, int]]
    """Its step from the note before and its length, by which a repeated phrase is known in any key."""

    def __len__(self) -> int:
        return len(self.rest)


def prosody_of(score: Score, slots: Sequence[Slot]) -> Prosody:
    notes = [slot.heard for slot in slots]
    starts, ends = np.array([n.start for n in notes]), np.array([n.end for n in notes])
    spans = np.append(np.diff(starts), notes[-1].duration)
    usual = max(float(np.median(spans)), 1e-3)
    # In a detached performance every note has a gap after it, and those mean nothing.
    gaps = np.append(0, np.maximum(starts[1:] - ends[:-1], 0))
    gaps = gaps - np.median(gaps)
    rest = np.clip((gaps - 0.1 * np.append(0, spans[:-1])) / (0.3 * usual), 0, 1)
    long_rest = np.clip((gaps - _BREATH_SECONDS) / (_LONG_REST_SECONDS - _BREATH_SECONDS), 0, 1)
    lengths = np.log2(np.maximum(spans, 1e-3) / usual)
    ending = np.maximum(rest, np.append(1, np.clip(0.5 * lengths[:-1], 0, 0.8)))
    strength, anticipated = np.array([_in_its_bar(score, note.in_beats) for note in notes]).T
    weight = 0.7 * np.maximum(strength, 0.6 * anticipated) + 0.3 * np.clip(0.5 + lengths / 2, 0, 1)
    steps = np.append(0, np.diff([note.pitch for note in notes]))
    by_step = np.where(steps == 0, _HOLDING_A_REPEATED_KEY, _HOLDING_OVER_A_LEAP * np.clip(np.abs(steps) - 2, 0, 5))
    follows_short = np.append(0, np.clip(-lengths[:-1], 0, 1))
    holding = _HOLDING_AFTER_A_REST * rest + by_step + 0.6 * strength - 0.5 * follows_short
    # A slur seldom runs from a weak beat on to a stronger one, though a syncopation often does.
    before = np.append(0, strength[:-1])
    holding += _HOLDING_ON_TO_A_STRONGER_BEAT * ((before > 0) & (strength > before))
    figures = list(zip(steps.tolist(), np.round(3 * lengths).astype(int).tolist(), strict=True))
    return Prosody(rest, long_rest, ending, weight, holding, _OPENING_IN_A_PHRASE * (1 - ending), figures)


def _in_its_bar(score: Score, note: ScoreNote) -> tuple[float, float]:
    """The strength of the note's beat, and of the beat that it anticipates, if it is syncopated."""
    bar = score.bar_at(note.beat)
    if bar is None:
        return 0.5, 0.0
    count, end = ((beat - bar.beat + float(bar.beats_before)) * bar.meter.unit / 4 for beat in (note.beat, note.end))
    following = math.ceil(count + 0.08)
    is_tied_over = following - count < 0.6 and end > following + 0.15
    return _strength(count, bar.meter), _strength(following, bar.meter) * is_tied_over


def _strength(count: float, meter: Meter) -> float:
    is_compound = meter.count in (6, 9, 12)
    levels = [(meter.count, 1.0), (3 if is_compound else 2 if meter.count == 4 else 0, 0.7), (1, 0.4)]
    on = (strength for every, strength in levels if every and abs(count - every * round(count / every)) < 0.08)
    return next(on, 0.0)
