"""Notes typed by hand: `G4:.75 G4:.25 A4 | r:1 dó5:1/3 C4+E4:2`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from patricia.errors import InputError, at_line, excerpt
from patricia.io.files import tidy
from patricia.pitch import name_to_key
from patricia.score.part import DEFAULT_VELOCITY, Note
from patricia.score.song import check_size
from patricia.score.timing import TempoMap
from patricia.translation import tr

_RESTS = ("r", "rest", "pausa", "-")
_LENGTH = re.compile(r"\d{0,6}\.\d{1,9}|\d{1,6}(/[1-9]\d{0,5})?", re.ASCII)


@dataclass(frozen=True)
class TypedNotes:
    """The notes that a text gives, and how long they last."""

    notes: tuple[Note, ...]
    beats: Fraction
    """The whole length, with any rests at the end."""


def parse_notes(
    text: str, tempo: TempoMap, source: str, first_line: int = 1, velocity: int = DEFAULT_VELOCITY
) -> TypedNotes:
    notes: list[Note] = []
    beat, octave = Fraction(0), 4
    for line, token in _tokens(text, first_line):
        place = at_line(source, line)
        names, colon, length = token.partition(":")
        beats = parse_beats(length) if colon else Fraction(1)
        if not beats:
            raise InputError(
                tr(
                    "{place}: {token} has no valid length. Give it in beats, as in G4:2, G4:.5 or G4:1/3.",
                    place=place,
                    token=excerpt(token),
                )
            )
        start, end = tempo.seconds(beat), tempo.seconds(beat + beats)
        for name in names.split("+") if names.lower() not in _RESTS else ():
            key = name_to_key(name, octave)
            if key is None or not 0 <= key <= 127:
                raise InputError(
                    tr(
                        "{place}: {token} is not a note. Write as in C4, F#4, Bb3 or sol4, or r for a rest.",
                        place=place,
                        token=excerpt(token),
                    )
                )
            if name[-1].isdigit():
                octave = -1 if name.endswith("-1") else int(name[-1])
            notes.append(Note(start, end - start, key, velocity))
        beat += beats
        check_size(place, len(notes), end)
    if not notes:
        raise InputError(
            tr("{place}: there are no notes. Write some, as in `G4 A4 B4:2`.", place=at_line(source, first_line))
        )
    return TypedNotes(tuple(notes), beat)


def parse_beats(text: str) -> Fraction | None:
    text = text.replace(",", ".")
    return Fraction(text) if _LENGTH.fullmatch(text) else None


def _tokens(text: str, first_line: int) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(tidy(text).split("\n"), first_line):
        for token in line.replace("|", " ").split():
            yield number, token.rstrip(",;")
