"""Repairing the database of port names that all of a user's JACK programs share.

A jackd deletes its files one by one as it stops. If a client opens them in that instant, only some are left. From then
on, every JACK program dies of a bus error as it starts, until the computer is restarted.
"""

import os
import sys
import time
from contextlib import suppress
from pathlib import Path

SHARED_MEMORY = Path("/dev/shm")
_REGIONS = ("__db.001", "__db.002", "__db.003")
"""Berkeley DB's locks and cache, which it makes again if the first is missing. The names are in another file."""
_LOOKS, _SECONDS_BETWEEN_LOOKS = 50, 0.01


def database_folder() -> Path:
    return SHARED_MEMORY / f"jack_db-{os.getuid()}"


def repair_database() -> None:
    """If only some of the regions are there, remove those too."""
    if sys.platform != "linux":
        return
    first, *others = regions = [database_folder() / name for name in _REGIONS]
    # It also looks incomplete while another program is still making it.
    for _ in range(_LOOKS):
        if not _has_content(first) or all(map(_has_content, others)):
            return
        time.sleep(_SECONDS_BETWEEN_LOOKS)
    for region in reversed(regions):
        with suppress(OSError):
            region.unlink()


def _has_content(file: Path) -> bool:
    try:
        return file.stat().st_size > 0
    except OSError:
        return False
