"""Pieces: the smallest syllables of a spelled lyric, and how several are sung as one."""

from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import chain, pairwise

from patricia.lyrics.phonemes import GLIDES, NASAL_VOWELS, Phonemes, Syllable

JOIN_MARK = "‿"

_AS_GLIDE = dict.fromkeys(("i", "im", "e", "ee", "em"), "y") | dict.fromkeys(("u", "um", "o", "oo", "om"), "w")
_AS_VOWEL = {"y": "i", "w": "u"}


class Bond(Enum):
    """How a piece stands to the next."""

    APART = auto()
    """Marked apart, or with a consonant between them."""
    HIATUS = auto()
    """Two vowels of one word that are usually two syllables: di-a."""
    GLIDING = auto()
    """Two weak vowels that are usually one: gló-ria."""
    FLEETING = auto()
    """One of the two is only the short i of "ritmo"."""
    WORDS = auto()
    """The next starts another word."""
    DISTINCT = auto()
    """The same, in a language that seldom runs two words' vowels together."""
    MARKED = auto()
    """The writer joined them."""


@dataclass(frozen=True)
class Piece:
    """The least of a word that can have a note to itself: one vowel, with its consonants."""

    syllable: Syllable
    stressed: bool = False
    fleeting: bool = False
    bond: Bond = Bond.APART

    def saying(self, syllable: Syllable) -> "Piece":
        return self if syllable is self.syllable else Piece(syllable, self.stressed, self.fleeting, self.bond)

    def on_line(self, line: int) -> "Piece":
        said = self.syllable
        plain = Syllable(said.text, said.phonemes, line, said.ends_word, stressed=self.stressed)
        return self.saying(replace(plain, hyphenated=True) if said.hyphenated else plain)


def unfitted(pieces: Sequence[Piece]) -> list[Syllable]:
    """The syllables as they are counted where the notes are not known."""
    return [piece.syllable for piece in grouped(pieces, (Bond.GLIDING, Bond.FLEETING, Bond.MARKED))]


def grouped(pieces: Sequence[Piece], joining: Container[Bond]) -> list[Piece]:
    groups, start = [], 0
    for end, piece in enumerate(pieces, 1):
        if piece.bond not in joining or end == len(pieces):
            groups.append(merged(pieces[start:end]))
            start = end
    return groups


def vowels_meet(before: Piece, after: Piece) -> bool:
    """Whether no consonant stands between two pieces."""
    first, second = before.syllable, after.syllable
    return not (first.is_hold or second.is_hold) and set(first.coda + second.onset) <= set(GLIDES)


def crowded(pieces: Sequence[Piece]) -> Piece:
    """As `merged`, but a weak vowel behind a consonant is kept, for a score that has "está" on one note."""
    groups = [[pieces[0]]]
    for before, piece in pairwise(pieces):
        if not vowels_meet(before, piece):
            groups.append([])
        groups[-1].append(piece)
    whole = merged(pieces, keeps_hiatus=True)
    phonemes = tuple(phoneme for group in groups for phoneme in merged(group, keeps_hiatus=True).syllable.phonemes)
    if len(groups) == 1 or whole.syllable.vowel not in phonemes:
        return whole
    return whole.saying(replace(whole.syllable, phonemes=phonemes, held=whole.syllable.vowel))


def merged(pieces: Sequence[Piece], keeps_hiatus: bool = False) -> Piece:
    """One vowel is held, and the others become glides or give way to it.

    The a of "dia" is kept, unless a writer's mark has joined it to the i. With `keeps_hiatus`, it is kept even then.
    """
    if len(pieces) == 1:
        return pieces[0]
    held = max(range(len(pieces)), key=lambda i: (_claim(pieces[i]), i))
    vowel = pieces[held].syllable.vowel
    sounds = [
        piece.syllable.phonemes if _is_heard_beside(pieces, i, held, keeps_hiatus) else _weakened(piece)
        for i, piece in enumerate(pieces)
    ]
    before, after = chain(*sounds[:held]), chain(*sounds[held + 1 :])
    onset, coda = [*before, *pieces[held].syllable.onset], [*pieces[held].syllable.coda, *after]
    while onset and onset[-1] == _AS_GLIDE.get(vowel) and vowel[0] in "iu" and len(onset) > 1:
        onset.pop()  # "de ir" is "dir"
    phonemes = (*_without_doubles(onset), vowel, *_without_doubles(coda))
    text = "".join(p.syllable.text + (JOIN_MARK if p.syllable.ends_word else "") for p in pieces[:-1])
    last = pieces[-1]
    stressed = any(piece.stressed for piece in pieces)
    syllable = replace(last.syllable, text=text + last.syllable.text, phonemes=phonemes, held=vowel, stressed=stressed)
    return Piece(syllable, stressed, bond=last.bond)


def with_a_vowel(phonemes: Phonemes) -> Phonemes:
    """The sounds of a piece that was split off with no vowel. Its glide becomes one, or else it gets an i."""
    for i, phoneme in enumerate(phonemes):
        if phoneme in GLIDES:
            return (*phonemes[:i], _AS_VOWEL[phoneme], *phonemes[i + 1 :])
    return (*({"s2": "s", "r2": "r"}.get(phoneme, phoneme) for phoneme in phonemes), "i")


def _claim(piece: Piece) -> int:
    vowel = piece.syllable.vowel
    if piece.stressed or piece.fleeting:
        return 4 if piece.stressed else 0
    is_elided_com = piece.syllable.phonemes == ("k", "om")
    return 1 if is_elided_com else 3 if vowel in NASAL_VOWELS else 2 if vowel not in _AS_GLIDE else 1


def _is_heard_beside(pieces: Sequence[Piece], index: int, held: int, keeps_hiatus: bool) -> bool:
    """Whether a vowel that cannot glide stays beside the held one of its own word: "dia" without its a is no word."""
    first, second = pieces[min(index, held)], pieces[max(index, held)]
    vowel = pieces[index].syllable.vowel
    is_hiatus = abs(index - held) == 1 and not first.syllable.ends_word and vowels_meet(first, second)
    is_kept = is_hiatus and (keeps_hiatus or first.bond is Bond.HIATUS)
    return is_kept and vowel not in _AS_GLIDE and pieces[held].syllable.vowel in _AS_GLIDE


def _weakened(piece: Piece) -> Phonemes:
    syllable = piece.syllable
    glide = (_AS_GLIDE[syllable.vowel],) if syllable.vowel in _AS_GLIDE else ()
    return (*syllable.onset, *glide, *syllable.coda)


def _without_doubles(sounds: list[str]) -> list[str]:
    """Two of a sound become one, but for the two taps that make a trill."""
    return [sound for i, sound in enumerate(sounds) if i == 0 or sound != sounds[i - 1] or sound == "r"]
