"""Sharing a word's written letters and notes among the sounds that are given for it in brackets."""

from collections.abc import Sequence
from dataclasses import replace

from patricia.lyrics.languages.base import Language, Word
from patricia.lyrics.languages.cutting import with_phonemes
from patricia.lyrics.phonemes import HOLD
from patricia.lyrics.pieces import Bond, Piece, vowels_meet


def under_letters(said: Sequence[Piece], parts: Word, language: Language) -> list[Piece]:
    """Return the pieces of a respelling, with their own sounds and stress, and the written word's letters."""
    lettered = with_phonemes(language, parts, [piece.syllable.phonemes for piece in said])
    is_cut_by_the_writer = len(parts) == len(said)
    pieces = []
    for piece, written in zip(said, lettered, strict=True):
        syllable = replace(written.syllable, stressed=piece.stressed)
        pieces.append(replace(piece, syllable=syllable, bond=written.bond if is_cut_by_the_writer else piece.bond))
    return pieces


def one_to_a_part(pieces: Sequence[Piece], parts: Word) -> list[Piece]:
    """Return the pieces for a score's notes, one for each part. Spare pieces are marked as joined; spare notes hold."""
    inner = range(len(pieces) - 1)
    by_ease = sorted(inner, key=lambda i: (*_ease_of_joining(pieces[i], pieces[i + 1]), i), reverse=True)
    joined = set(by_ease[: max(0, len(pieces) - len(parts))])
    last_part = min(len(parts), len(pieces)) - 1
    texts = iter([*parts[:last_part], "".join(parts[last_part:])])
    result = []
    for i, piece in enumerate(pieces):
        bond = Bond.MARKED if i in joined else Bond.APART if i in inner else piece.bond
        text = "" if i in joined else next(texts)
        result.append(replace(piece, syllable=replace(piece.syllable, text=text), bond=bond))
    return result + [Piece(HOLD)] * (len(parts) - len(pieces))


def _ease_of_joining(before: Piece, after: Piece) -> tuple[bool, bool, bool]:
    is_usual = before.bond in (Bond.GLIDING, Bond.FLEETING)
    return is_usual, vowels_meet(before, after), not (before.stressed and after.stressed)
