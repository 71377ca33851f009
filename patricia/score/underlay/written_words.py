"""Words as a score holds them, a scrap under each note: put together, pronounced whole, and laid back."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from patricia.errors import excerpt
from patricia.lyrics.languages.base import NUMBER, Language
from patricia.lyrics.phonemes import HOLD, VOCABLE, Syllable
from patricia.lyrics.phonetic import is_phonetic, parse_syllable, tokens_of
from patricia.lyrics.pieces import JOIN_MARK, Bond, Piece, crowded, grouped
from patricia.lyrics.preferences import Pronouncing
from patricia.lyrics.spelled import PAUSES, STRAIGHTENED, pronounce

_VOWEL = "[aeiouáéíóúâêôãõà]"
_VERSE_NUMBER = re.compile(r"^\W*[0-9]{1,2}(?:\s*[.):-]|(?=\s*[^\W\d]))[\s‿_]*")
_BETWEEN_WORDS = re.compile(
    rf"[\s‿⁀~_/]+|(?:(?<={_VOWEL})|(?<=com))['-](?=h?{_VOWEL})|(?<=[{PAUSES}])(?=\w)", re.IGNORECASE
)


@dataclass(frozen=True)
class Written:
    """The text under one note."""

    text: str
    continues: bool = False
    """It carries on the word before."""
    is_continued: bool = False
    starts_line: bool = False


@dataclass
class _Scrap:
    note: int
    text: str
    punctuation: str


def syllables_of(
    written: Sequence[Written | None], places: Sequence[str], pronouncing: Pronouncing, warnings: list[str]
) -> list[Syllable]:
    """One for each note. `places` name the notes, for messages."""
    texts = [word.text for word in written if word]
    if any("-" in text.strip(" -") for text in texts) and is_phonetic(texts):
        return [_phonetic(word, place) for word, place in zip(written, places, strict=True)]
    on_note: list[list[Piece]] = [[] for _ in written]
    for word in _words(written, pronouncing.language):
        for scrap, piece in zip(word, _pronounced([scrap.text for scrap in word], pronouncing), strict=True):
            if piece:
                on_note[scrap.note].append(piece.saying(replace(piece.syllable, punctuation=scrap.punctuation)))
            else:
                warnings.append(
                    f"{places[scrap.note]}: {excerpt(scrap.text)} cannot be sung. Spell it as it sounds in Portuguese."
                )
    return [_on_one_note(word, pieces) for word, pieces in zip(written, on_note, strict=True)]


def _on_one_note(word: Written | None, pieces: Sequence[Piece]) -> Syllable:
    text = _VERSE_NUMBER.sub("", word.text if word else "").strip(f'-_~‿/ \u00a0\n{PAUSES}"“”«»()[]*')
    text = re.sub(r"\s*[‿⁀~_/]+\s*|\s+", JOIN_MARK, text)
    return replace(crowded(pieces).syllable if pieces else VOCABLE, text=text) if text else HOLD


def _phonetic(word: Written | None, place: str) -> Syllable:
    text = "-".join(tokens_of(word.text)).strip("-_") if word else ""
    return Syllable(text, parse_syllable(text, place)) if text else HOLD


def _words(written: Sequence[Written | None], language: Language) -> Iterator[list[_Scrap]]:
    word: list[_Scrap] = []
    is_open = False
    for note, item in enumerate(written):
        text = _VERSE_NUMBER.sub("", item.text.translate(STRAIGHTENED)).strip() if item else ""
        text = re.sub(NUMBER, lambda number: f" {language.number_in_words(number[0])} ", text).strip()
        joins = bool(item and (is_open or item.continues or text.startswith("-")))
        for fragment in _BETWEEN_WORDS.split(text):
            letters = re.sub(rf"[-{PAUSES}\"“”«»()\[\]*]", "", fragment).strip("'")
            punctuation = "".join(mark for mark in fragment[-3:] if mark in PAUSES)
            if letters:
                if word and not (joins and not word[-1].punctuation):
                    yield word
                    word = []
                word.append(_Scrap(note, letters, punctuation))
                joins, is_open = False, bool(item and (item.is_continued or text.endswith("-")))
    if word:
        yield word


def _pronounced(parts: Sequence[str], pronouncing: Pronouncing) -> list[Piece | None]:
    pieces = grouped(pronounce(tuple(parts), pronouncing, one_a_part=True), [Bond.MARKED], crowded)
    if len(pieces) == len(parts):
        return list(pieces)
    alone = (pronounce((part,), pronouncing) for part in parts)
    return [crowded(pieces) if pieces else None for pieces in alone]
