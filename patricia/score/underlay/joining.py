"""Putting the texts under a score's notes together into words."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from patricia.lyrics.languages.letters import vowel_runs
from patricia.lyrics.pieces import JOIN_MARK
from patricia.lyrics.pronouncing import ELISION
from patricia.lyrics.spelled import ENCLOSING, PAUSES, STRAIGHTENED
from patricia.score.words import WrittenSyllable

VERSE_NUMBER = re.compile(r"^\W*[0-9]{1,2}(?:(?:\.?[,e&/ –-]*[0-9])*\.|\s*[.):-]|(?=\s*[^\W\d]))[\s‿_]*")
_BRACKETED = re.compile(r"(?<=[^\W\d_])\[([^\[\]]*[aeiouáéíóúâêôãõ@][^\[\]]*)\](?!\w)", re.IGNORECASE)
_BETWEEN_WORDS = re.compile(rf"[\s‿⁀~_/]+|(?<=[{PAUSES}])(?=\w)|" + ELISION.format(marks="'-"))
_NOT_LETTERS = re.compile(f"[{re.escape(PAUSES + ENCLOSING)}]")
_TIE = re.compile("[\u035c\u0361]")
_EARLY_TIE = re.compile(r"(?<=[b-df-hj-np-tv-xzç])[\u035c\u0361](?=\w+\s+\w)", re.IGNORECASE)
"""One that is typed after a consonant, inside the first of the two words that it is meant for."""
_LEADING_DASH = re.compile(r"^\s*[–—]\s*")
_BARE_ELISION = re.compile(r"(?:qu|[^\W\d_aeiouyà-ý]{1,2})'", re.IGNORECASE)


@dataclass
class Scrap:
    """The letters of one word that stand under one note."""

    note: int
    text: str
    punctuation: str = ""
    sounds: str = ""
    """The phonemes or the respelling that follow it, in their brackets."""


def tidied(written: Sequence[WrittenSyllable]) -> list[WrittenSyllable]:
    """Return the texts as they are shown. A lone "d'" takes the syllable after it, whose note then holds it."""
    items = [replace(each, text=text) if (text := _shown(each)) != each.text else each for each in written]
    for i in range(len(items) - 1):
        lone, following = items[i : i + 2]
        if _BARE_ELISION.fullmatch(plain(lone)) and vowel_runs(plain(following).lstrip("hH")[:1]):
            text = lone.text.strip() + following.text.strip()
            items[i : i + 2] = replace(lone, text=text, is_continued=following.is_continued), WrittenSyllable("")
    return items


def plain(written: WrittenSyllable) -> str:
    return VERSE_NUMBER.sub("", written.text.translate(STRAIGHTENED)).strip()


def letters_of(word: Sequence[Scrap]) -> str:
    return "".join(scrap.text for scrap in word).strip("'")


def words_of(written: Sequence[WrittenSyllable], texts: Sequence[str]) -> Iterator[list[Scrap]]:
    """Put the notes' `texts` together into words, by the hyphens that `written` gives them."""
    word: list[Scrap] = []
    is_open = False
    # A score draws its hyphens from the syllable before, and what the one after says of itself is often stale.
    has_hyphens = any(item.is_continued for item in written)
    for note, (item, text) in enumerate(zip(written, texts, strict=True)):
        joins = is_open or (item.continues and not has_hyphens) or text.startswith("-")
        joins = joins and not (item.starts_line and text[:1].isupper())
        for fragment in _BETWEEN_WORDS.split(text):
            parts = [part for part in _NOT_LETTERS.sub("", fragment).split("-") if part.strip("'")]
            if parts:
                if word and not (joins and not word[-1].punctuation):
                    yield word
                    word = []
                word += [Scrap(note, part) for part in parts]
                joins, is_open = False, item.is_continued or text.endswith("-")
            if word and (parts or not is_open):
                word[-1].punctuation += "".join(mark for mark in fragment[-3:] if mark in PAUSES)
    if word:
        yield word


def add_sounds(words: Sequence[Sequence[Scrap]], written: Sequence[WrittenSyllable]) -> None:
    """Give each scrap what is in brackets after it, in the text that has not been tidied."""
    for scrap in (scrap for word in words for scrap in word):
        text = written[scrap.note].text.translate(STRAIGHTENED)
        brackets = (match for match in _BRACKETED.finditer(text) if text.endswith(scrap.text, 0, match.start()))
        scrap.sounds = next((match[0] for match in brackets), "")


def _shown(written: WrittenSyllable) -> str:
    text = _TIE.sub(JOIN_MARK, _EARLY_TIE.sub("", _BRACKETED.sub("", written.text)))
    return _LEADING_DASH.sub("", text) if written.continues else text
