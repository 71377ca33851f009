"""The set list as a menu: each song under its title, with an id that stays its own when the numbers move."""

import hashlib
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from patricia.errors import InputError, PatriciaError
from patricia.live.titles import FileNames, title_of
from patricia.translation import tr

_READING_SECONDS = 0.25
"""For titles, at each look. The songs that it does not reach go by their files' names until a later one."""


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
            raise InputError(tr("Those words are no longer in the list. Choose others."))
        return song

    def id_for(self, path: Path, program: int | None) -> str | None:
        """The entry of a file, if it has one. Of several, the one under that number, or else the first."""
        ids = self._ids.get(path, {})
        return ids.get(program) or next(iter(ids.values()), None)


def id_of(source: object) -> str:
    """What a page calls something that it was offered. No file's name can be had from it."""
    return hashlib.sha256(ascii(source).encode()).hexdigest()[:16]
