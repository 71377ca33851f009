"""Lyrics in ordinary spelling, with their optional marks."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from patricia.doubts import Doubt, Place
from patricia.errors import InputError
from patricia.lyrics.accent import with_links
from patricia.lyrics.languages.cutting import with_phonemes
from patricia.lyrics.languages.letters import vowel_runs
from patricia.lyrics.languages.portuguese import PORTUGUESE
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.phonemes import HOLD
from patricia.lyrics.phonetic import parse_syllables
from patricia.lyrics.pieces import Bond, Piece, unfitted
from patricia.lyrics.preferences import Preferences
from patricia.lyrics.pronouncing import Speaker, speakers_of, unknown_language_doubt
from patricia.lyrics.sheet.items import Words
from patricia.lyrics.stretching import unstretched
from patricia.translation import Text, tr

_LETTER = r"(?:[^\W\d_ºª]|[\u0300-\u036f])"
_PART = rf"{_LETTER}+(?:'{_LETTER}+)*"
_SPLIT = r"(?:-[-_\ ]*|\ *_[_\ ]*-[-_\ ]*|\ +--\ +)"
"""A hyphen, with any holds that fall inside the word."""
_TOKEN = re.compile(
    rf"""(?P<word>{_PART}(?:{_SPLIT}{_PART})*)(?:\[(?P<sounds>[^\[\]]*)\])?
    |(?P<join>(?:(?<!\ )\ +)?[~‿⁀]\ *|(?<=[^\s_])_(?={_LETTER}))
    |(?P<hold>_+)
    |(?P<other>[0-9]+|\S)""",
    re.VERBOSE,
)
STRAIGHTENED = str.maketrans("’‘´`ʼ‐‑\t", "'''''-- ")
PAUSES = ",.;:!?…—–"
APART_MARK = "|"
_SOUNDS = r"\[[^\[\]]*\]"


def read_spelled(stanzas: Sequence[Sequence[Words]], source: Text, preferences: Preferences) -> Lyric:
    """The lines are numbered as they are sung, with a number left out between stanzas."""
    lines = [line for stanza in stanzas for line in stanza]
    starts = set(accumulate(map(len, stanzas)))
    numbers = list(accumulate(1 + (i in starts) for i in range(len(lines))))
    texts = [line.text.translate(STRAIGHTENED) for line in lines]
    speakers = speakers_of([unstretched(text, PORTUGUESE) for text in texts], starts, preferences)
    unsung: list[Doubt] = []
    pieces: list[Piece] = []
    for line, text, number, speaker in zip(lines, texts, numbers, speakers, strict=True):
        _read_line(_prepared(text, speaker), number, Place(source, line.line), speaker, pieces, unsung)
    strange = [(line, speaker) for line, speaker in zip(lines, speakers, strict=True) if speaker.is_guessing]
    guesses = [unknown_language_doubt(Place(source, line.line), speaker) for line, speaker in strange[:1]]
    syllables = unfitted(pieces)
    breaths = (
        i == 0 or s.line != syllables[i - 1].line or bool(syllables[i - 1].punctuation) for i, s in enumerate(syllables)
    )
    return Lyric(
        "",
        tuple(with_links(syllables, breaths)),
        source,
        tuple(dict.fromkeys(guesses + unsung)),
        tuple(pieces),
        stanza_lines=tuple(number for i, number in enumerate(numbers) if i in starts),
        source_lines={number: line.line for number, line in zip(numbers, lines, strict=True)},
        languages=tuple(dict.fromkeys(speaker.language_code for speaker in speakers)),
        has_unsung_text=bool(unsung),
    )


def _prepared(text: str, speaker: Speaker) -> str:
    """The line with every word written out plainly. Sounds in brackets and the user's own words are left alone."""
    if text.count(" - ") > 1 and all(vowel_runs(part) <= 1 for part in text.split()):
        text = text.replace(" - ", "-")  # co - ra - ção, as copied from under a staff
    language = speaker.language
    own = {word for word in re.findall(_PART, text.lower()) if word in speaker.preferences.dictionary}
    kept = [rf"\b{re.escape(word)}\b" for word in own if language.spelled_out(word) != word]
    scraps = re.split(rf"((?i:{'|'.join([_SOUNDS, *kept])}))", text)
    scraps[::2] = [language.spelled_out(unstretched(scrap, language)) for scrap in scraps[::2]]
    return "".join(scraps)


