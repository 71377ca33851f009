"""Lyrics from a file or from a string."""

import os
from pathlib import Path

from patricia.errors import PatriciaError
from patricia.files import StrPath, read_text, tidy
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.phonetic import read_phonetic


def names_a_file(given: StrPath) -> bool:
    """A string is the words themselves, unless it names a file or ends in `.txt`."""
    # Path.is_file would raise on words that are too long to be a name.
    return not isinstance(given, str) or given.lower().endswith(".txt") or os.path.isfile(given)  # noqa: PTH113


def lyric_from(given: StrPath) -> Lyric:
    return read_lyric_file(Path(given)) if names_a_file(given) else parse_lyric(str(given))


def read_lyric_file(path: Path) -> Lyric:
    lines = _numbered(read_text(path), 1)
    title = lines[0][1] if lines else ""
    return _checked(read_phonetic(lines[1:], title, str(path)))


def parse_lyric(text: str, source: str = "the lyrics", first_line: int = 1) -> Lyric:
    """Lyrics given in place, which have no title line."""
    return _checked(read_phonetic(_numbered(tidy(text), first_line), "", source))


def _numbered(text: str, first_line: int) -> list[tuple[int, str]]:
    return [(number, line.strip()) for number, line in enumerate(text.split("\n"), first_line) if line.strip()]


def _checked(lyric: Lyric) -> Lyric:
    if not lyric.syllables:
        raise PatriciaError(f"{lyric.source}: there is nothing to sing. Write the syllables under the title.")
    return lyric
