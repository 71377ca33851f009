"""Key signatures, and the names of notes. Both are places on the line of fifths, where C is 0."""

from collections import Counter
from typing import NamedTuple

from patricia.score.model import Score

_LETTERS = "FCGDAEB"
_MOST_SHARPS = 7
_FLATTEST_NAME = -3
"""From the tonic. In C, notes are named from E flat to G sharp."""


class NoteName(NamedTuple):
    """A pitch as it is written."""

    step: str
    alter: int
    octave: int


def signature_of(key: int) -> int:
    """Return a key that can be printed. Transposing may have taken it past seven sharps or flats."""
    return key if abs(key) <= _MOST_SHARPS else (key + 5) % 12 - 5


def keys_of(score: Score) -> list[int]:
    """Return each bar's key. Where the song does not say, it is the one that needs the fewest accidentals."""
    names = Counter(7 * round(note.pitch) % 12 for part in score.parts for note in part.notes)
    likeliest = max(sorted(range(-5, 7), key=abs), key=lambda key: sum(names[(key + i) % 12] for i in range(-1, 6)))
    return [likeliest if bar.key is None else bar.key for bar in score.bars]


def name_of(pitch: int, spelling: int | None, key: int) -> NoteName:
    signature = signature_of(key)
    fifths = None if spelling is None else spelling + signature - key
    if fifths is None or (7 * fifths - pitch) % 12 or abs((fifths + 1) // 7) > 2:
        flattest = signature + _FLATTEST_NAME
        fifths = flattest + (7 * pitch - flattest) % 12
    alter, letter = divmod(fifths + 1, 7)
    return NoteName(_LETTERS[letter], alter, (pitch - alter) // 12 - 1)


def alter_in(key: int, step: str) -> int:
    """Return what a key's signature does to a letter."""
    return (signature_of(key) - _LETTERS.index(step) + 6) // 7