def _read_line(text: str, line: int, place: Place, speaker: Speaker, pieces: list[Piece], doubts: list[Doubt]) -> None:
    unsung: list[str] = []
    tokens = list(_TOKEN.finditer(text))
    words = ["", *("".join(_parts(token["word"] or "")) for token in tokens if not _is_a_mark(token)), ""]
    at = 0
    for token in tokens:
        found: list[Piece] = []
        at += not _is_a_mark(token)
        if token["word"] and token["sounds"] is not None:
            found += with_phonemes(speaker.language, _parts(token["word"]), parse_syllables(token["sounds"], place))
        elif token["word"]:
            said = _hyphenated(_parts(token["word"]), words[at - 1], words[at + 1], speaker, unsung)
            found += _with_holds(said, token["word"])
        elif token["hold"]:
            if not pieces:
                raise InputError(
                    tr("{place}: `_` holds the syllable before it, and there is none. Remove it.", place=place)
                )
            pieces[-1] = replace(pieces[-1], bond=Bond.APART) if pieces[-1].bond is Bond.MARKED else pieces[-1]
            found += [Piece(HOLD)] * len(token["hold"])
        elif (token["join"] or token[0] == APART_MARK) and pieces and not pieces[-1].syllable.is_hold:
            pieces[-1] = replace(pieces[-1], bond=Bond.MARKED if token["join"] else Bond.APART)
        elif token[0] in PAUSES and pieces and pieces[-1].syllable.line == line:
            last = pieces[-1].syllable
            pieces[-1] = replace(pieces[-1], syllable=replace(last, punctuation=last.punctuation[:2] + token[0]))
        elif token["other"] and unicodedata.category(token[0][0])[0] != "P" and token[0] not in "|♪♫":
            unsung.append(token[0])
        pieces += [piece.on_line(line) for piece in found]
    if unsung:
        doubts.append(speaker.cannot_sing(place, " ".join(unsung)))


def _is_a_mark(token: re.Match[str]) -> bool:
    """Whether it only says how words go on notes, so that the words on both sides are still neighbours."""
    return bool(token["join"] or token["hold"]) or token[0] == APART_MARK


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


def _hyphenated(parts: tuple[str, ...], before: str, after: str, speaker: Speaker, unsung: list[str]) -> list[Piece]:
    language = speaker.language
    if len(parts) > 1 and (own := speaker.preferences.dictionary.get("-".join(parts).lower())):
        return list(with_phonemes(language, parts, own))
    words = language.words_among(parts, False) if len(parts) > 1 else [parts]
    around = [before, *map("".join, words), after]
    pieces: list[Piece] = []
    last: tuple[str, ...] = ()
    for i, word in enumerate(words):
        if pieces and len(word) == 1 and language.is_echo(last, word[0]):
            found = [Piece(replace(unfitted(pieces)[-1], text=word[0]), bond=Bond.WORDS)]
        else:
            found, last = speaker.pronounce(word, around[i], around[i + 2]), word
        if not found:
            unsung.append("".join(word))
        elif pieces and word[0].lower() not in ("o", "a", "os", "as"):  # "leva-o" may be two notes or three
            pieces[-1] = replace(pieces[-1], bond=Bond.APART)
        if pieces and found:
            pieces[-1] = pieces[-1].saying(replace(pieces[-1].syllable, hyphenated=True))
        pieces += found
    return pieces
