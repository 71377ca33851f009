"""Lyrics in ordinary spelling, with their optional marks."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace

from patricia.errors import InputError, excerpt
from patricia.lyrics.accent import accented, with_links
from patricia.lyrics.languages.base import NUMBER
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.lyric_sheet import TextLine, sung_lines
from patricia.lyrics.phonemes import HOLD
from patricia.lyrics.phonetic import parse_syllables
from patricia.lyrics.pieces import Bond, Piece, unfitted
from patricia.lyrics.preferences import Pronouncing

_LETTER = r"(?:[^\W\d_ºª]|[\u0300-\u036f])"
_PART = rf"{_LETTER}+(?:'{_LETTER}+)*"
_SPLIT = r"(?:-[-_\ ]*|\ *_[_\ ]*-[-_\ ]*|\ +--\ +)"
"""A hyphen, with any holds that fall inside the word."""
_TOKEN = re.compile(
    rf"""(?P<word>{_PART}(?:{_SPLIT}{_PART})*)(?:\[(?P<sounds>[^\[\]]*)\])?
    |(?P<number>{NUMBER})
    |(?P<join>\ *[~‿⁀]\ *|(?<=[^\s_])_(?={_LETTER}))
    |(?P<hold>_+)
    |(?P<other>\S)""",
    re.VERBOSE,
)
STRAIGHTENED = str.maketrans("’‘´`ʼ‐‑\t", "'''''-- ")
PAUSES = ",.;:!?…—–"


def read_spelled(
    lines: Sequence[TextLine], title: str, source: str, pronouncing: Pronouncing, as_sheet: bool = True
) -> Lyric:
    """A sheet may also hold chords, tags and verse numbers, which are not sung."""
    warnings: list[str] = []
    pieces: list[Piece] = []
    for number, text in sung_lines(lines, source, warnings) if as_sheet else lines:
        _read_line(text.translate(STRAIGHTENED), number, f"{source}, line {number}", pronouncing, pieces, warnings)
    syllables = unfitted(pieces)
    breaths = (
        i == 0 or s.line != syllables[i - 1].line or bool(syllables[i - 1].punctuation) for i, s in enumerate(syllables)
    )
    return Lyric(title, tuple(with_links(syllables, breaths)), source, tuple(warnings), tuple(pieces))


def pronounce(parts: tuple[str, ...], pronouncing: Pronouncing, one_a_part: bool = False) -> list[Piece]:
    """One word, as the user's dictionary or else the rules have it, in the accent. Empty if it cannot be sung."""
    language, own = pronouncing.language, pronouncing.dictionary.get("".join(parts).lower())
    pieces = language.with_phonemes(parts, own) if own else language.pieces_of(parts, one_a_part)
    return [piece.saying(accented(piece.syllable, pronouncing.accent)) for piece in pieces]


def _read_line(
    text: str, line: int, place: str, pronouncing: Pronouncing, pieces: list[Piece], warnings: list[str]
) -> None:
    language = pronouncing.language
    unsung: list[str] = []
    if text.count(" - ") > 1 and all(language.vowel_runs(part) <= 1 for part in text.split()):
        text = text.replace(" - ", "-")  # co - ra - ção, as copied from under a staff
    for token in _TOKEN.finditer(text):
        found: list[Piece] = []
        if token["word"] and token["sounds"] is not None:
            found += language.with_phonemes(_parts(token["word"]), parse_syllables(token["sounds"], place))
        elif token["word"]:
            found += _with_holds(_hyphenated(_parts(token["word"]), pronouncing, unsung), token["word"])
        elif token["number"] or token[0] == "&":
            words = language.number_in_words(token[0]).split() if token["number"] else [language.ampersand]
            found += [piece for word in words for piece in pronounce((word,), pronouncing)]
        elif token["hold"]:
            if not pieces:
                raise InputError(f"{place}: `_` holds the syllable before it, and there is none. Remove it.")
            pieces[-1] = replace(pieces[-1], bond=Bond.APART) if pieces[-1].bond is Bond.MARKED else pieces[-1]
            found += [Piece(HOLD)] * len(token["hold"])
        elif token["join"] and pieces and not pieces[-1].syllable.is_hold:
            pieces[-1] = replace(pieces[-1], bond=Bond.MARKED)
        elif token[0] in PAUSES and pieces and pieces[-1].syllable.line == line:
            last = pieces[-1].syllable
            pieces[-1] = replace(pieces[-1], syllable=replace(last, punctuation=last.punctuation[:2] + token[0]))
        elif token["other"] and unicodedata.category(token[0])[0] != "P" and token[0] not in "|♪♫":
            unsung.append(token[0])
        pieces += [piece.on_line(line) for piece in found]
    if unsung:
        warnings.append(
            f"{place}: {excerpt(' '.join(unsung))} cannot be sung. Spell it as it sounds in Portuguese, or remove it."
        )


def _parts(word: str) -> tuple[str, ...]:
    return tuple(re.split("[-_ ]+", word))


def _with_holds(pieces: list[Piece], word: str) -> list[Piece]:
    if "_" not in word:
        return pieces
    holds, letters = {}, 0
    for part, split in re.findall("([^-_ ]+)([-_ ]*)", word):
        letters += len(part)
        holds[letters] = split.count("_")
    result, letters = [], 0
    for piece in pieces:
        letters += len(piece.syllable.text)
        result += [piece, *[Piece(replace(HOLD, ends_word=piece.syllable.ends_word))] * holds.pop(letters, 0)]
    return result


def _hyphenated(parts: tuple[str, ...], pronouncing: Pronouncing, unsung: list[str]) -> list[Piece]:
    language = pronouncing.language
    if len(parts) > 1 and (own := pronouncing.dictionary.get("-".join(parts).lower())):
        return list(language.with_phonemes(parts, own))
    pieces: list[Piece] = []
    before: tuple[str, ...] = ()
    for word in language.words_among(parts) if len(parts) > 1 else [parts]:
        if pieces and len(word) == 1 and language.is_echo(before, word[0]):
            found = [Piece(replace(unfitted(pieces)[-1], text=word[0]), bond=Bond.WORDS)]
        else:
            found, before = pronounce(word, pronouncing), word
        if not found:
            unsung.append("".join(word))
        elif pieces:
            pieces[-1] = replace(pieces[-1], bond=Bond.APART)
        pieces += found
    return pieces
