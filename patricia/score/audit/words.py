"""Whether the sections sing whole words, and all of them."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import groupby

from patricia.doubts import Doubt, Place, correction_line, doubt
from patricia.errors import counted_notes, excerpt
from patricia.io.files import unaccented
from patricia.lyrics.phonemes import VOCABLE
from patricia.score.address import Addresses
from patricia.score.model import Score, ScoreNote, ScorePart
from patricia.score.printed import PrintedWord
from patricia.score.underlay.printed_words import whole_words
from patricia.translation import message, plural_message

_LONGEST_WORD = 40
_SHORTEST_TELLING = 4
"""A word with fewer letters may be found inside any text."""
_REST_BEATS, _FEWEST_WORDLESS, _LONGEST_MELISMA_SECONDS = 0.5, 4, 12
_FLORID_NOTES = 8
_SungWord = Sequence[ScoreNote]
"""The notes on which its syllables start. Words that are joined on a note count as one."""


def with_printed_words(score: Score) -> Score:
    """Note the words that a score is about to be given, where its reader has not."""
    words = list(score.printed.words)
    for lyric in {id(part.lyric): part.lyric for part in score.parts if part.lyric}.values():
        text = "".join(syllable.text + " " * syllable.ends_word for syllable in lyric.syllables)
        words += [PrintedWord(word, is_sure=False) for word in dict.fromkeys(re.split("[ ‿]+", text))]
    for part in () if score.printed.words else score.parts:
        bars = (score.bar_at(word.beat) for word in part.words)
        words += whole_words([(bar.written if bar else 0, w.written) for bar, w in zip(bars, part.words, strict=True)])
    return replace(score, printed=replace(score.printed, words=tuple(words)))


def broken_word_doubts(score: Score, addresses: Addresses) -> Iterator[Doubt]:
    """State each place where a section sings letters that are no word of the text."""
    known = {_letters(word.text): word.text for word in score.printed.words}
    for part in score.parts if known else ():
        told = set()
        for word in _sung_words(part):
            letters = _letters(_text(word))
            if letters in known or word[0].syllable.text == VOCABLE.text or any(n.nuance.is_reworded for n in word):
                continue
            bar = addresses.of(word[-1].beat).bar
            if (bar, letters) not in told and not _is_made_of(letters, known):
                told.add((bar, letters))
                yield _broken(score, part, word, known, addresses)


def unsung_word_doubts(score: Score) -> Iterator[Doubt]:
    """State each line of words that has some which no section sings. Bars that are never reached are told apart."""
    sung = [word for part in score.parts for word in _sung_words(part)]
    if not sung:
        return
    spoken = {_letters(each) for word in sung for each in _text(word).split("‿")}
    stream = _letters("".join(map(_text, sung)))
    reworded = (score.bar_at(note.beat) for part in score.parts for note in part.notes if note.nuance.is_reworded)
    bars = {bar.written: bar.number for bar in score.bars}
    settled = {bar.written + step for bar in reworded if bar for step in (-1, 0, 1)}
    is_heard = lru_cache(maxsize=None)(lambda letters: letters in spoken or letters in stream)
    unsung: defaultdict[int, list[PrintedWord]] = defaultdict(list)
    for word in score.printed.words:
        letters = _letters(word.text)
        is_telling = word.is_sure and len(letters) >= _SHORTEST_TELLING and word.bar in bars and word.bar not in settled
        if is_telling and not is_heard(letters):
            unsung[word.line].append(word)
    for line, words in sorted(unsung.items()):
        first = min(words, key=lambda word: word.bar or 0)
        count, place = len({word.text for word in words}), Place(bar=bars[first.bar or 0])
        said = plural_message(
            "{place}: {text} is written, and is never sung.{advice}",
            "{place}: {count:,} written words are never sung, from {text} on.{advice}",
            count,
            place=place,
            text=excerpt(first.text),
            advice=message(" They are on line {line}, which `--verse {line}` sings.", line=line) if line > 1 else "",
        )
        yield Doubt("unsung-words", place, said)


def wordless_doubts(score: Score, addresses: Addresses) -> Iterator[Doubt]:
    """State each run of notes that holds a finished word past a rest, or for very long. It may be an instrument's.

    It is taken for a melisma in florid music, where the section has long ones or rests inside its words too.
    """
    for part in (part for part in score.parts if part.is_sung and score.printed.words):
        runs: list[list[ScoreNote]] = []
        for _, (note, *_) in groupby(part.notes, lambda note: note.beat):
            if not (runs and note.syllable.is_hold):
                runs.append([])
            runs[-1].append(note)
        in_words = [run for run in runs if not run[0].syllable.ends_word]
        if any(len(run) >= _FLORID_NOTES or any(_entries(run)) for run in in_words):
            continue
        long = (run for run in runs if run[0].syllable.text != VOCABLE.text)
        phrases = {phrase[0].id[:3]: phrase for run in long if (phrase := _wordless_in(score, run))}
        for first, *others in phrases.values():
            if not any(note.nuance.is_corrected for note in (first, *others)):
                yield doubt(
                    "held-vowel",
                    "{place}: {notes} have no words, and hold the vowel of the word before.",
                    place=score.place(part, first.beat),
                    correction=correction_line("changes", [addresses.fields(part, first.beat) | {"text": "lá"}]),
                    notes=counted_notes(1 + len(others)),
                )


def _wordless_in(score: Score, run: Sequence[ScoreNote]) -> Sequence[ScoreNote]:
    is_long = score.clock.time_of(run[-1].beat) - score.clock.time_of(run[0].end) > _LONGEST_MELISMA_SECONDS
    phrase = run[next(_entries(run), 1 if is_long else len(run)) :]
    return phrase if len(phrase) >= _FEWEST_WORDLESS else ()


def _entries(run: Sequence[ScoreNote]) -> Iterator[int]:
    return (i for i in range(1, len(run)) if run[i].beat - run[i - 1].end >= _REST_BEATS)


def _broken(score: Score, part: ScorePart, word: _SungWord, known: dict[str, str], addresses: Addresses) -> Doubt:
    note, text = _likely_mend(word, known)
    return doubt(
        "broken-word",
        "{place}: {text} is sung, which is not a word of the text.",
        place=score.place(part, note.beat),
        correction=correction_line("changes", [addresses.fields(part, note.beat) | {"text": text}]),
        text=excerpt(_text(word)),
    )


def _likely_mend(word: _SungWord, known: dict[str, str]) -> tuple[ScoreNote, str]:
    """One note whose text can make it a written word: the last, given the word's end, or the first, given its start."""
    texts = [note.syllable.text.rpartition("‿")[2] for note in word[:-1]]
    whole, opening = _text(word).rpartition("‿")[2].lower(), "".join(texts).lower()
    ending = _text(word[1:]).partition("‿")[0].lower()
    written = sorted(known.values(), key=len)
    for start in filter(None, (whole, opening)):
        if found := next((each for each in written if each.lower().startswith(start) and each.lower() != start), None):
            return word[-1], found[len(opening) :]
    for end in filter(None, (_text(word).lower(), ending)):
        if found := next((each for each in written if each.lower().endswith(end) and each.lower() != end), None):
            return word[0], found[: len(found) - len(ending)]
    return word[-1], word[-1].syllable.text


def _sung_words(part: ScorePart) -> Iterator[_SungWord]:
    word: list[ScoreNote] = []
    worded = (note for note in part.notes if note.syllable.text) if part.is_sung else ()
    for _, (note, *_) in groupby(worded, lambda note: note.beat):
        word.append(note)
        if note.syllable.ends_word:
            yield word
            word = []
    if word:
        yield word


def _text(word: _SungWord) -> str:
    return "".join(note.syllable.text for note in word)


def _letters(text: str) -> str:
    """With no doubles, since what is held may be written again, as in "sem-em-pre"."""
    return re.sub(r"(..?)\1+", r"\1", re.sub("[^a-z]", "", unaccented(text)))


def _is_made_of(letters: str, words: Collection[str]) -> bool:
    """Two words may share a letter where they meet, since doubles are left out."""
    ends = {0}
    for start in range(len(letters)):
        if start in ends or start + 1 in ends:
            last = min(len(letters), start + _LONGEST_WORD)
            ends.update(end for end in range(start + 1, last + 1) if letters[start:end] in words)
    return len(letters) in ends
