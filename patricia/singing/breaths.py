"""Where a singer who knows the score takes breath."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from patricia.score.part import Note, chords_of, runs_into

LONGEST_BREATH = 0.42

_SHORTEST_BREATH = 0.1
_SHORTEST_NOTE = 0.45
"""One that is shorter has no time to give up."""
_MOST_SECONDS, _MOST_SHARE = 0.42, 0.35
"""Taken from the end of a line's last note."""
_AFTER_A_STOP, _AFTER_A_COMMA = 2.5, 5.0
"""Seconds since the last breath, from which another is taken there."""
_FEWEST_SYLLABLES = 3
"""In a line. Phonemes are often written a syllable a line."""
_FULL_STOPS = frozenset(".!?;:…")


def with_room_to_breathe(notes: Sequence[Note]) -> list[Note]:
    """The notes, where each that ends a line or a clause with no rest after it ends a little early."""
    chords, breathed_at = chords_of(notes), -math.inf
    worded, in_line = notes[0].syllable, 0
    for i, (chord, following) in enumerate(pairwise(chords)):
        note, after = chord[0], following[0]
        breathed_at = note.start if i == 0 else breathed_at
        if not note.syllable.is_hold:
            worded, in_line = note.syllable, 1 + in_line * (note.syllable.line == worded.line)
        ends_line = after.syllable.line != worded.line and in_line >= _FEWEST_SYLLABLES
        is_stop = ends_line or not _FULL_STOPS.isdisjoint(worded.punctuation)
        soonest = _AFTER_A_STOP if is_stop else _AFTER_A_COMMA if worded.punctuation else math.inf
        is_due = worded.ends_word and not after.syllable.is_hold and after.start - breathed_at >= soonest
        if not runs_into(note, after):
            breathed_at = after.start
        elif is_due and note.duration >= _SHORTEST_NOTE:
            end = after.start - min(_MOST_SECONDS, _MOST_SHARE * note.duration)
            chord[:] = [replace(each, duration=end - each.start) if runs_into(each, after) else each for each in chord]
            breathed_at = after.start
    return [note for chord in chords for note in chord]


def breath_in(seconds: float, seed: int) -> float:
    """The length of the breath that is heard in so much silence, or 0. No two are quite as long."""
    return min(seconds, LONGEST_BREATH * (1 - seed % 30 / 100)) if seconds >= _SHORTEST_BREATH else 0.0
