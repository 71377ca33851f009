"""The files that hold typed words: a folder of plain text files, one for each version, named by when it began."""

import re
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from patricia.errors import OutputError
from patricia.io.files import decode
from patricia.io.folders import user_data
from patricia.io.scratch import own_temporary_folder
from patricia.io.writing.files import Revision, revising, save_new
from patricia.live.titles import FileNames, first_line_of, opening_of

FORMAT = 1
"""It is in the folder's name, since a file holds nothing but what was typed."""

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
        self._names = FileNames(lambda path: first_line_of(decode(opening_of(path))))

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
