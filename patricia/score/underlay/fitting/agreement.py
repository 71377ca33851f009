"""What a first fitting teaches the second: a tune's repeated phrases are set alike."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from patricia.score.underlay.fitting.lattice import HOLDS, STARTS, Lattice, Step
from patricia.score.underlay.fitting.prosody import Floats, Prosody
from patricia.score.underlay.fitting.word_costs import WordCosts

SURE = 2.5
"""A step that has no rival within this cost is not in doubt."""
_FOR_HOLDING, _FOR_OPENING, _FOR_WEIGHT = 0.5, 0.6, 0.15
"""How far the findings on like notes move a note's cost of holding, its cost of starting a line, and its weight."""
_SAME_TUNE, _SAME_RHYTHM = 6, 8
"""Runs of so many notes are alike."""
_RHYTHM_SHARE = 0.5
"""How much a run counts that only has the same rhythm."""


def findings_of(lattice: Lattice) -> Floats:
    """Three rows, with a value for each note: whether it holds, starts a line, and is stressed.

    Each is positive for yes and negative for no, and its size is how much more the other answer would cost.
    """
    answers = _answers(lattice.words, lattice.steps)
    margins = np.full(answers.shape, SURE)
    for detour in lattice.detours(SURE):
        span = detour.span
        differs = _answers(lattice.words, detour.steps) != answers[:, span]
        margins[:, span] = np.where(differs, np.minimum(margins[:, span], detour.extra), margins[:, span])
    findings: Floats = answers * margins
    return findings


def set_alike(notes: Prosody, findings: Sequence[Floats]) -> list[Prosody]:
    """For each pass through a tune, its notes with the findings of their like, in that pass and in the others."""
    found = np.array(findings)
    rhythm = [length for _, length in notes.figures]
    advice = _advice(found, notes.figures, _SAME_TUNE) + _RHYTHM_SHARE * _advice(found, rhythm, _SAME_RHYTHM)
    return [
        replace(
            notes,
            holding=notes.holding - _FOR_HOLDING * holds,
            opening=notes.opening - _FOR_OPENING * opens,
            weight=notes.weight + _FOR_WEIGHT * stresses,
        )
        for holds, opens, stresses in advice
    ]


def _answers(words: WordCosts, steps: Sequence[Step]) -> Floats:
    kinds, firsts, ends = np.array(steps).T
    stresses = np.cumsum(words.stress > 0)
    opens = (kinds == STARTS) & (words.ends_line[firsts] + (firsts == 0) > 0)
    answers = np.where([kinds == HOLDS, opens, stresses[ends] > stresses[firsts]], 1.0, -1.0)
    return np.where((kinds == STARTS) | (kinds == HOLDS), answers, 0.0)


def _advice(found: Floats, figures: Sequence[object], length: int) -> Floats:
    """For each pass, row and note: the mean finding at the same place in the other runs of notes that are the same."""
    passes, _, count = found.shape
    length = min(length, count)
    runs = [tuple(figures[i : i + length]) for i in range(count - length + 1)]
    numbers: dict[object, int] = {}
    # Even notes are alike by chance, so such a run is like itself alone.
    kinds = np.array([numbers.setdefault(run if len(set(run)) > 2 else i, len(numbers)) for i, run in enumerate(runs)])
    others = passes * np.bincount(kinds)[kinds] - 1
    advice, votes = np.zeros(found.shape), np.zeros(count)
    for offset in range(length):
        own = found[:, :, offset : offset + len(runs)]
        sums = np.array([np.bincount(kinds, row)[kinds] for row in own.sum(axis=0)])
        advice[:, :, offset : offset + len(runs)] += (sums - own) / np.maximum(others, 1)
        votes[offset : offset + len(runs)] += others > 0
    mean: Floats = advice / np.maximum(votes, 1)
    return mean
