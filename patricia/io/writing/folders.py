"""Writing a folder of results, by the third rule.

A hidden manifest in the folder lists the files that were written there, each with a digest of its contents. So a file
that someone has edited since, or put in its place, is no longer taken for ours. Each kind of result, such as
"rehearsal", has a manifest of its own, so that one kind never clears away another.
"""

import json
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any

from patricia.errors import OutputError
from patricia.io.files import digest_of, is_an_input
from patricia.io.scratch import scratch_folder
from patricia.io.writing.files import is_read_only, keep_aside, locked, make_folder, move_over, reporting

FORMAT = 1


@dataclass(frozen=True)
class Manifest:
    """What was written in a folder."""

    files: frozenset[tuple[str, str]] = frozenset()
    """Each one's path inside the folder, and its digest."""
    about: Mapping[str, Any] = field(default_factory=dict)
    """Whatever the command that wrote them wants to know next time. It may have been edited into any shape."""


def manifest_of(folder: Path, kind: str) -> Manifest:
    """An empty one, if it is missing or damaged: nothing there is then known to be ours."""
    with suppress(OSError, ValueError, TypeError, RecursionError):
        match json.loads((folder / _manifest_name(kind)).read_bytes()):
            case {"format": int(version)} if version > FORMAT:
                raise OutputError(
                    "{folder}: a later Patricia wrote this folder. Upgrade, or choose another.", folder=folder
                )
            case {"files": list(files), "about": dict(about)}:
                return Manifest(frozenset((str(name), str(digest)) for name, digest in files), about)
    return Manifest()


def own_files(folder: Path, kind: str) -> list[str]:
    """The files that are just as they were written, and may be replaced, by their paths inside the folder."""
    files, inside = manifest_of(folder, kind).files, Path(os.path.realpath(folder))

    def is_own(name: str) -> bool:
        with suppress(OSError, ValueError):
            path = inside / name
            # The manifest is only a file, so a name in it may lead anywhere.
            is_there = path.is_relative_to(inside) and Path(os.path.realpath(path)) == path and path.is_file()
            return is_there and (name, digest_of(path)) in files and not (is_read_only(path) or is_an_input(path))
        return False

    return sorted(filter(is_own, {name for name, _ in files}))


@contextmanager
def filling(folder: Path, kind: str, about: Mapping[str, Any], notify: Callable[[str], None]) -> Iterator[Path]:
    """Yield an empty folder to write in. If the block succeeds, its files take the place of our earlier ones."""
    manifest_of(folder, kind)  # which refuses a later format before any long work
    is_new = not os.path.lexists(folder)
    make_folder(folder)
    try:
        with reporting(folder), scratch_folder(folder, is_hidden=True) as drafts:
            yield drafts
            with locked(folder):
                _move_in(drafts, folder, kind, about, notify)
    except BaseException:
        if is_new:
            with suppress(OSError):
                folder.rmdir()
        raise


def _move_in(drafts: Path, folder: Path, kind: str, about: Mapping[str, Any], notify: Callable[[str], None]) -> None:
    def record(manifest: Manifest) -> None:
        contents = {"format": FORMAT, "about": manifest.about, "files": sorted(manifest.files)}
        (drafts / _manifest_name(kind)).write_text(json.dumps(contents), "utf-8")
        move_over(drafts / _manifest_name(kind), folder / _manifest_name(kind))

    new = {path.relative_to(drafts).as_posix(): digest_of(path) for path in drafts.rglob("*") if path.is_file()}
    own, before = own_files(folder, kind), manifest_of(folder, kind)
    # Until the last file is in, both sets are listed, so that a crash leaves none of them a stranger.
    record(Manifest(before.files | set(new.items()), before.about))
    for name in sorted(new):
        _make_way(folder, name, name in own, notify)
        move_over(drafts / name, folder / name)
    for name in set(own) - set(new):
        (folder / name).unlink()
    record(Manifest(frozenset(new.items()), about))


def _make_way(folder: Path, name: str, is_own: bool, notify: Callable[[str], None]) -> None:
    for parent in (folder / each for each in reversed(PurePosixPath(name).parents[:-1])):
        if parent.is_symlink() or parent.is_file():
            keep_aside(parent, notify)
        parent.mkdir(exist_ok=True)
    if os.path.lexists(folder / name) and not is_own:
        keep_aside(folder / name, notify)


def _manifest_name(kind: str) -> str:
    return f".patricia-{kind}.json"
