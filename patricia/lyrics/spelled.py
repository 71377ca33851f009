"""Lyrics in ordinary spelling, with their optional marks."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from patricia.doubts import Doubt, Place
from patricia.errors import InputError
from patricia.lyrics.accent import with_links
from patricia.lyrics.languages.letters import vowel_runs
from patricia.lyrics.languages.portuguese import PORTUGUESE
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.phonemes import HOLD
from patricia.lyrics.pieces import Bond, Piece, unfitted
from patricia.lyrics.preferences import Preferences
from patricia.lyrics.pronouncing import LETTER, WORD_PART, Speaker, parts_of, speakers_of, unknown_language_doubt
from patricia.lyrics.sheet.items import Words
from patricia.lyrics.stretching import unstretched
from patricia.translation import Text

_SPLIT = r"(?:-[-_\ ]*|\ *_[_\ ]*-[-_\ ]*|\ +--\ +)"
"""A hyphen, with any holds that fall inside the word."""
_TOKEN = re.compile(
    rf"""(?P<word>{WORD_PART}(?:'?{_SPLIT}'?{WORD_PART})*)(?:\[(?P<sounds>[^\[\]]*)\])?
    |(?P<join>(?:(?<!\ )\ +)?[~‿⁀]\ *|(?<=[^\s_])_(?={LETTER}))
    |(?P<hold>_+)
    |(?P<other>[0-9]+|\S)""",
    re.VERBOSE,
)
STRAIGHTENED = str.maketrans("’‘´`ʼ‐‑\t", "'''''-- ")
PAUSES = ",.;:!?…—–"
ENCLOSING = '"“”«»()[]*'
APART_MARK = "|"


def read_spelled(stanzas: Sequence[Sequence[Words]], source: Text, preferences: Preferences) -> Lyric:
    """Pronounce lines of verse. They are numbered as they are sung, with a number left out between stanzas."""
    lines = [line for stanza in stanzas for line in stanza]
    starts = set(accumulate(map(len, stanzas)))
    numbers = list(accumulate(1 + (i in starts) for i in range(len(lines))))
    texts = [line.text.translate(STRAIGHTENED) for line in lines]
    speakers = speakers_of([unstretched(text, PORTUGUESE) for text in texts], starts, preferences)
    unsung: list[Doubt] = []
    pieces: list[Piece] = []
    for line, text, number, speaker in zip(lines, texts, numbers, speakers, strict=True):
        plain = speaker.written_out(_with_hyphens_closed(text))
        _read_line(plain, number, Place(source, line.line), speaker, pieces, unsung)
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


def _with_hyphens_closed(text: str) -> str:
    """Close up "co - ra - ção", which is how a line looks that was copied from under a staff."""
    is_in_syllables = text.count(" - ") > 1 and all(vowel_runs(part) <= 1 for part in text.split())
    return text.replace(" - ", "-") if is_in_syllables else text


def _read_line(text: str, line: int, place: Place, speaker: Speaker, pieces: list[Piece], doubts: list[Doubt]) -> None:
    """Add one line's pieces to `pieces`. A hold or a join at its start acts on the last piece of the line before."""
    unsung: list[str] = []
    tokens = list(_TOKEN.finditer(text))
    words = ["", *("".join(parts_of(token["word"] or "")) for token in tokens if not _is_a_mark(token)), ""]
    at = 0
    for token in tokens:
        found: list[Piece] = []
        at += not _is_a_mark(token)
        if token["word"] and token["sounds"] is not None:
            found += speaker.pronounce_as(token["word"], token["sounds"], place)
        elif token["word"]:
            found, unsung_parts = speaker.pronounce(token["word"], words[at - 1], words[at + 1])
            unsung += unsung_parts
        elif token["hold"]:
            if not pieces:
                raise InputError(
                    "{place}: `_` holds the syllable before it, and there is none. Remove it.", place=place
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
    """Whether it is a quotation mark or only says how words go on notes, so the words beside it are neighbours."""
    return bool(token["join"] or token["hold"]) or token[0] in f"{APART_MARK}{ENCLOSING}'"
