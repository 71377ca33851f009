"""Our binary formats: plain arrays and a version in an .npz archive, with nothing pickled."""

import zipfile
import zlib
from collections.abc import Callable, Mapping
from io import BytesIO
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from patricia.errors import InputError
from patricia.io.archives import open_archive
from patricia.io.files import read_bytes
from patricia.translation import tr

MOST_UNPACKED_BYTES = 100_000_000

Arrays = Mapping[str, NDArray[Any]]
_Made = TypeVar("_Made")
_DAMAGE = (OSError, ValueError, TypeError, LookupError, EOFError, MemoryError, RuntimeError, OverflowError)


def write_arrays(draft: Path, version: int, arrays: Mapping[str, ArrayLike]) -> None:
    named: dict[str, Any] = {"format": version, **arrays}
    with draft.open("wb") as file:
        np.savez_compressed(file, **named)


def read_arrays(path: Path, kind: str, newest: int, unpack: Callable[[Arrays], _Made], fix: str) -> _Made:
    """Open an archive, check its version, and return what `unpack` makes of its arrays.

    `unpack` raises ValueError for arrays that make no sense, and `fix` tells the user what to do then.
    """
    data = read_bytes(path, MOST_UNPACKED_BYTES)
    try:
        with open_archive(data) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED_BYTES:
                raise ValueError(
                    tr("it unpacks to more than the limit of {most} MB", most=MOST_UNPACKED_BYTES // 10**6)
                )
        with np.load(BytesIO(data), allow_pickle=False) as arrays:
            if (version := int(arrays["format"])) > newest:
                raise InputError(
                    "{path}: {kind} format {version} is newer than this Patricia reads ({newest}). Upgrade Patricia.",
                    path=path,
                    kind=kind,
                    version=version,
                    newest=newest,
                )
            return unpack(arrays)
    except (*_DAMAGE, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(
            "{path}: the {kind} is damaged, or is another kind of file ({error}). {fix}",
            path=path,
            kind=kind,
            error=f"{error!s:.200}",
            fix=fix,
        ) from None
