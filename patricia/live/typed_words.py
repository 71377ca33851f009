"""Keeping words as they are typed, in versions, so that no edit loses more than a slip of the finger.

Each version is a plain text file, named by when it began.
"""

import re
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from itertools import takewhile
from operator import eq
from pathlib import Path
from typing import NamedTuple

from patricia.errors import InputError, OutputError
from patricia.io.files import MOST_TEXT_BYTES, decode, read_bytes
from patricia.io.folders import user_data
from patricia.io.scratch import own_temporary_folder
from patricia.io.writing.files import Revision, revising, save_new
from patricia.live.song_menu import FileNames, first_line_of, id_of, opening_of
from patricia.translation import tr

LATEST = "typed"
"""The id of whichever version is the newest."""

_SLIP = 3
"""The most characters that can be erased in a row with no new version. In a very short text, it is half."""
_ALL_OFFERED = 100
"""Of the versions before these, only the last of each name is offered."""

FORMAT = 1
"""The version of the stored format. It is in the folder's name, since a file holds nothing but what was typed."""

_STAMP = "%Y%m%d-%H%M%S"
_STAMPED = re.compile(r"([0-9]{8}-[0-9]{6})(?:-([0-9]{1,9}))?")


class WordFile(NamedTuple):
    """A saved version. They sort from the oldest to the newest."""

    began: datetime
    number: int
    """Among those that began in the same second."""
    path: Path
    name: str


class _ChangedSince(Exception):
    """A file is no longer as this Patricia left it."""


class WordFiles:
    """Writes and lists versions. Any number of Patricias may share the folder."""

    def __init__(self) -> None:
        self.folder = user_data().absolute() / f"words-{FORMAT}"
        spare = own_temporary_folder("words")
        self._folders = [self.folder, spare / self.folder.name] if spare else [self.folder]
        """The second is for when the first is full or read-only."""
        self._names = FileNames(lambda path: first_line_of(opening_of(path)))

    def write(self, text: str, path: Path | None, saved: str) -> Path | None:
        """Put `text` in the place of `saved` in the file at `path`, or else in a new file.

        Returns the file that has it, or None if none can be written.
        """
        data = text.encode()
        for folder in self._folders:
            with suppress(OutputError, OSError, _ChangedSince):
                if path and path.parent == folder:
                    _revise(path, saved.encode(), data)
                    return path
            with suppress(OutputError, OSError):
                folder.mkdir(0o700, parents=True, exist_ok=True)
                return save_new(folder / f"{datetime.now():{_STAMP}}.txt", lambda draft: draft.write_bytes(data))
        return None

    def listed(self) -> list[WordFile]:
        """Those that have any words, the newest first."""
        found = []
        for path, name in self._names.of(self._paths()).items():
            with suppress(OSError):
                found += [WordFile(*_beginning_of(path), path, name)] if name else []
        return sorted(found, reverse=True)

    def _paths(self) -> list[Path]:
        paths: list[Path] = []
        for folder in self._folders:
            with suppress(OSError):
                paths += folder.glob("[!.]*.txt")
        return paths


def _revise(path: Path, old: bytes, new: bytes) -> None:
    with revising(path, Revision.ADD) as draft:
        if path.read_bytes() != old:
            raise _ChangedSince
        draft.write_bytes(new)


def _beginning_of(path: Path) -> tuple[datetime, int]:
    """A file that has been given another name goes by when it was last changed."""
    stamped = _STAMPED.fullmatch(path.stem)
    with suppress(ValueError):
        if stamped:
            return datetime.fromisoformat(stamped[1]), int(stamped[2] or 1)
    return datetime.fromtimestamp(path.stat().st_mtime), 1


class Offer(NamedTuple):
    """A version, as a menu shows it."""

    id: str
    name: str
    began: str


@dataclass(eq=False)
class _Version:
    text: str
    fullest: str
    """Its text when it was last added to. Empty for one that is only what erasing has left of the one before."""
    began: datetime = field(default_factory=datetime.now)
    path: Path | None = None
    saved: str = ""

    @property
    def is_saved(self) -> bool:
        """A blank one needs no file."""
        return self.text == self.saved if self.path else not self.text.strip()


