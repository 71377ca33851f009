"""Writing one file, by the first two rules."""

import hashlib
import os
import shutil
import stat
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from enum import Enum, auto
from itertools import count
from pathlib import Path

from patricia.errors import OutputError, reason_of
from patricia.io.files import is_an_input
from patricia.io.folders import user_data
from patricia.io.scratch import own_temporary_folder, scratch_folder
from patricia.translation import tr

TAKE_MARK = "Recorded live with Patricia"
"""In a take's tags, so that it is known wherever it is moved. An MP3's comment has room for 28 letters."""

_TAG_BYTES = 4096


class Revision(Enum):
    """What the user has asked to be done to a voice or a model that exists."""

    NONE = auto()
    ADD = auto()
    """It is read, and written again with nothing lost."""
    REPLACE = auto()


def save_new(path: Path, write: Callable[[Path], object]) -> Path:
    """Write a file under this name or the next free one, and return the name that it got.

    `write` is given the draft to write.
    """
    with _drafting(path, path.parent) as draft:
        write(draft)
        _flush(draft)
        return move_to_free_name(draft, path)


@contextmanager
def revising(path: Path, revision: Revision) -> Iterator[Path]:
    """Yield a draft of a voice's or a model's file. Other Patricias wait, so the block may read the old one."""
    with locked(path):
        check_revisable(path, revision)
        with replacing(path, may_be_input=revision is Revision.ADD) as draft:
            yield draft
            _flush(draft)


def check_revisable(path: Path, revision: Revision) -> None:
    """Raise now if `revising` would, ahead of long work."""
    with reporting(path):
        _check_replaceable(path, may_be_input=revision is Revision.ADD)
        if revision is Revision.NONE and path.exists():
            raise OutputError(
                "{path}: it exists already, and is kept. Choose another name, or add --replace.", path=path
            )
    check_room_for(path)


@contextmanager
def replacing(path: Path, *, may_be_input: bool = False) -> Iterator[Path]:
    """Yield a draft of a result, which takes the place of `path` only if the block succeeds.

    A path that may not be written is refused on entry, before any long work.
    """
    target = Path(os.path.realpath(path))
    with _drafting(path, target.parent) as draft:
        _check_replaceable(path, may_be_input)
        yield draft
        _check_replaceable(path, may_be_input)  # more may have been read, or saved there, by now
        move_over(draft, target)


def refuse_to_empty(path: Path, why: str) -> None:
    """For a result that has turned out to hold nothing, as `why` says. It may only be a new file."""
    if path.exists():
        raise OutputError("{why} So {path} is left as it was.", why=why, path=path)


def check_room_for(path: Path) -> None:
    """Raise now if no file can be made in this one's folder."""
    with _drafting(path, path.parent):
        pass


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OutputError(
            "{folder}: cannot make this folder ({reason}). Choose another place.",
            folder=folder,
            reason=reason_of(error),
        ) from None


def free_name(path: Path) -> Path:
    """The first of take.wav, take-2.wav and so on that nothing has at this moment."""
    names = (path.with_stem(f"{path.stem}-{number}") if number > 1 else path for number in count(1))
    return next(name for name in names if not os.path.lexists(name))


def move_to_free_name(source: Path, wanted: Path) -> Path:
    """Move a file or a folder, and return its new name. Of two programs that want one name, only one can make it."""
    while True:
        name = free_name(wanted)
        if source.is_dir() and not source.is_symlink():
            return source.rename(name)  # which takes the place of no file, and of no folder that holds any
        with suppress(FileExistsError):
            name.touch(exist_ok=False)
            return source.replace(name)


def keep_aside(path: Path, notify: Callable[[str], None]) -> None:
    """Give another name to something that is in the way."""
    with reporting(path):
        kept = move_to_free_name(path, path.with_stem(f"{path.stem}-old"))
    notify(tr("{path} was in the way, so it is kept as {kept}.", path=path, kept=kept.name))


def is_read_only(path: Path) -> bool:
    """The system lets an administrator write anything, and anyone replace a file in a folder of their own."""
    return not (path.stat().st_mode & stat.S_IWUSR and os.access(path, os.W_OK))


def move_over(draft: Path, target: Path) -> None:
    """Put a draft in a file's place, with that file's permissions."""
    if target.exists():
        old = target.stat()
        with suppress(OSError, AttributeError):  # few may give a file away, and Windows has no such owners
            os.chown(draft, -1, old.st_gid)
            os.chown(draft, old.st_uid, -1)
        with suppress(OSError):  # a memory stick has no permissions
            shutil.copymode(target, draft)
    draft.replace(target)


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Wait until no other Patricia is changing this file or folder. The lock is kept out of the user's own folders."""
    from filelock import FileLock

    home = own_temporary_folder("locks") or user_data() / "locks"
    name = hashlib.sha256(os.fsencode(os.path.realpath(path).casefold())).hexdigest()[:32]
    home.mkdir(0o700, parents=True, exist_ok=True)
    with FileLock(home / name, is_singleton=True):
        yield


def _check_replaceable(path: Path, may_be_input: bool) -> None:
    if not path.exists():
        return
    if not path.is_file():
        raise OutputError("{path}: not an ordinary file. Give the name of a file to write.", path=path)
    if is_an_input(path) and not may_be_input:
        raise OutputError("{path}: this command reads it, so it is kept. Choose another name.", path=path)
    if is_read_only(path):
        raise OutputError("{path}: it is read-only, so it is kept. Choose another name.", path=path)
    if _is_a_take(path):
        raise OutputError(
            "{path}: it is a take, which cannot be made again. Choose another name, or delete it first.", path=path
        )


def _is_a_take(path: Path) -> bool:
    """Formats keep their tags at one end or the other."""
    with path.open("rb") as file:
        head = file.read(_TAG_BYTES)
        file.seek(max(0, path.stat().st_size - _TAG_BYTES))
        return TAKE_MARK.encode() in head + file.read()


@contextmanager
def _drafting(path: Path, folder: Path) -> Iterator[Path]:
    """Yield a draft's path. It is on the same disk as `folder`, so that moving it there is one step."""
    with reporting(path):
        if not folder.is_dir():
            raise OutputError(
                "{path}: the folder {parent} does not exist. Create it first.", path=path, parent=path.parent
            )
        with scratch_folder(folder, is_hidden=True) as scratch:
            draft = scratch / (path.name or "draft")
            draft.touch()  # a name that the disk refuses is found now
            yield draft


@contextmanager
def reporting(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise OutputError(
            "{path}: cannot write it ({reason}). Choose another place.", path=path, reason=reason_of(error)
        ) from None


def _flush(draft: Path) -> None:
    """What cannot be made again must be on the disk before its older copy goes."""
    with draft.open("rb+") as file:
        os.fsync(file.fileno())
