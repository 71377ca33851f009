"""Notes as a program gives them: keys, (key, beats), and None for a rest."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from numbers import Real
from typing import Any

import numpy as np

from patricia.errors import InputError, plain
from patricia.pitch import name_to_key
from patricia.playback.sources import Chord
from patricia.score.formats.typed_notes import score_of
from patricia.score.limits import MOST_NOTES
from patricia.score.model import DEFAULT_VELOCITY, NoteId, Score, ScoreNote
from patricia.singing.hands import POLYPHONY
from patricia.translation import tr, tr_later

_FEWEST_BEATS, _MOST_BEATS = 1 / 64, 1024
_FORMS = tr_later('Give a key such as 60 or "C4", None for a rest, (key, beats) or (key, beats, velocity).')


@dataclass(frozen=True)
class Item:
    """A note, a chord, or with no keys a rest."""

    keys: tuple[float, ...]
    beats: float = 1.0
    velocity: float = DEFAULT_VELOCITY

    def at(self, beat: float) -> Chord:
        end, velocity = beat + self.beats, max(1, round(self.velocity))
        return [
            ScoreNote(beat, end, key, velocity, id=NoteId(beat=beat, pitch=key)) for key in self.keys if self.velocity
        ]


def item_of(given: object, number: int) -> Item:
    """`number` is its place among the notes, from 1."""

    def place() -> str:
        return tr("Note {number}, {given}", number=number, given=plain(f"{given!r:.40}"))

    values = given.tolist() if isinstance(given, np.ndarray) else given
    fields: list[Any] = list(values) if isinstance(values, tuple | list) else [values]
    if not 1 <= len(fields) <= 3:
        raise InputError("{place}, is not a note. {forms} A chord is ([keys], beats).", place=place(), forms=tr(_FORMS))
    keys, beats, velocity = fields + [1, DEFAULT_VELOCITY][len(fields) - 1 :]
    if not is_number(beats, _FEWEST_BEATS, _MOST_BEATS):
        raise InputError(
            "{place}, has no valid length. Give it from 1/64 to {most} beats.", place=place(), most=_MOST_BEATS
        )
    if not is_number(velocity, 0, 127):
        raise InputError("{place}, has no valid velocity. Give it from 0 to 127.", place=place())
    keys = keys if isinstance(keys, tuple | list | set | frozenset) else () if keys is None else (keys,)
    keys = [name_to_key(key) if isinstance(key, str) else key for key in keys]
    if len(keys) > POLYPHONY or not all(is_number(key, 0, 127) for key in keys):
        raise InputError(
            "{place}, is not a note. {forms} Keys go from 0 to 127, up to {polyphony} at once.",
            place=place(),
            forms=tr(_FORMS),
            polyphony=POLYPHONY,
        )
    return Item(tuple(sorted(map(float, keys))), float(beats), float(velocity))


def score_of_items(items: Iterable[object]) -> Score:
    notes, beat = list[ScoreNote](), 0.0
    for number, given in enumerate(items, 1):
        if number > MOST_NOTES:
            raise InputError("A list holds up to {most:,} notes. Give more from a generator.", most=MOST_NOTES)
        item = item_of(given, number)
        notes += item.at(beat)
        beat += item.beats
    if not beat:
        raise InputError("There are no notes. Give some, as in [60, 62, (64, 2)], or end the track with `stop`.")
    return score_of(notes, Fraction(beat))


def is_number(value: object, least: float, most: float) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and not (value < least) and value <= most
