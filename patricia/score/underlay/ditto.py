"""The sign "ij", which old prints put in place of the words that have just been sung."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace

from patricia.score.model import EXACTLY, ScorePart
from patricia.score.words import TimedWord, WrittenSyllable

_DITTO = re.compile(r"[\[(]?(?:i{1,2}j|ii(?=\.)|%|𝄎|÷)[.,;:\])]*", re.IGNORECASE)
_PAUSE = re.compile(r"[,.;:!?]\W*$")
_LONGEST_PHRASE = 24


def is_ditto(written: WrittenSyllable) -> bool:
    return not (written.continues or written.is_continued) and bool(_DITTO.fullmatch(written.text.strip()))


def with_dittos_written_out(part: ScorePart) -> ScorePart:
    """Put the words before each such sign on the notes from there to the next word."""
    if not any(is_ditto(word.written) for word in part.words):
        return part
    keys = {note.beat: round(note.pitch) for note in part.notes}
    beats = sorted(keys)
    words: list[TimedWord] = []
    own = set(part.own_words)
    for word, until in zip(part.words, [*(word.beat for word in part.words[1:]), float("inf")], strict=True):
        notes = beats[bisect_left(beats, word.beat - EXACTLY) : bisect_left(beats, until - EXACTLY)]
        phrase = _last_phrase(words, len(notes)) if is_ditto(word.written) else []
        # Notes to spare are a melisma on the last syllable but one, as at a cadence.
        places = [*notes[: len(phrase) - 1], notes[-1]] if len(phrase) > 1 else notes[: len(phrase)]
        again = [TimedWord(beat, keys[beat], each) for beat, each in zip(places, phrase, strict=True)]
        words += again or [word]
        own.update(again if word in own else ())
    return replace(part, words=tuple(words), own_words=frozenset(own))


def _last_phrase(words: Sequence[TimedWord], notes: int) -> list[WrittenSyllable]:
    """The whole words since the last punctuation, or as many of the last ones as there are notes for."""
    start = len(words)
    for i in reversed(range(max(0, len(words) - min(notes, _LONGEST_PHRASE)), len(words))):
        before = words[i - 1].written
        if i and (before.is_continued or before.text.endswith("-")):
            continue
        start = i
        if _PAUSE.search(before.text):
            break
    return [word.written for word in words[start:]]
