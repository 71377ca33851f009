"""Writing a lyric out as text: its words for editing, or its phonemes as a phonetic lyric has them."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import groupby
from pathlib import Path

from patricia.doubts import Place
from patricia.errors import InputError
from patricia.io.files import read_text
from patricia.lyrics.languages.detection import main_language
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.phonemes import Syllable
from patricia.lyrics.preferences import Preferences
from patricia.lyrics.pronouncing import Speaker, unknown_language_doubt
from patricia.lyrics.read import nothing_to_sing, numbered_lines, read_sheet
from patricia.lyrics.sheet.items import Words
from patricia.lyrics.spelled import read_spelled
from patricia.translation import tr

Rows = list[tuple[str, ...]]


def text_of(lyric: Lyric, read: Callable[[str], Lyric]) -> str:
    """The words with the marks that keep each syllable on its own note when `read` reads them: "com‿a ro-sa _"."""

    @cache
    def would_be_split(word: str) -> bool:
        with suppress(InputError):
            return word.isalpha() and len(read(f"\\{word}").syllables) > 1
        return False

    def marked(syllable: Syllable, is_in_word: bool) -> str:
        is_split = syllable.ends_word and not is_in_word and would_be_split(syllable.text)
        return syllable.text + f"[{'-'.join(syllable.phonemes)}]" * is_split + syllable.punctuation

    lines = [f"# {lyric.title}"] if lyric.title else []
    is_in_word = False
    for _, syllables in groupby(lyric.syllables, lambda syllable: syllable.line):
        line = lines.pop() if is_in_word else ""
        for syllable in syllables:
            line += "_" if syllable.is_hold else marked(syllable, is_in_word)
            is_in_word = is_in_word if syllable.is_hold else not syllable.ends_word or syllable.hyphenated
            line += "-" if is_in_word else " "
        lines.append(line)
    return "".join(line.rstrip() + "\n" for line in lines)


def transcribe_text(text: str, preferences: Preferences) -> tuple[Rows, list[str]]:
    """A row for each line that is sung, and the warnings."""
    lyric = read_sheet(numbered_lines(text, tr("the text")), tr("the text"), preferences)
    if not lyric.syllables:
        raise InputError(nothing_to_sing(lyric, tr("The text has nothing to sing.")))
    return [(_written(line),) for _, line in groupby(lyric.syllables, lambda s: s.line)], list(lyric.warnings)


def transcribe_words(path: Path, preferences: Preferences) -> tuple[Rows, list[str]]:
    """Each line of a file beside its syllables, and the warnings. The whole file is in one language."""
    text = read_text(path)
    speaker = Speaker(preferences.language.code if preferences.language else main_language(text), preferences)
    rows: Rows = []
    warnings = [str(unknown_language_doubt(Place(str(path)), speaker))] if speaker.is_guessing else []
    preferences = replace(preferences, language=speaker.language)
    for number, line in enumerate(text.split("\n"), 1):
        word = line.strip()
        if word:
            lyric = read_spelled([[Words(number, word)]], str(path), preferences)
            rows.append((word, _written(lyric.syllables)))
            warnings += lyric.warnings
    return rows, warnings


def _written(syllables: Iterable[Syllable]) -> str:
    return " ".join("-".join(syllable.phonemes) or "_" for syllable in syllables)
