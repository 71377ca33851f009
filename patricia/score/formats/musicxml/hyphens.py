"""The ends of words in a score whose hyphens were never typed, or were lost on the way."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from patricia.lyrics.languages.letters import bare, vowel_runs
from patricia.lyrics.languages.segmenting import are_parts_of_words, word_starts
from patricia.score.formats.musicxml.staves import Stack
from patricia.score.underlay.written_words import text_of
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
    rows = defaultdict(list)
    for staff, stacks in enumerate(staves):
        for stack in stacks:
            for line in stack.lines:
                rows[staff, line].append(stack)
    words = {place: [stack.lines[place[1]] for stack in row] for place, row in rows.items()}
    lacking = dict.fromkeys(place for place in rows if _lacks_hyphens(words[place]))
    if not lacking:
        return
    # Another staff or verse may have the same words with their hyphens.
    known = {bare(word) for place in rows.keys() - lacking for word in text_of(words[place]).split()}
    for staff, line in lacking:
        starts = word_starts(_texts(words[staff, line]), known)
        for i, stack in enumerate(rows[staff, line][:-1], 1):
            if i not in starts:
                stack.lines[line] = replace(stack.lines[line], is_continued=True)


def _has_hyphen(word: WrittenSyllable) -> bool:
    return word.is_continued or word.text.endswith("-")


def _texts(words: Sequence[WrittenSyllable]) -> list[str]:
    return [word.text.strip(" -") for word in words]


def _lacks_hyphens(words: Sequence[WrittenSyllable]) -> bool:
    if sum(map(_has_hyphen, words)) >= _HYPHENATED_SHARE * len(words):
        return False
    texts = _texts(words)
    return sum(vowel_runs(text) <= 1 for text in texts) >= _ONE_VOWEL_SHARE * len(texts) and are_parts_of_words(texts)
