"""Patricia sings Brazilian Portuguese. The names below are the whole public interface."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from patricia.api import follow, load, render, sing, voices_like
    from patricia.errors import PatriciaError
    from patricia.io.audio import Audio
    from patricia.live.singer import Singer
    from patricia.score.song import Song

__all__ = ["Audio", "PatriciaError", "Singer", "Song", "follow", "load", "render", "sing", "voices_like"]

# Each loads on first use, so that the command line starts quickly.
_HOMES = {"Audio": "io.audio", "PatriciaError": "errors", "Singer": "live.singer", "Song": "score.song"}


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module 'patricia' has no attribute {name!r}")
    return getattr(import_module(f"patricia.{_HOMES.get(name, 'api')}"), name)


def __dir__() -> list[str]:
    return __all__
