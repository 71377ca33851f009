"""Spelled text as the phonemes that a phonetic lyric would give."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from patricia.doubts import Place
from patricia.errors import InputError
from patricia.io.files import read_text
from patricia.lyrics.languages.telling import main_language
from patricia.lyrics.phonemes import Syllable
from patricia.lyrics.preferences import Pronouncing
from patricia.lyrics.pronouncing import Speaker, unknown_language_doubt
from patricia.lyrics.read import nothing_to_sing, numbered_lines, read_sheet
from patricia.lyrics.sheet.items import Words
from patricia.lyrics.spelled import read_spelled
from patricia.translation import tr

Rows = list[tuple[str, ...]]


def transcribe_text(text: str, manner: Pronouncing) -> tuple[Rows, list[str]]:
    """A row for each line that is sung, and the warnings."""
    lyric = read_sheet(numbered_lines(text, tr("the text")), tr("the text"), manner)
    if not lyric.syllables:
        raise InputError(nothing_to_sing(lyric, tr("The text has nothing to sing.")))
    return [(_written(line),) for _, line in groupby(lyric.syllables, lambda s: s.line)], list(lyric.warnings)


def transcribe_words(path: Path, manner: Pronouncing) -> tuple[Rows, list[str]]:
    """Each line of a file beside its syllables, and the warnings. The whole file is in one language."""
    text = read_text(path)
    speaker = Speaker(manner.language.code if manner.language else main_language(text), manner)
    rows: Rows = []
    warnings = [str(unknown_language_doubt(Place(str(path)), speaker))] if speaker.is_guessing else []
    manner = replace(manner, language=speaker.language)
    for number, line in enumerate(text.split("\n"), 1):
        if word := line.strip():
            lyric = read_spelled([[Words(number, word)]], str(path), manner)
            rows.append((word, _written(lyric.syllables)))
            warnings += lyric.warnings
    return rows, warnings


def _written(syllables: Iterable[Syllable]) -> str:
    return " ".join("-".join(syllable.phonemes) or "_" for syllable in syllables)
