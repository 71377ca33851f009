"""Lyrics from a file or from a string, spelled or phonetic as their content shows."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, pairwise
from pathlib import Path

from patricia.errors import InputError
from patricia.io.files import StrPath, read_text, tidy
from patricia.lyrics.accent import accented, parse_accent
from patricia.lyrics.languages.catalogue import parse_language
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.phonetic import is_phonetic, read_phonetic
from patricia.lyrics.preferences import Preferences, pronouncing
from patricia.lyrics.sheet.items import TextLine
from patricia.lyrics.spelled import read_spelled
from patricia.translation import Text, message, tr

LYRIC_SUFFIXES = (".txt", ".lrc", ".rtf", ".cho", ".chopro", ".chordpro", ".crd", ".srt", ".vtt")


def names_a_file(given: StrPath) -> bool:
    """Whether this is a file's path. A string is the words themselves, unless it names a file or ends as one does."""
    # Path.is_file would raise on words that are too long to be a name.
    return not isinstance(given, str) or given.lower().endswith(LYRIC_SUFFIXES) or os.path.isfile(given)  # noqa: PTH113


def lyric_from(given: StrPath, accent: str | None = None, language: str | None = None) -> Lyric:
    if names_a_file(given):
        return read_lyric_file(Path(given), accent, language)
    return parse_lyric(str(given), accent=accent, language=language)


def read_lyric_file(path: Path, accent: str | None = None, language: str | None = None) -> Lyric:
    return parse_lyric_file(read_text(path), path, accent, language)


def parse_lyric_file(contents: str, path: Path, accent: str | None = None, language: str | None = None) -> Lyric:
    lines = numbered_lines(contents, str(path))
    # The first line of a phonetic file is its title, marked or not.
    written = [text for _, text in lines if text]
    has_title = len(written) > 1 and is_phonetic(written[1:])
    return _read(lines, has_title, str(path), accent, language, path.stem)


def parse_lyric(
    text: str, source: Text = "", first_line: int = 1, accent: str | None = None, language: str | None = None
) -> Lyric:
    source = source or message("the lyrics")
    return _read(numbered_lines(text, source, first_line), False, source, accent, language)


def numbered_lines(text: str, source: Text, first_line: int = 1) -> list[TextLine]:
    lines = tidy(_plain_text(text, source)).split("\n")
    return [(number, line.strip()) for number, line in enumerate(lines, first_line)]


def _plain_text(text: str, source: Text) -> str:
    """The text of a Rich Text file, or of a web page's lines. Any other text is returned as it is."""
    if text.lstrip().startswith("{\\rtf"):
        from striprtf.striprtf import rtf_to_text

        try:
            return str(rtf_to_text(_safe_for_striprtf(text), errors="replace"))  # type: ignore[no-untyped-call]
        except (LookupError, ValueError, TypeError):
            raise InputError(
                "{source}: this Rich Text file is damaged. Save it as plain text (UTF-8).", source=source
            ) from None
    if re.match(r"\s*(?:%PDF-|<!doctype html|<html|<\?xml)", text, re.IGNORECASE):
        raise InputError(
            "{source}: this is a document, and not plain text. Copy its words into a .txt file.", source=source
        )
    return re.sub(r"<br ?/?>\n?", "\n", text)


def _safe_for_striprtf(rtf: str) -> str:
    """The same words, without what the library's patterns mishandle.

    The one for links takes all that lies between two of them, and the one for fonts takes hours over a damaged table.
    `\\ltrch` does nothing here, and nor does a line's end, which stops that search.
    """
    rtf = re.sub(r"(?<!\\)\\(?:field|fldrslt)(?![a-z])", r"\\ltrch", rtf, flags=re.IGNORECASE)
    rtf = re.sub(r"\\fcharset(?![0-9]+[^;]{1,400};)", r"\\ltrch", rtf)
    return re.sub(r"(?<!\\)(?=\\f[0-9])", "\n", rtf)


def read_sheet(lines: Sequence[TextLine], source: Text, preferences: Preferences, file_name: str = "") -> Lyric:
    """Spelled words with all that may stand round them. Lines that start with `#` are comments."""
    from patricia.lyrics.sheet.sheet import SungSheet, readings_of  # slow to import, and phonemes do not need it

    lines = [(number, text) for number, text in lines if not text.startswith("#")]

    def lyric_of(sheet: SungSheet) -> Lyric:
        lyric = read_spelled(sheet.stanzas, source, preferences)
        return replace(lyric, title=sheet.title, doubts=sheet.doubts + lyric.doubts, left_out=sheet.left_out)

    def others() -> Iterator[tuple[Lyric, float]]:
        seen = [likeliest.stanzas]
        for sheet in islice(readings_of(lines, source, file_name), 1, None):
            if sheet.stanzas not in seen:
                seen.append(sheet.stanzas)
                lyric = lyric_of(sheet)
                if lyric.syllables:
                    yield lyric, sheet.unlikeliness

    likeliest = next(readings_of(lines, source, file_name))
    return replace(lyric_of(likeliest), other_readings=others)


def _read(
    lines: Sequence[TextLine], has_title: bool, source: Text, accent: str | None, language: str | None, name: str = ""
) -> Lyric:
    written = [(number, text) for number, text in lines if text]
    title = written[0][1].lstrip("# ") if written and (has_title or written[0][1].startswith("#")) else ""
    sung = [(number, text) for number, text in written[has_title:] if not text.startswith("#")]
    if is_phonetic(text for _, text in sung):
        after_gaps = tuple(number for (before, _), (number, _) in pairwise(written) if number > before + 1)
        lyric = replace(read_phonetic(sung, source), stanza_lines=after_gaps)
        if language:
            parse_language(language)
        if accent:  # phonemes are sung as they are written, unless an accent is asked for
            chosen = parse_accent(accent)
            lyric = replace(lyric, syllables=tuple(accented(syllable, chosen) for syllable in lyric.syllables))
    else:
        lyric = read_sheet(lines, source, pronouncing(accent, language), name)
    if not lyric.syllables:
        raise InputError(nothing_to_sing(lyric, tr("{source}: there is nothing to sing.", source=source)))
    return replace(lyric, title=title or lyric.title)


def nothing_to_sing(lyric: Lyric, opening: str) -> str:
    """The message for a lyric with no syllables."""
    if lyric.left_out and not lyric.doubts:
        first = lyric.left_out[0]
        return tr(
            "{opening} All is left out, from line {line} ({kind}) on. A line that starts with \\ is sung.",
            opening=opening,
            line=first.line,
            kind=tr(first.kind),
        )
    return next(iter(lyric.warnings), tr("{opening} Write some words.", opening=opening))
