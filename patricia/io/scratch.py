"""Folders for work in progress, which do not outlast a Patricia that is killed.

Each holds a lock for as long as its process lives. Making one removes those beside it whose lock is free.
"""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_PREFIX, _ID_BYTES = "patricia-work-", 6
_LOCK, _WAS_LOCKED = ".lock", ".was-locked"


@contextmanager
def scratch_folder(parent: Path | None = None, *, is_hidden: bool = False) -> Iterator[Path]:
    """Yield an empty folder, which is removed afterwards. With no `parent`, it is among the temporary files."""
    from filelock import FileLock  # slow to import, and most commands write nothing

    # A private folder would hand its permissions down, on Windows, to the files that are moved out of it.
    mode = 0o777 if parent else 0o700
    parent = parent or Path(tempfile.gettempdir())
    _remove_abandoned(parent)
    folder = parent / ("." * is_hidden + _PREFIX + os.urandom(_ID_BYTES).hex())
    folder.mkdir(mode)
    try:
        with FileLock(folder / _LOCK, thread_local=False):
            (folder / _WAS_LOCKED).touch()
            (folder / "files").mkdir()
            yield folder / "files"
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def own_temporary_folder(purpose: str) -> Path | None:
    """A place among the system's temporary files that is the same for all of this user's Patricias.

    It may not exist yet. None if another user has taken its name.
    """
    user = os.getuid() if hasattr(os, "getuid") else ""
    folder = Path(tempfile.gettempdir(), f"patricia-{purpose}{user}")
    return None if os.path.lexists(folder) and _is_anothers(folder) else folder


def _remove_abandoned(parent: Path) -> None:
    from filelock import FileLock

    for folder in parent.glob("*" + _PREFIX + "[0-9a-f]" * 2 * _ID_BYTES):
        with suppress(OSError):  # among them the lock's Timeout: that work is still going on
            if not (folder.is_symlink() or _is_anothers(folder)) and (folder / _WAS_LOCKED).exists():
                with FileLock(folder / _LOCK, timeout=0):
                    pass
                shutil.rmtree(folder)


def _is_anothers(path: Path) -> bool:
    return hasattr(os, "getuid") and path.lstat().st_uid != os.getuid()
