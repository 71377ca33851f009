"""Whether each part is heard, lies in its voice, and is performed as it is marked."""

from collections.abc import Iterator
from statistics import median

from patricia.doubts import Doubt, Place, correction_line, doubt
from patricia.pitch import key_to_name
from patricia.score.address import Addresses
from patricia.score.model import DEFAULT_VOICE, Score, ScorePart
from patricia.translation import message, tr_later

_RANGES = {"soprano": (60, 81), "contralto": (53, 74), "tenor": (48, 69), "baixo": (40, 62), DEFAULT_VOICE: (47, 81)}
"""A chorister's usual range. The default voice takes any lone singer's part, a man's too, and so does any other."""
_UNDER, _OVER = 5, 4
"""Semitones by which a single note may leave that range."""
_LEAST_ROOM = 3
"""Semitones from a part's middle note to either end of the range."""
_FEWEST_FOR_AN_OCTAVE = 3
"""With so many notes out of range, the whole part is likelier to be wrong than one note."""
_FAINTEST = 1e-3
_UNPERFORMED = {
    mark: name
    for name, marks in {
        tr_later("a trill"): "trill-mark shake",
        tr_later("an ornament"): "ornaments mordent inverted-mordent turn inverted-turn delayed-turn schleifer",
        tr_later("a tremolo"): "tremolo",
        tr_later("a glissando"): "glissando slide",
    }.items()
    for mark in marks.split()
}


def part_doubts(score: Score, addresses: Addresses) -> Iterator[Doubt]:
    for part in score.parts:
        is_from_a_take = part.consonants is not None or part.is_anticipated
        if _is_silent(part):
            yield doubt(
                "silent-part",
                "{place}: the file turns its volume down to 0, so it is silent.",
                place=Place(part=part.name),
                correction=correction_line("parts", {part.name: {"mute": False}}),
            )
        if part.is_sung and not is_from_a_take:
            yield from _range_doubts(score, part, addresses)
            yield from _mark_doubts(score, part, addresses)


def _is_silent(part: ScorePart) -> bool:
    if not part.expression:
        return False
    is_ever_loud = any(each.loudness > _FAINTEST for beat, each in part.expression if beat > part.notes[0].beat)
    return not is_ever_loud and part.expression_at(part.notes[0].beat).loudness <= _FAINTEST


def _range_doubts(score: Score, part: ScorePart, addresses: Addresses) -> Iterator[Doubt]:
    low, high = _RANGES.get(part.voice, _RANGES[DEFAULT_VOICE])
    middle = median(note.pitch for note in part.notes)
    outside = [note for note in part.notes if not low - _UNDER <= note.pitch <= high + _OVER]
    outside = [note for note in outside if not note.nuance.is_corrected]
    is_near_an_end = not low + _LEAST_ROOM <= middle <= high - _LEAST_ROOM + 1
    if is_near_an_end and not all(low <= note.pitch <= high for note in part.notes):
        octaves = max(-4, min(4, round(((low + high) / 2 - middle) / 12)))
        nearest = min(_RANGES, key=lambda voice: abs(sum(_RANGES[voice]) / 2 - middle))
        is_better = abs(middle + 12 * octaves - (low + high) / 2) < abs(middle - (low + high) / 2) - _LEAST_ROOM
        yield doubt(
            "out-of-range",
            "{place}: its notes lie around {middle}, and {voice} sings from {low} to {high}.",
            place=Place(part=part.name, bar=addresses.of((outside or part.notes)[0].beat).bar),
            correction=correction_line("parts", {part.name: {"octave": octaves} if is_better else {"voice": nearest}}),
            middle=key_to_name(round(middle)),
            voice=part.voice,
            low=key_to_name(low),
            high=key_to_name(high),
        )
    elif outside:
        note = outside[0]
        name = key_to_name(round(note.pitch))
        mended = key_to_name(round(note.pitch) + (12 if note.pitch < low else -12))
        octave, pitches = 1 if note.pitch < low else -1, [each.pitch for each in part.notes]
        is_a_slip = len({each.id[:4] for each in part.notes if not low <= each.pitch <= high}) < _FEWEST_FOR_AN_OCTAVE
        can_move = low - _UNDER <= min(pitches) + 12 * octave and max(pitches) + 12 * octave <= high + _OVER
        of_note = correction_line("changes", [addresses.fields(part, note.beat) | {"note": name, "pitch": mended}])
        of_part = correction_line("parts", {part.name: {"octave": octave}})
        yield doubt(
            "out-of-range",
            "{place}: {note} is far outside the range of {voice}, which is {low} to {high}.",
            place=score.place(part, note.beat),
            correction=of_part if can_move and not is_a_slip else of_note,
            note=name,
            voice=part.voice,
            low=key_to_name(low),
            high=key_to_name(high),
        )


def _mark_doubts(score: Score, part: ScorePart, addresses: Addresses) -> Iterator[Doubt]:
    marked = {note.id[:3]: note for note in reversed(part.notes) if note.marks and not note.nuance.is_corrected}
    for note in reversed(marked.values()):
        for name in [name for mark, name in _UNPERFORMED.items() if mark in note.marks][:1]:
            yield doubt(
                "unperformed-mark",
                "{place}: {mark} is written, and the note is sung without it.",
                place=score.place(part, note.beat),
                correction=correction_line("changes", [addresses.fields(part, note.beat) | {"vibrato": 100}])
                * ("trill-mark" in note.marks),
                mark=message(name),
            )
