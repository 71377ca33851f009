"""Words as a score holds them, a scrap under each note: put together, pronounced whole, and laid back."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from patricia.doubts import Doubt, Place
from patricia.lyrics.phonemes import HOLD, VOCABLE, Syllable
from patricia.lyrics.phonetic import is_phonetic, parse_syllable, tokens_of
from patricia.lyrics.pieces import JOIN_MARK, Bond, Piece, crowded, merged, vowels_meet
from patricia.lyrics.preferences import Preferences
from patricia.lyrics.pronouncing import Speaker, speakers_of
from patricia.lyrics.spelled import PAUSES, STRAIGHTENED
from patricia.score.words import WrittenSyllable

_LONGEST_PHRASE = 12
_VOWEL = "[aeiouáéíóúâêôãõà]"
VERSE_NUMBER = re.compile(r"^\W*[0-9]{1,2}(?:(?:\.?[,e&/ –-]*[0-9])*\.|\s*[.):-]|(?=\s*[^\W\d]))[\s‿_]*")
_BETWEEN_WORDS = re.compile(
    rf"[\s‿⁀~_/]+|(?:(?<={_VOWEL})|(?<=com))['-](?=h?{_VOWEL})|(?<=[{PAUSES}])(?=\w)", re.IGNORECASE
)


@dataclass(frozen=True)
class Pronounced:
    """What the text under one note says."""

    syllable: Syllable
    recited: tuple[Syllable, ...] = ()
    """The same as several syllables, where the text is a phrase for a reciting note."""
    speaker: Speaker | None = None


@dataclass
class _Scrap:
    note: int
    text: str
    punctuation: str


def text_of(written: Iterable[WrittenSyllable]) -> str:
    """The scraps as running text."""
    return " ".join(map(_text, _words(list(written), lambda text: re.sub("[0-9]", "", text))))


def pronounced(
    written: Sequence[WrittenSyllable],
    place_of: Callable[[int], Place],
    preferences: Preferences,
    usual: str,
    doubts: list[Doubt],
) -> list[Pronounced]:
    """One for each scrap. `place_of` names a scrap's place by its index, and `usual` is the piece's main language."""
    texts = [word.text for word in written]
    if any("-" in text.strip(" -") for text in texts) and is_phonetic(texts):
        return [Pronounced(_phonetic(word, place_of(i))) for i, word in enumerate(written)]
    on_note: list[list[list[Piece]]] = [[] for _ in written]
    speakers: list[Speaker | None] = [None] * len(written)
    words = list(_words(written, Speaker(usual, preferences).language.spelled_out))
    for i, (word, speaker) in enumerate(zip(words, _speakers(words, preferences, usual), strict=True)):
        before = _text(words[i - 1]) if i and not words[i - 1][-1].punctuation else ""
        after = _text(words[i + 1]) if i + 1 < len(words) and not word[-1].punctuation else ""
        for scrap, pieces in zip(word, _pieces_of_each(word, before, after, speaker), strict=True):
            speakers[scrap.note] = speaker
            if pieces:
                last = pieces[-1].saying(replace(pieces[-1].syllable, punctuation=scrap.punctuation))
                on_note[scrap.note].append([*pieces[:-1], last])
            else:
                doubts.append(speaker.cannot_sing(place_of(scrap.note), scrap.text))
    return [
        Pronounced(_on_one_note(word, [crowded(pieces) for pieces in scraps]), _recited(word, scraps), speaker)
        for word, scraps, speaker in zip(written, on_note, speakers, strict=True)
    ]


def _text(word: Sequence[_Scrap]) -> str:
    return "".join(scrap.text for scrap in word)


def _speakers(words: Sequence[Sequence[_Scrap]], preferences: Preferences, usual: str) -> list[Speaker]:
    """One for each word. A score has no lines, so its language may change after punctuation or before a capital."""
    phrases: list[list[str]] = []
    for i, word in enumerate(words):
        is_capital = word[0].text[0].isupper() and len(phrases[-1] if phrases else ()) > 2
        if not i or words[i - 1][-1].punctuation or is_capital or len(phrases[-1]) >= _LONGEST_PHRASE:
            phrases.append([])
        phrases[-1].append(_text(word))
    speakers = speakers_of([" ".join(phrase) for phrase in phrases], (), preferences, usual)
    return [speaker for speaker, phrase in zip(speakers, phrases, strict=True) for _ in phrase]


def _recited(word: WrittenSyllable, scraps: Sequence[Sequence[Piece]]) -> tuple[Syllable, ...]:
    """The syllables of a phrase or a long word. A short word, or words that the writer joined, have none."""
    pieces = [piece for scrap in scraps for piece in scrap]
    if len(pieces) < 2 or re.search("[‿⁀~_]", word.text.strip("_~ ")):
        return ()
    groups = [[pieces[0]]]
    for before, piece in pairwise(pieces):
        is_hiatus = not before.syllable.ends_word and (before.stressed or piece.stressed)
        if is_hiatus or not vowels_meet(before, piece):
            groups.append([])
        groups[-1].append(piece)
    is_enough = len(groups) >= (2 if len(scraps) > 1 else 3)
    return tuple(merged(group).syllable for group in groups) if is_enough else ()


def _on_one_note(word: WrittenSyllable, pieces: Sequence[Piece]) -> Syllable:
    text = VERSE_NUMBER.sub("", word.text).strip(f'-_~‿/ \u00a0\n{PAUSES}"“”«»()[]*')
    text = re.sub(r"\s*[‿⁀~_/]+\s*|\s+", JOIN_MARK, text)
    return replace(crowded(pieces).syllable if pieces else VOCABLE, text=text) if text else HOLD


def _phonetic(word: WrittenSyllable, place: Place) -> Syllable:
    text = "-".join(tokens_of(word.text)).strip("-_")
    return Syllable(text, parse_syllable(text, place)) if text else HOLD


def _words(written: Sequence[WrittenSyllable], spelled_out: Callable[[str], str]) -> Iterator[list[_Scrap]]:
    word: list[_Scrap] = []
    is_open = False
    # A score draws its hyphens from the syllable before, and what the one after says of itself is often stale.
    has_hyphens = any(item.is_continued for item in written)
    for note, item in enumerate(written):
        text = VERSE_NUMBER.sub("", item.text.translate(STRAIGHTENED)).strip()
        text = spelled_out(text).strip() if re.search("[0-9]", text) else text
        joins = is_open or (item.continues and not has_hyphens) or text.startswith("-")
        joins = joins and not (item.starts_line and text[:1].isupper())
        for fragment in _BETWEEN_WORDS.split(text):
            letters = re.sub(rf"[-{PAUSES}\"“”«»()\[\]*]", "", fragment).strip("'")
            punctuation = "".join(mark for mark in fragment[-3:] if mark in PAUSES)
            if letters:
                if word and not (joins and not word[-1].punctuation):
                    yield word
                    word = []
                word.append(_Scrap(note, letters, punctuation))
                joins, is_open = False, item.is_continued or text.endswith("-")
    if word:
        yield word


def _pieces_of_each(scraps: Sequence[_Scrap], before: str, after: str, speaker: Speaker) -> Iterator[list[Piece]]:
    """A word is pronounced whole. Only if it cannot be cut where the score cuts it is each part read alone."""
    words = speaker.language.words_among([scrap.text for scrap in scraps], True)
    around = [before, *map("".join, words), after]
    for i, parts in enumerate(words):
        groups: list[list[Piece]] = [[]]
        for piece in speaker.pronounce(parts, around[i], around[i + 2], one_a_part=True):
            groups[-1].append(piece)
            if piece.bond is not Bond.MARKED:
                groups.append([])
        groups = [group for group in groups if group]
        groups = groups if len(groups) == len(parts) else [speaker.pronounce((part,)) for part in parts]
        if i + 1 < len(words) and groups[-1]:  # a verb and its pronoun are shown as one word
            groups[-1][-1] = groups[-1][-1].saying(replace(groups[-1][-1].syllable, ends_word=False, hyphenated=True))
        yield from groups
