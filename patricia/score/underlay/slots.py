"""Slots: the notes and chords of a part that can each take a syllable. Words are matched to them by their beats."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, pairwise, repeat
from typing import NamedTuple

from patricia.lyrics.accent import with_links
from patricia.lyrics.phonemes import VOCABLE, Syllable
from patricia.score.model import EXACTLY, Score, ScoreNote, ScorePart
from patricia.score.part import Note, chords_of, runs_into
from patricia.score.perform import ACCENTS, performed_notes
from patricia.score.timing import TempoMap
from patricia.score.words import TOGETHER_BEATS

_REST_BEATS = 0.4


class Slot(NamedTuple):
    """A note or a chord, at its written length."""

    beat: float
    end: float
    key: int
    notes: Sequence[ScoreNote]
    heard: Note
    """Its first note as it is performed. Rests and long notes are evidence of where words go."""


def slots_of(score: Score, part: ScorePart) -> list[Slot]:
    pairs = sorted(zip(performed_notes(score, part), part.notes, strict=True), key=lambda pair: pair[0].start)
    written = (note for _, note in pairs)
    slots = []
    for chord in chords_of([heard for heard, _ in pairs]):
        notes = [next(written) for _ in chord]
        slots.append(Slot(notes[0].beat, notes[0].end, round(notes[0].pitch), notes, chord[0]))
    return slots


def with_syllables(part: ScorePart, slots: Sequence[Slot], syllables: Iterable[Syllable]) -> ScorePart:
    """Return the part made of these slots, with a syllable on each, and "lá" on any that are left."""
    padded = chain(syllables, repeat(VOCABLE))
    notes = (replace(note, syllable=each) for slot, each in zip(slots, padded, strict=False) for note in slot.notes)
    return replace(part, notes=tuple(sorted(notes, key=lambda note: note.beat)))


def linked_along(slots: Sequence[Slot], syllables: Sequence[Syllable]) -> list[Syllable]:
    """Link the syllables of spelled words wherever their notes run into each other."""
    breaks = (i == 0 or not runs_into(slots[i - 1].heard, slots[i].heard) for i in range(len(syllables)))
    return with_links(syllables, breaks)


def divided(slot: Slot, beats: Sequence[float], clock: TempoMap) -> list[Slot]:
    """Strike a slot's notes again on these beats. The marks that shape a note's end stay on its last piece."""
    slots = []
    for beat, end in pairwise([slot.beat, *beats, math.inf]):
        notes = [_piece_of(note, beat, end) for note in slot.notes if beat == slot.beat or note.end > beat + EXACTLY]
        start = slot.heard.start if beat == slot.beat else clock.time_of(beat)
        heard = replace(slot.heard, start=start, duration=min(slot.heard.end, clock.time_of(end)) - start)
        slots.append(Slot(beat, min(end, slot.end), slot.key, notes, heard))
    return slots


def index_at(beats: Sequence[float], beat: float) -> int | None:
    """The one of these ordered beats that is together with `beat`, if any is."""
    first = bisect_left(beats, beat - TOGETHER_BEATS)
    near = [i for i in range(first, min(first + 4, len(beats))) if beats[i] <= beat + TOGETHER_BEATS]
    return min(near, key=lambda i: abs(beats[i] - beat), default=None)


def is_entry(slots: Sequence[Slot], index: int) -> bool:
    """Whether a slot is the first, or follows a rest."""
    return index == 0 or slots[index].beat - slots[index - 1].end >= _REST_BEATS


def share_together(beats: Sequence[float], others: Sequence[float]) -> float:
    """From 0 to 1: how many of `beats` are together with one of `others`."""
    return sum(index_at(others, beat) is not None for beat in beats) / max(1, len(beats))


def _piece_of(note: ScoreNote, beat: float, end: float) -> ScoreNote:
    beat, end = max(beat, note.beat), min(end, note.end)
    return replace(
        note,
        beat=beat,
        end=end,
        id=note.id._replace(beat=round(note.id.beat + beat - note.beat, 4)),
        marks=note.marks if end == note.end else note.marks.intersection(ACCENTS),
        ties=tuple(tie for tie in note.ties if beat < tie < end),
    )
