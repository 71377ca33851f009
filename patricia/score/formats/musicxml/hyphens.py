"""The ends of words in a score whose hyphens were never typed, or were lost on the way."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from patricia.lyrics.languages.letters import vowel_runs
from patricia.lyrics.languages.segmenting import are_parts_of_words, word_starts
from patricia.score.formats.musicxml.staves import Stack
from patricia.score.words import WrittenSyllable

_SPACED_SHARE = 0.3
_HYPHENATED_SHARE = 0.15
"""Our languages have a hyphen after about two syllables in five. A line with fewer than this may lack some."""
_ONE_VOWEL_SHARE = 0.8


def restore_hyphens(staves: Sequence[Sequence[Stack]]) -> None:
    """Mark each syllable that is not the last of its word, where the file does not."""
    every = [(stack, line, word) for stacks in staves for stack in stacks for line, word in stack.lines.items()]
    spaced = sum(word.text.endswith(" ") for _, _, word in every)
    if spaced > _SPACED_SHARE * len(every) and not any(_has_hyphen(word) for _, _, word in every):
        for stack, line, word in every:  # a score that was imported from MIDI has a space after each word
            stack.lines[line] = replace(word, is_continued=word.text[-1].isalpha())
        return
    for stacks in staves:
        rows = defaultdict(list)
        for stack in stacks:
            for line in stack.lines:
                rows[line].append(stack)
        for line, row in rows.items():
            _join_by_vocabulary(row, line)


def _has_hyphen(word: WrittenSyllable) -> bool:
    return word.is_continued or word.text.endswith("-")


def _join_by_vocabulary(row: Sequence[Stack], line: int) -> None:
    words = [stack.lines[line] for stack in row]
    texts = [word.text.strip(" -") for word in words]
    if sum(map(_has_hyphen, words)) >= _HYPHENATED_SHARE * len(words):
        return
    if sum(vowel_runs(text) <= 1 for text in texts) < _ONE_VOWEL_SHARE * len(texts) or not are_parts_of_words(texts):
        return
    starts = word_starts(texts)
    for i, (stack, word) in enumerate(zip(row[:-1], words, strict=False)):
        if i + 1 not in starts:
            stack.lines[line] = replace(word, is_continued=True)
