"""The name of a song's corrections file."""

from pathlib import Path

from patricia.io.files import is_file

_ENDINGS = (".corrections.yaml", ".corrections.yml", ".corrections.yaml.txt")
"""The first is the one to use. Notepad makes the last."""


def corrections_path(song: Path) -> Path:
    """Return the file that is beside a song, or else the name that it should have."""
    paths = [song.parent / (name + ending) for name in (song.stem, song.name) for ending in _ENDINGS]
    return next(filter(is_file, paths), paths[0])


def is_corrections(name: str) -> bool:
    return name.lower().endswith(_ENDINGS)