class TypedWords:
    """Takes each keystroke's text at once, and writes it on a thread of its own. What cannot be written is held."""

    def __init__(self, notify: Callable[[str], None]) -> None:
        self.offers: list[Offer] = []
        """The newest first, as of the last `relist`."""
        self.problem = ""
        """Why the latest words are not in the data folder, if they are not."""
        self._notify, self._files = notify, WordFiles()
        self._open: _Version | None = None
        self._author: object = None
        self._held: list[_Version] = []
        """The open version, and any others that are not saved yet."""
        self._sources: dict[str, Path | _Version] = {}
        self._last_closed = self._newest_saved = ""
        self._changing, self._saving = threading.Lock(), threading.Lock()
        self._writer = ThreadPoolExecutor(1, "patricia-words")

    @property
    def latest(self) -> str:
        """The last words that were typed here, or before any are, the newest in the folder."""
        with self._changing:
            text = self._open.text if self._open else ""
            return text if text.strip() else self._last_closed or self._newest_saved

    @property
    def is_saved(self) -> bool:
        return all(version.is_saved for version in self._held)

    @property
    def path(self) -> Path | None:
        """The file of the version that is being typed, once it has one."""
        version = self._open
        return version.path if version and version.text.strip() else None

    def keep(self, text: str, author: object) -> None:
        """Another `author`, such as another page, may not have seen the latest text, and so never replaces it."""
        with self._changing:
            version = self._open
            if version and text == version.text:
                return
            has_grown = not version or _difference(version.text, text)[1] > 0
            if not version or author is not self._author or _loses_words(version.text, text, _SLIP):
                self._begin(_Version(text, text))
            elif _loses_words(version.fullest, text, min(_SLIP, len(version.fullest) // 2)):
                version.text = version.fullest  # what passed for a slip was the start of the erasing
                self._begin(_Version(text, text if has_grown else ""))
            else:
                version.text, version.fullest = text, text if has_grown else version.fullest
            self._author = author
        self._writer.submit(self.save)

    def end_version(self) -> None:
        """Other words have taken their place, so the next keystroke begins a new version."""
        with self._changing:
            self._close()

    def save(self) -> None:
        """Write whatever is not written yet, the oldest first, and return when that is done or has failed."""
        with self._saving:
            for version in [each for each in self._held if not each.is_saved]:
                text = version.text
                path = self._files.write(text, version.path, version.saved)
                self._report(path)
                if not path:
                    break
                version.path, version.saved = path, text
            with self._changing:
                self._held = [each for each in self._held if each is self._open or not each.is_saved]

    def relist(self) -> None:
        """Look at the folder again, since people and other Patricias change it too."""
        if self.problem:  # there may be room by now
            self.save()
        unsaved = [each for each in reversed(self._held) if self.problem and not each.is_saved and each.text.strip()]
        found: list[tuple[Path | _Version, str, datetime]] = [
            *((each, first_line_of(each.text), each.began) for each in unsaved),
            *((file.path, file.name, file.began) for file in self._files.listed()),
        ]
        offers: list[Offer] = []
        sources, names = {}, set()
        for source, name, began in found:
            if len(offers) < _ALL_OFFERED or name not in names:
                key = id_of(source if isinstance(source, Path) else id(source))
                offers.append(Offer(key, name, began.isoformat(timespec="seconds")))
                sources[key] = source
                names.add(name)
        self._sources, self.offers = sources, offers
        with suppress(InputError):
            self._newest_saved = self.text_of(offers[0].id) if offers else ""

    def text_of(self, key: str) -> str:
        """The words of the version with this id. They are empty if there is none."""
        source = self._sources.get(key)
        if isinstance(source, Path):
            return decode(read_bytes(source, MOST_TEXT_BYTES))
        if source:
            return source.text
        return self.latest if key == LATEST else ""

    def _begin(self, version: _Version) -> None:
        self._close()
        self._open = version
        self._held.append(version)

    def _close(self) -> None:
        if self._open and self._open.text.strip():
            self._last_closed = self._open.text
        self._open = None

    def _report(self, path: Path | None) -> None:
        folder, before = self._files.folder, self.problem
        if not path:
            self.problem = tr(
                "{folder}: the typed words cannot be saved here. Copy them from the page before you quit. Free some "
                "space, or set PATRICIA_HOME to a folder that you can write.",
                folder=folder,
            )
        elif path.parent != folder:
            self.problem = tr(
                "{folder}: the typed words cannot be saved here, so they are in {spare}, which the system may empty. "
                "Free some space, or set PATRICIA_HOME to a folder that you can write.",
                folder=folder,
                spare=path.parent,
            )
        else:
            self.problem = ""
        if self.problem and self.problem != before:
            self._notify(self.problem)


def _loses_words(old: str, new: str, slip: int) -> bool:
    """Whether an edit is more than adding to a text, or mending a slip of so many characters."""
    removed, added = _difference(old, new)
    return removed > slip or (removed > 0 and added > _SLIP)


def _difference(old: str, new: str) -> tuple[int, int]:
    """The characters removed and added, from the first that differs to the last."""
    start = sum(takewhile(bool, map(eq, old, new)))
    same = start + sum(takewhile(bool, map(eq, reversed(old[start:]), reversed(new[start:]))))
    return len(old) - same, len(new) - same
