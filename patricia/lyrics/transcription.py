"""Spelled text as the phonemes that a phonetic lyric would give."""

from collections.abc import Iterable
from itertools import groupby
from pathlib import Path

from patricia.errors import InputError
from patricia.io.files import read_text, tidy
from patricia.lyrics.phonemes import Syllable
from patricia.lyrics.preferences import pronouncing
from patricia.lyrics.spelled import read_spelled

Rows = list[tuple[str, ...]]


def transcribe_text(text: str, accent: str | None) -> tuple[Rows, list[str]]:
    """A row for each line that is sung, and the warnings."""
    lines = [(number, line) for number, line in enumerate(tidy(text).split("\n"), 1) if not line.startswith("#")]
    lyric = read_spelled(lines, "", "the text", pronouncing(accent))
    if not lyric.syllables:
        raise InputError(next(iter(lyric.warnings), "The text has nothing to sing. Write some words."))
    return [(_written(line),) for _, line in groupby(lyric.syllables, lambda s: s.line)], list(lyric.warnings)


def transcribe_words(path: Path, accent: str | None) -> tuple[Rows, list[str]]:
    """Each line of a file beside its syllables, and the warnings."""
    rows: Rows = []
    warnings: list[str] = []
    manner = pronouncing(accent)
    for number, line in enumerate(read_text(path).split("\n"), 1):
        if word := line.strip():
            lyric = read_spelled([(number, word)], "", str(path), manner, as_sheet=False)
            rows.append((word, _written(lyric.syllables)))
            warnings += lyric.warnings
    return rows, warnings


def _written(syllables: Iterable[Syllable]) -> str:
    return " ".join("-".join(syllable.phonemes) or "_" for syllable in syllables)
