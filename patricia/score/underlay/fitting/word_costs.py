"""What words suggest about their notes: where vowels join, where a singer breathes, and what may be held."""

from collections.abc import Container, Sequence
from dataclasses import dataclass

import numpy as np

from patricia.lyrics.pieces import Bond, Piece, vowels_meet
from patricia.score.underlay.fitting.prosody import Floats

NEVER = 1e9

# Two vowels on one note.
_JOINING_WORDS = {(False, False): -0.8, (False, True): -0.3, (True, False): 1.0, (True, True): 2.7}
"""By whether each side is stressed. Singers join weak vowels unless they have a reason, so that cost is negative."""
_JOINING_A_WEAK_WORD, _JOINING_OVER_PUNCTUATION, _JOINING_LINES = 0.4, 0.4, 3.0
_JOINING_A_DIPHTHONG, _JOINING_A_NASAL, _JOINING_DISTINCT_WORDS = 1.5, 1.8, 3.0
_HIATUS_AFTER_STRESS, _HIATUS_THAT_GLIDES, _OTHER_HIATUS = 2.0, 0.8, 2.5
_SPLITTING = {Bond.GLIDING: 1.0, Bond.FLEETING: 2.2}

# A syllable over several notes. All but the first are added to it.
_HOLDING = 2.2
_HOLDING_A_STRESS, _HOLDING_THE_LAST_STRESS, _HOLDING_A_WEAK_WORD, _HOLDING_A_WHOLE_LINE = -0.5, -1.6, 1.0, -1.0
_HOLDING_A_LINE_END, _HOLDING_AT_PUNCTUATION = -1.4, -0.7
_WEAK_ENDING_SHARE = 0.2
"""How much of those two a weak syllable gets."""

_BREATH_AT_PUNCTUATION, _BREATH_BETWEEN_WORDS, _BREATH_AFTER_A_WEAK_WORD, _BREATH_IN_A_WORD = 0.3, 1.2, 2.2, 3.0
_LONG_REST_IN_A_WORD = 12.0
"""More than it costs to leave a word out, which at least gets a warning."""

# How much a syllable wants a strong note.
_LAST_STRESS, _WORD_STRESS, _STRESSED_MONOSYLLABLE, _WEAK_WORD_END = 2.0, 1.1, 0.5, -0.4
_LAST_STRESS_WITHIN = 3
"""A line's last stress is among so many of its last pieces."""


@dataclass(frozen=True)
class WordCosts:
    """One value at each place between pieces, from before the first to after the last."""

    join: Floats
    """Of having the pieces on both sides on one note."""
    part: Floats
    """Of not having them so."""
    breath: Floats
    """Of a rest here."""
    long_rest: Floats
    """What a long one costs besides."""
    hold: Floats
    """Of holding the piece before."""
    stress: Floats
    """How much the piece before wants a strong note."""
    ends_line: Floats
    """1 between two lines, and otherwise 0."""
    ends_stanza: Floats
    """1 between two stanzas, and at both ends."""


def word_costs_of(pieces: Sequence[Piece], stanza_lines: Container[int], reluctance: float) -> WordCosts:
    """Weigh each place between the pieces. `reluctance` is added to whatever departs from one syllable a note."""
    rows = [(NEVER, 0.0, 0.0, 0.0, NEVER, 0.0, False, True)]
    for before, piece, after in zip([None, *pieces[:-1]], pieces, [*pieces[1:], None], strict=True):
        syllable = piece.syllable
        is_word = syllable.ends_word and (not before or before.syllable.ends_word)
        starts_line, ends_line = (not other or other.syllable.line != syllable.line for other in (before, after))
        join = _joining(piece, after, is_word) + _JOINING_LINES * ends_line if after else NEVER
        is_whole_line = starts_line and ends_line  # "Ah"
        hold = reluctance + _holding(piece, is_word, ends_line) + _HOLDING_A_WHOLE_LINE * is_whole_line
        if piece.bond in _SPLITTING:
            part = reluctance + _SPLITTING[piece.bond]
            hold += part
        else:
            join, part = reluctance + max(join, 0), max(-join, 0)
        breath, stress = _breathing(piece, is_word, ends_line), _stress(piece, is_word)
        ends_stanza = not after or (ends_line and after.syllable.line in stanza_lines)
        long_rest = _LONG_REST_IN_A_WORD * (not syllable.ends_word)
        rows.append((join, part, breath, long_rest, hold, stress, ends_line and bool(after), ends_stanza))
    costs = WordCosts(*np.array(rows, float).T)
    # A line's last stress is the one that verse is built on. It takes the melisma, though weak syllables follow.
    for end in (*np.flatnonzero(costs.ends_line).tolist(), len(pieces)):
        ending = range(end, max(0, end - _LAST_STRESS_WITHIN), -1)
        last = next((place for place in ending if costs.stress[place] > 0), 0)
        if last:
            costs.stress[last] = _LAST_STRESS
            costs.hold[last] += _HOLDING_THE_LAST_STRESS * (last < end)
    return costs


def _joining(before: Piece, after: Piece, is_word: bool) -> float:
    first = before.syllable
    if before.bond in _SPLITTING:
        return 0.0
    if before.bond is Bond.HIATUS:
        if before.stressed:
            return _HIATUS_AFTER_STRESS
        return _HIATUS_THAT_GLIDES if first.vowel in ("i", "u", "e", "o") else _OTHER_HIATUS
    if before.bond not in (Bond.WORDS, Bond.DISTINCT) or not vowels_meet(before, after):
        return NEVER
    is_nasal = first.vowel.endswith("m") and first.phonemes != ("k", "om")
    return (
        _JOINING_WORDS[before.stressed, after.stressed]
        + _JOINING_A_WEAK_WORD * (is_word and not before.stressed)
        + _JOINING_OVER_PUNCTUATION * bool(first.punctuation)
        + _JOINING_A_DIPHTHONG * bool(first.coda)
        + _JOINING_A_NASAL * is_nasal
        + _JOINING_DISTINCT_WORDS * (before.bond is Bond.DISTINCT)
    )


def _holding(piece: Piece, is_word: bool, ends_line: bool) -> float:
    """Most melismas are on a stressed syllable that ends a line."""
    closing = _HOLDING_A_LINE_END if ends_line else _HOLDING_AT_PUNCTUATION if piece.syllable.punctuation else 0.0
    if piece.stressed:
        return _HOLDING + _HOLDING_A_STRESS + closing
    return _HOLDING + _WEAK_ENDING_SHARE * closing + _HOLDING_A_WEAK_WORD * (is_word or piece.fleeting)


def _breathing(piece: Piece, is_word: bool, ends_line: bool) -> float:
    if ends_line or piece.syllable.punctuation:
        return 0.0 if ends_line else _BREATH_AT_PUNCTUATION
    if not piece.syllable.ends_word:
        return _BREATH_IN_A_WORD
    return _BREATH_AFTER_A_WEAK_WORD if is_word and not piece.stressed else _BREATH_BETWEEN_WORDS


def _stress(piece: Piece, is_word: bool) -> float:
    if piece.stressed:
        return _STRESSED_MONOSYLLABLE if is_word else _WORD_STRESS
    return _WEAK_WORD_END if piece.syllable.ends_word else 0.0
