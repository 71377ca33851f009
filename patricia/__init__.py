"""Patricia sings Brazilian Portuguese. The names in `__all__` are the whole public interface."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from patricia.api import follow, load, render, sing, voices_like
    from patricia.errors import InputError, OutputError, PatriciaError, ServerError, SetupError
    from patricia.following.recorded import Decision, FollowResult
    from patricia.io.audio import Audio
    from patricia.score.part import Note, Part
    from patricia.score.song import Song
    from patricia.singer import Singer
    from patricia.web.page import Page

__all__ = [
    "Audio",
    "Decision",
    "FollowResult",
    "InputError",
    "Note",
    "OutputError",
    "Page",
    "Part",
    "PatriciaError",
    "ServerError",
    "SetupError",
    "Singer",
    "Song",
    "follow",
    "load",
    "render",
    "sing",
    "voices_like",
]

# Each loads on first use, so that the command line starts quickly.
_HOMES = {
    "api": ("follow", "load", "render", "sing", "voices_like"),
    "errors": ("InputError", "OutputError", "PatriciaError", "ServerError", "SetupError"),
    "following.recorded": ("Decision", "FollowResult"),
    "io.audio": ("Audio",),
    "score.part": ("Note", "Part"),
    "score.song": ("Song",),
    "singer": ("Singer",),
    "web.page": ("Page",),
}


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"patricia.{home}"), name)
    raise AttributeError(f"module 'patricia' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
