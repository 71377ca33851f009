"""A MIDI file's verses: further tracks of words for one part, with the tune going round once for each."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from math import inf
from pathlib import Path

from patricia.doubts import Place, doubt
from patricia.errors import InputError
from patricia.lyrics.languages.detection import are_in_different_languages
from patricia.score.editing import as_later_pass, one_after_another
from patricia.score.limits import check_size
from patricia.score.model import Score
from patricia.score.underlay.joining import VERSE_NUMBER
from patricia.score.underlay.written_words import text_of
from patricia.score.words import TimedWord

Verse = tuple[TimedWord, ...]

_REFRAIN_SYLLABLES = 4
"""A verse with no words for this many syllables of the first is not in a melisma: they share those words."""
_SAME_TEXT_SHARE = 0.85
_WORDS_TO_TELL_LANGUAGE = 400


def in_verses(score: Score, later: Mapping[int, Sequence[Verse]], chosen: int | None, path: Path) -> Score:
    """Sing the chosen verse, or all that are no translation. `later` has each part's after its first, by its index."""
    lead = max(([score.parts[i].words, *verses] for i, verses in later.items()), key=len, default=[()])
    check_verse(chosen, len(lead), path)
    if len(lead) == 1:
        return score
    if chosen:
        return _in_verse(score, later, lead[0], chosen - 1)
    translations = _translations(lead)
    sung = [index for index in range(len(lead)) if index not in translations]
    check_size(path, len(sung) * sum(len(part.notes) for part in score.parts), len(sung) * score.seconds)
    passes = [as_later_pass(_in_verse(score, later, lead[0], index), time) for time, index in enumerate(sung)]
    whole = _joined(passes) if len(passes) > 1 else score
    doubts = (
        doubt(
            "translation",
            "Line {index} of the words is in another language, so it is taken for a translation and is "
            "not sung. `--verse {index}` sings it in place of `--verse 1`.",
            place=Place(),
            index=index + 1,
        )
        for index in translations
    )
    return whole.with_parts(whole.parts, doubts)


def check_verse(verse: int | None, last: int, path: Path) -> None:
    if not verse or verse <= last:
        return
    if last == 1:
        raise InputError(
            "{path}: there is no verse {verse}. A MIDI file has several only with --lyrics.", path=path, verse=verse
        )
    raise InputError(
        "{path}: there is no verse {verse}. Choose one from 1 to {last}.", path=path, verse=verse, last=last
    )


def is_same_text(words: Verse, others: Verse) -> bool:
    """Whether nearly all of some syllables are among the others, at whatever times."""
    own, theirs = (Counter(word.written.text.lower() for word in each) for each in (words, others))
    return (own & theirs).total() > _SAME_TEXT_SHARE * len(words)


def _in_verse(score: Score, later: Mapping[int, Sequence[Verse]], first: Verse, index: int) -> Score:
    parts = list(score.parts)
    for i, part in enumerate(parts if index else ()):
        if index <= len(verses := later.get(i, ())):
            words = _with_refrain(verses[index - 1], part.words)
        else:  # a section that has only the first verse takes the later ones from the others
            words = () if is_same_text(part.words, first) else part.words
        parts[i] = replace(part, words=words, own_words=frozenset(words))
    return score.with_parts(parts)


def _with_refrain(verse: Verse, first: Verse) -> Verse:
    """A later verse, with the first one's whole words in the passages where it has none."""
    beats, words = [word.beat for word in first], list(verse)
    for before, after in pairwise([-inf, *(word.beat for word in verse), inf]):
        start, end = bisect_right(beats, before), bisect_left(beats, after)
        while start < end and first[start].written.continues:
            start += 1
        while start < end < len(first) and first[end].written.continues:
            end -= 1
        if end - start >= _REFRAIN_SYLLABLES:
            words += first[start:end]
    return tuple(sorted(words, key=lambda word: word.beat))


def _translations(verses: Sequence[Verse]) -> list[int]:
    numbers = {match[0].strip() for verse in verses if (match := VERSE_NUMBER.match(verse[0].written.text))}
    if len(numbers) == len(verses):  # lines that are numbered in turn are verses, in whatever languages
        return []
    first, *others = (text_of([word.written for word in verse[:_WORDS_TO_TELL_LANGUAGE]]) for verse in verses)
    return [index for index, text in enumerate(others, 1) if are_in_different_languages(first, text)]


def _joined(passes: Sequence[Score]) -> Score:
    whole = one_after_another(passes)
    starts = [bar.beat for bar in whole.bars[:: len(passes[0].bars)]]
    parts = []
    for i, part in enumerate(whole.parts):
        words = tuple(
            TimedWord(start + word.beat, word.key, word.written if n else replace(word.written, starts_line=True))
            for start, each in zip(starts, passes, strict=True)
            for n, word in enumerate(each.parts[i].words)
        )
        parts.append(replace(part, words=words, own_words=frozenset(words)))
    return whole.with_parts(parts)
