"""Fitting a spelled lyric to notes, as the cheapest way through both.

Each note takes one piece, or a few joined, or holds the one before. The costs favour what singers do: vowels
joined across words, breaths at line ends, and stresses on strong notes. So a miscount is made up for in its own line.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from patricia.lyrics.phonemes import GLIDES
from patricia.lyrics.pieces import Bond, Piece, unfitted
from patricia.score.underlay.prosody import Prosody

Costs = NDArray[np.float64]

_NEVER = 1e9
_MOST_JOINED = 4
_WINDOW = 500
"""Only this many pieces to each side of the best place so far are tried, to keep long songs quick."""
_HOLD = 2.0
_LEAVING_OUT, _EACH_LEFT_OUT = 4.5, 1.0
_UNSUNG_ENDING, _EACH_UNSUNG = 6.0, 0.5
_WORDLESS_ENDING, _EACH_WORDLESS = 4.0, 0.8


@dataclass(frozen=True)
class Fit:
    """Which pieces go on which note, and which have no note."""

    spans: list[range]
    """The pieces on each note, for as many notes as have words. An empty span holds the syllable before."""
    left_out: list[int]


@dataclass(frozen=True)
class _WordCosts:
    """Costs at each place between pieces, from before the first to after the last."""

    join: Costs
    part: Costs
    breath: Costs
    """Of a rest here."""
    run_on: Costs
    """Of passing here with no sign of a phrase's end."""
    hold: Costs
    stress: Costs
    """Summed from the start, so that a span's is a difference."""


def fit(pieces: Sequence[Piece], notes: Prosody) -> Fit:
    """The cheapest way to share pieces among notes. The pieces must have had their marked joins made."""
    count = len(pieces)
    # Where the count is already right, it takes more to convince us that the words should move.
    doubt = 0.0 if len(unfitted(pieces)) != len(notes.weight) else 1.5 if _has_lines(pieces) else _NEVER / 1e3
    words = _costs_of(pieces, doubt)
    joined = np.concatenate([[0], np.cumsum(np.minimum(words.join, 1e6))])
    best = np.zeros(1)
    low, steps, endings = 0, [], []
    for n in range(len(notes.weight)):
        high = min(count, low + len(best) - 1 + _MOST_JOINED)
        best = np.pad(best, (0, high + 1 - low - len(best)), constant_values=_NEVER)
        here = slice(low, high + 1)
        # Any run of pieces before this note may be left out.
        places = np.arange(len(best))
        from_here = best - _EACH_LEFT_OUT * places + words.breath[here] / 4  # whole words go more readily
        cheapest = np.minimum.accumulate(from_here)
        skipping = cheapest + _EACH_LEFT_OUT * places + _LEAVING_OUT + doubt
        reached = np.minimum(best, skipping)
        origin = np.where(skipping < best, np.maximum.accumulate(np.where(from_here == cheapest, places, 0)), places)
        if high == count and notes.ending[n] >= 0.5 and len(notes.weight) - n >= 4:
            endings.append((best[-1] + _WORDLESS_ENDING + _EACH_WORDLESS * (len(notes.weight) - n), n, count))
        starting = reached + words.part[here] + notes.rest[n] * words.breath[here]
        starting += (1 - notes.ending[n]) * words.run_on[here]
        options = np.full((_MOST_JOINED + 1, len(best)), _NEVER * 10)
        options[0] = best + words.hold[here] + doubt + notes.reluctance[n]
        for size in range(1, min(_MOST_JOINED, len(best) - 1) + 1):
            first, last = slice(low, high + 1 - size), slice(low + size, high + 1)
            joins = joined[last] - joined[low + 1 : high + 2 - size]
            stress = (words.stress[last] - words.stress[first]) * (0.5 - notes.weight[n])
            options[size, size:] = starting[:-size] + joins + stress + 0.8 * (size > 2)
        steps.append((low, options.argmin(axis=0).astype(np.int8), origin.astype(np.int16)))
        best = options.min(axis=0)
        start = max(0, int(best.argmin()) - _WINDOW)
        best, low = best[start : start + 2 * _WINDOW], low + start
    for place, cost in enumerate(best, low):
        unsung = _UNSUNG_ENDING + _EACH_UNSUNG * (count - place) + 2 * words.breath[place] + words.part[place]
        endings.append((cost + (unsung if place < count else 0), len(steps), place))
    _, worded, place = min(endings)
    return _traced(steps[:worded], place, count)


def _traced(steps: Sequence[tuple[int, NDArray[np.int8], NDArray[np.int16]]], place: int, count: int) -> Fit:
    spans, left_out = [], list(range(place, count))
    for low, sizes, origins in reversed(steps):
        start = place - int(sizes[place - low])
        spans.append(range(start, place))
        before = low + int(origins[start - low]) if start < place else start
        left_out += range(before, start)
        place = before
    return Fit(spans[::-1], sorted(left_out))


def _has_lines(pieces: Sequence[Piece]) -> bool:
    return pieces[0].syllable.line != pieces[-1].syllable.line


def _costs_of(pieces: Sequence[Piece], doubt: float) -> _WordCosts:
    rows = [(_NEVER, 0.0, 0.0, 0.0, _NEVER)]
    stresses = [0.0]
    starts_word = True
    for piece, after in zip(pieces, [*pieces[1:], None], strict=True):
        syllable = piece.syllable
        ends_line = after is None or after.syllable.line != syllable.line
        is_little_word = starts_word and syllable.ends_word and not piece.stressed
        starts_word = syllable.ends_word
        part = {Bond.GLIDING: doubt + 1.0, Bond.FLEETING: doubt + 2.2}.get(piece.bond, 0.0)
        join = _join_cost(piece, after) + 3 * ends_line + (0 if part else doubt) if after else _NEVER
        if ends_line or syllable.punctuation:
            breath = 0.0 if ends_line else 0.3
        else:
            breath = 3.0 if not syllable.ends_word else 2.2 if is_little_word else 1.2
        hold = _HOLD - 0.7 * piece.stressed - 0.3 * ends_line + 1.0 * (is_little_word or piece.fleeting) + part
        rows.append((join, part, breath, 3.0 if ends_line and after else 0.0, hold))
        stresses.append(0.8 if piece.stressed else -0.4 if syllable.ends_word else 0.0)
        if ends_line:  # a line's last stress is the one that verse is built on
            last = next((back for back in (-1, -2, -3)[: len(stresses)] if stresses[back] > 0), None)
            if last:
                stresses[last] = 2.0
    columns = np.array(rows).T
    return _WordCosts(columns[0], columns[1], columns[2], columns[3], columns[4], np.cumsum(stresses))


def _join_cost(before: Piece, after: Piece) -> float:
    first, second = before.syllable, after.syllable
    if before.bond in (Bond.GLIDING, Bond.FLEETING):
        return 0.0
    if before.bond is Bond.HIATUS:
        return 2.0 if before.stressed else 1.2 if first.vowel in ("i", "u", "e", "o") else 2.5
    if before.bond is not Bond.WORDS or second.is_hold or not set(first.coda + second.onset) <= set(GLIDES):
        return _NEVER
    is_nasal = first.vowel.endswith("m") and first.phonemes != ("k", "om")
    stress = {(False, False): 0.2, (False, True): 0.5, (True, False): 1.3, (True, True): 3.0}
    return (
        stress[before.stressed, after.stressed]
        + 1.2 * bool(first.coda)
        + 1.5 * is_nasal
        + 0.4 * bool(first.punctuation)
    )
