"""Several songs at once: finding them, a folder for each, and the page that lists them."""

import html
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from patricia.errors import InputError
from patricia.io.files import make_folder, replacing, safe_name, unaccented
from patricia.rehearsal.page.template import filled
from patricia.rehearsal.writing import PAGE_NAME
from patricia.score.readers.read import has_song_suffix
from patricia.translation import tr


@dataclass(frozen=True)
class Listed:
    """A song that has its page."""

    folder: str
    title: str
    sections: Sequence[str]
    seconds: float


def is_a_folder(name: str) -> bool:
    try:
        return bool(name) and Path(name).is_dir()
    except OSError:  # a name that is too long
        return False


def songs_among(names: Sequence[str]) -> dict[str, str]:
    """The songs that the names and the folders hold, each by the name of the folder that it is to get."""
    songs: dict[str, str] = {}
    for song in dict.fromkeys(song for name in names for song in _songs_in(name)):
        base = safe_name(Path(song).stem) or "musica"
        names_to_try = (
            base if n == 0 else f"{base}-{safe_name(Path(song).suffix)}" + f"-{n}" * (n > 1) for n in count()
        )
        songs[next(name for name in names_to_try if name not in songs)] = song
    return songs


def write_list(songs: Sequence[Listed], folder: Path) -> Path:
    make_folder(folder)
    with replacing(folder / PAGE_NAME) as draft:
        draft.write_text("".join(filled("list.html", songs=map(_entry, songs))), "utf-8")
    return folder / PAGE_NAME


def _songs_in(name: str) -> Iterator[str]:
    if not is_a_folder(name):
        yield name
        return
    inside = (path.relative_to(name) for path in Path(name).rglob("*") if has_song_suffix(path.name))
    # Hidden files are the system's, or MuseScore's backups.
    found = [path for path in inside if not any(part.startswith(".") for part in path.parts)]
    if not found:
        raise InputError(
            tr("{name}: this folder has no songs. They end in .musicxml, .mxl, .mscz, .mid or .yaml.", name=name)
        )
    yield from (str(name / path) for path in sorted(found, key=_in_counting_order) if not (name / path).is_dir())


def _in_counting_order(path: Path) -> list[str]:
    """Hymn 2 comes before hymn 10."""
    return [re.sub("[0-9]+", lambda number: number[0].zfill(9), unaccented(part)) for part in path.parts]


def _entry(song: Listed) -> str:
    minutes, seconds = divmod(round(song.seconds), 60)
    about = html.escape(f"{song.folder} · {', '.join(song.sections)} · {minutes}:{seconds:02}")
    return f'<li><a href="{song.folder}/{PAGE_NAME}">{html.escape(song.title)}<small>{about}</small></a></li>\n'
