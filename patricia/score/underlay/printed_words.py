"""A row of written syllables as whole words, read as they are printed."""

from collections.abc import Iterator, Sequence

from patricia.score.printed import PrintedWord
from patricia.score.underlay.written_words import text_of
from patricia.score.words import WrittenSyllable


def whole_words(row: Sequence[tuple[int, WrittenSyllable]], line: int = 1) -> Iterator[PrintedWord]:
    """Each syllable comes with the index of its printed bar."""
    has_hyphens, start = any(syllable.is_continued for _, syllable in row), 0
    for end, (_, syllable) in enumerate(row, 1):
        following = row[end][1] if end < len(row) else None
        goes_on = following and (following.text.startswith("-") or (following.continues and not has_hyphens))
        if not (following and (goes_on or syllable.is_continued or syllable.text.rstrip().endswith("-"))):
            words = text_of(each for _, each in row[start:end]).split()
            yield from (PrintedWord(word, row[start][0], line) for word in words)
            start = end
