"""Notes typed by hand: `G4:.75 G4:.25 A4 | r:1 dó5:1/3 C4+E4:2`."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction

from patricia.errors import InputError, at_line, excerpt
from patricia.io.files import tidy
from patricia.pitch import name_to_key, spelling_of
from patricia.score.limits import check_polyphony, check_size
from patricia.score.model import DEFAULT_VELOCITY, Score, ScoreNote, ScorePart, identified, regular_bars
from patricia.score.timing import DEFAULT_TEMPO, FASTEST_TEMPO, SLOWEST_TEMPO, Meter, OpeningTempo, TempoMap
from patricia.translation import tr

_RESTS = ("r", "rest", "pausa", "-")
_LENGTH = re.compile(r"\d{0,6}\.\d{1,9}|\d{1,6}(/[1-9]\d{0,5})?", re.ASCII)


def typed_score(notes: str, tempo: float) -> Score:
    """Make a score of typed notes, with no words yet."""
    if not SLOWEST_TEMPO <= tempo <= FASTEST_TEMPO:
        raise InputError(
            "The tempo must be from {least} to {most} beats a minute, not {tempo}.",
            least=SLOWEST_TEMPO,
            most=FASTEST_TEMPO,
            tempo=tempo,
        )
    typed, beats = parse_notes(notes, tempo, tr("the notes"))
    score = score_of(typed, beats, tempo)
    check_polyphony(score)
    return score


def score_of(notes: Sequence[ScoreNote], beats: Fraction, tempo: float = DEFAULT_TEMPO) -> Score:
    """Make a score of one voice's notes, in bars of four. Its last bar ends after `beats`."""
    bars = tuple(regular_bars({beats: Meter()}, beats))
    return identified(Score("", (ScorePart("Voice", tuple(notes)),), bars, TempoMap([(0, tempo)]), OpeningTempo(tempo)))


def parse_notes(
    text: str, tempo: float, source: str, first_line: int = 1, velocity: int = DEFAULT_VELOCITY
) -> tuple[tuple[ScoreNote, ...], Fraction]:
    """Return the notes, and their whole length in beats, with any rests at the end."""
    notes: list[ScoreNote] = []
    beat, octave = Fraction(0), 4
    for line, token in _tokens(text, first_line):
        place = at_line(source, line)
        names, colon, length = token.partition(":")
        beats = parse_beats(length) if colon else Fraction(1)
        if not beats:
            raise InputError(
                "{place}: {token} has no valid length. Give it in beats, as in G4:2, G4:.5 or G4:1/3.",
                place=place,
                token=excerpt(token),
            )
        start, end = float(beat), float(beat + beats)
        for name in names.split("+") if names.lower() not in _RESTS else ():
            key = name_to_key(name, octave)
            if key is None or not 0 <= key <= 127:
                raise InputError(
                    "{place}: {token} is not a note. Write as in C4, F#4, Bb3 or sol4, or r for a rest.",
                    place=place,
                    token=excerpt(token),
                )
            if name[-1].isdigit():
                octave = -1 if name.endswith("-1") else int(name[-1])
            notes.append(ScoreNote(start, end, key, velocity, spelling=spelling_of(name)))
        beat += beats
        check_size(place, len(notes), end * 60 / tempo)
    if not notes:
        raise InputError(
            "{place}: there are no notes. Write some, as in `G4 A4 B4:2`.", place=at_line(source, first_line)
        )
    return tuple(notes), beat


def parse_beats(text: str) -> Fraction | None:
    text = text.replace(",", ".")
    return Fraction(text) if _LENGTH.fullmatch(text) else None


def _tokens(text: str, first_line: int) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(tidy(text).split("\n"), first_line):
        for token in line.replace("|", " ").split():
            yield number, token.rstrip(",;")
