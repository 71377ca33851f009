"""Waiting for a server to start. Windows Defender can hold scsynth up for a minute."""

import logging
import sys
from collections.abc import Iterator

from patricia.io import clock
from patricia.translation import tr

_USUAL_SECONDS, _MOST_SECONDS = 5, 90

# A display keeps its notices until the server is there to be played. The log reaches the terminal at once.
_log = logging.getLogger("patricia")


def tries_while_starting(name: str) -> Iterator[None]:
    """Yield for each look at the server, until it has had long enough. If it is slow, the user is told."""
    began = clock.now()
    while clock.now() - began < _USUAL_SECONDS:
        yield
    waiting = tr("Waiting for {name} to start.", name=name)
    cause = tr("Windows Defender can take a minute to check it.")
    _log.warning(f"{waiting} {cause}" if sys.platform == "win32" else waiting)
    while clock.now() - began < _MOST_SECONDS:
        yield
