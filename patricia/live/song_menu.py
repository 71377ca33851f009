"""The set list as a menu: each song under its title, with an id that stays its own when the numbers move."""

import hashlib
import math
import re
import stat
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from patricia.errors import InputError, PatriciaError, plain
from patricia.io import clock
from patricia.io.files import opening_text, tidy
from patricia.lyrics.read import numbered_lines, parse_lyric_file
from patricia.score.formats.table import format_of, has_song_suffix

_READING_SECONDS = 0.25
"""For titles, at each look. The songs that it does not reach go by their files' names until a later one."""

_OPENING_BYTES, _OPENING_LINES = 100_000, 30
_MOST_BYTES = 5_000_000
_LONGEST_NAME = 60


class MenuItem(NamedTuple):
    """A song, as a menu shows it."""

    id: str
    title: str


class SongMenu:
    """What the set list had when it was last looked at."""

    def __init__(self, programs: Callable[[], dict[int, Path]], notify: Callable[[str], None]) -> None:
        self.entries: list[MenuItem] = []
        self._programs, self._notify, self._titles = programs, notify, FileNames(title_of)
        self._songs: dict[str, tuple[int, Path]] = {}
        self._ids: dict[Path, dict[int | None, str]] = {}
        self._problem = ""

    def relist(self) -> None:
        """A set list that has gone wrong is reported once, and stays as it was."""
        try:
            programs = self._programs()
        except PatriciaError as error:
            if str(error) != self._problem:
                self._notify(str(error))
            self._problem = str(error)
            return
        self._problem = ""
        found = self._titles.of(programs.values(), _READING_SECONDS)
        titles = {path: found.get(path) or path.stem for path in programs.values()}
        namesakes = Counter(titles.values())
        entries, songs = [], {}
        ids: dict[Path, dict[int | None, str]] = {path: {} for path in titles}
        for number, path in programs.items():
            key = ids[path][number] = id_of((path, len(ids[path])))  # a set list may have a song twice
            songs[key] = number, path
            entries.append(MenuItem(key, titles[path] + f" ({path.name})" * (namesakes[titles[path]] > 1)))
        self._songs, self._ids, self.entries = songs, ids, entries

    def song(self, key: str) -> tuple[int, Path]:
        """The Program Change number and the file of an entry."""
        song = self._songs.get(key)
        if not song:
            raise InputError("Those words are no longer in the list. Choose others.")
        return song

    def id_for(self, path: Path, program: int | None) -> str | None:
        """The entry of a file, if it has one. Of several, the one under that number, or else the first."""
        ids = self._ids.get(path, {})
        return ids.get(program) or next(iter(ids.values()), None)


def id_of(source: object) -> str:
    """What a page calls something that it was offered. No file's name can be had from it."""
    return hashlib.sha256(ascii(source).encode()).hexdigest()[:16]


class FileNames:
    """Names files by their contents, and reads each again only once it has changed."""

    def __init__(self, name_of: Callable[[Path], str]) -> None:
        self._name_of = name_of
        self._known: dict[Path, tuple[tuple[int, int], str]] = {}

    def of(self, paths: Iterable[Path], most_seconds: float = math.inf) -> dict[Path, str]:
        """Files that cannot be read are left out, and so are those for which the time has run out."""
        deadline, known = clock.now() + most_seconds, {}
        for path in paths:
            with suppress(OSError):
                facts = path.stat()
                version, before = (facts.st_mtime_ns, facts.st_size), self._known.get(path)
                if before and (before[0] == version or clock.now() > deadline):
                    known[path] = before
                elif stat.S_ISREG(facts.st_mode) and clock.now() <= deadline:
                    known[path] = version, self._name_of(path)
        self._known = known
        return {path: name for path, (_, name) in known.items()}


def title_of(path: Path) -> str:
    """A song's or a lyric's title, found without reading its music or starting another program.

    It is empty for a file that has none, or that cannot be sung.
    """
    with suppress(PatriciaError):
        return _shortened(_song_title(path) if has_song_suffix(path.name) else _lyric_title(path))
    return ""


def first_line_of(text: str) -> str:
    """Its title, if it has a marked one. It is empty only if the text is blank."""
    line = text.strip().partition("\n")[0]
    return _shortened(line.lstrip("# ")) or ("…" if line else "")


def opening_of(path: Path) -> str:
    return opening_text(_first_bytes(path), _OPENING_BYTES)


def _first_bytes(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(_OPENING_BYTES)


def _lyric_title(path: Path) -> str:
    lines = [line for _, line in numbered_lines(tidy(opening_of(path)), str(path))][:_OPENING_LINES]
    lyric = parse_lyric_file("\n".join(lines), path)
    has_only_a_number = re.fullmatch("lyrics[0-9]+", path.stem.lower())
    first_line = lines[lyric.source_line(lyric.syllables[0].line) - 1]
    return lyric.title or (first_line if has_only_a_number else "")


def _song_title(path: Path) -> str:
    is_large = path.stat().st_size > _MOST_BYTES
    data = _first_bytes(path) if is_large else path.read_bytes()
    kind = format_of(data, path)
    return "" if is_large and not kind.has_verses else kind.reader.title_in(data, path)  # only XML can be read in part


def _shortened(title: str) -> str:
    title = " ".join(plain(tidy(title)).split())
    return title if len(title) <= _LONGEST_NAME else title[: _LONGEST_NAME - 1] + "…"
