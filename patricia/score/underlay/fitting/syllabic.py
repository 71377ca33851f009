"""One syllable a note, which is how words go where the counts agree, unless the tune's phrases show otherwise."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean

from patricia.lyrics.pieces import Bond, Piece
from patricia.score.underlay.fitting.lattice import STARTS, Step
from patricia.score.underlay.fitting.prosody import Prosody

_CLEARLY_BETTER = 0.4
"""How much more clearly, from 0 to 1, a phrase must end before a line's new first note than before its own."""


def syllabic_steps(pieces: Sequence[Piece]) -> list[Step]:
    """Return a step for each syllable, as they are counted where the notes are not known."""
    inner = (end for end, piece in enumerate(pieces[:-1], 1) if piece.bond not in (Bond.GLIDING, Bond.FLEETING))
    return [Step(STARTS, first, end) for first, end in pairwise([0, *inner, len(pieces)])]


def first_notes_of(pieces: Sequence[Piece], steps: Sequence[Step]) -> dict[int, int]:
    """Return the note on which each line starts."""
    starts = [(n, step) for n, step in enumerate(steps) if step.kind == STARTS]
    return {pieces[step.first].syllable.line: n for n, step in reversed(starts)}


def agree_by_chance(pieces: Sequence[Piece], syllabic: Sequence[Step], fitted: Sequence[Step], notes: Prosody) -> bool:
    """Whether the tune's phrases show that the fitted steps are right, though the syllabic ones fill its notes too.

    A song may have as many melismas as elisions. Stresses cannot show that: words that are a note out of step may
    suit the beat a little better in every line, and over enough lines that outweighs any fixed cost. Steps that move no
    line cannot drift so, and stand.
    """
    own, moved = first_notes_of(pieces, syllabic), first_notes_of(pieces, fitted)
    sings_all = sum(step.end - step.first for step in fitted) == len(pieces)
    if len(own) == 1 or not sings_all:
        return False
    if _words_over_long_rests(pieces, fitted, notes) < _words_over_long_rests(pieces, syllabic, notes):
        return True
    gains = [
        notes.ending[note] - notes.ending[own[line]] for line, note in moved.items() if note != own.get(line, note)
    ]
    return not gains or fmean(gains) >= _CLEARLY_BETTER


def _words_over_long_rests(pieces: Sequence[Piece], steps: Sequence[Step], notes: Prosody) -> int:
    places = (step.first for step, rest in zip(steps, notes.long_rest, strict=True) if rest == 1)
    return sum(place > 0 and not pieces[place - 1].syllable.ends_word for place in places)
