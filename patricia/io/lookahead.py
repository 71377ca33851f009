"""Running an iterator ahead of its reader, on another core."""

import os
import pickle
import signal
import sys
import tempfile
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import IO, NoReturn, TypeVar

Item = TypeVar("Item")

_SIZE_BYTES = 4


@contextmanager
def from_a_fork(items: Iterable[Item]) -> Iterator[Iterator[Item]]:
    """The items, as a copy of this process makes them. Here `items` is left where it was.

    They may end early, or never start: a fork is safe only on Linux and with one thread, and an error just ends it.
    So the caller must be able to make the rest itself, which is also how it meets that error.
    """
    if sys.platform != "linux" or threading.active_count() > 1 or len(os.sched_getaffinity(0)) == 1:
        yield iter(())
        return
    reading, writing = os.pipe()
    # The items wait in a file, since a pipe would fill at once. The pipe says when each is whole.
    with tempfile.TemporaryFile() as spool, os.fdopen(reading, "rb") as sizes:
        try:
            fork = os.fork()
        except OSError:
            fork = None
        if fork == 0:
            _make(items, spool, writing, reading)
        os.close(writing)
        try:
            yield _read(spool, sizes)
        finally:
            if fork:
                os.kill(fork, signal.SIGKILL)
                os.waitpid(fork, 0)


def _make(items: Iterable[object], spool: IO[bytes], writing: int, reading: int) -> NoReturn:
    try:
        os.close(reading)  # so that writing fails once the reader has died
        for item in items:
            size = spool.write(pickle.dumps(item, pickle.HIGHEST_PROTOCOL))
            spool.flush()
            os.write(writing, size.to_bytes(_SIZE_BYTES))
    finally:
        os._exit(0)  # tidying up is the reader's job


def _read(spool: IO[bytes], sizes: IO[bytes]) -> Iterator[Item]:
    offset = 0
    while size := int.from_bytes(sizes.read(_SIZE_BYTES)):
        yield pickle.loads(os.pread(spool.fileno(), size, offset))
        offset += size
