"""What a rehearsal folder holds: one song, or a folder for each of several and a page that lists them."""

import hashlib
import html
import os
import re
import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from itertools import count
from pathlib import Path
from urllib.parse import quote

from patricia.errors import InputError, excerpt
from patricia.io.files import digest_of, is_file, safe_name, unaccented
from patricia.io.writing.folders import filling, manifest_of, own_files
from patricia.rehearsal.page.template import filled
from patricia.score.formats.table import has_song_suffix
from patricia.score.reading import bundled_songs
from patricia.score.song import Song
from patricia.translation import tr

PAGE_NAME = "index.html"

_KIND = "rehearsal"


@dataclass(frozen=True)
class SongFingerprint:
    """What tells a song from another of the same name. It has digests, since the folder may be published."""

    name: str
    place: str
    contents: str

    @classmethod
    def of(cls, song: str, lyrics: Path | None = None) -> "SongFingerprint":
        path = Path(song) if is_file(Path(song)) else bundled_songs().get(song.lower(), Path(song))
        paths = [path, lyrics] if lyrics else [path]
        place = hashlib.sha256(b"\0".join(os.fsencode(os.path.realpath(each)) for each in paths)).hexdigest()
        readable = [each for each in paths if is_file(each) and os.access(each, os.R_OK)]
        return cls(Path(song).name, place, "".join(map(digest_of, readable)))

    def is_same_song(self, other: "SongFingerprint") -> bool:
        """Its file may have been edited, or moved."""
        return self.place == other.place or (self.name, self.contents) == (other.name, other.contents)


@dataclass(frozen=True)
class Listed:
    """A song that has its page."""

    title: str
    sections: str
    seconds: float
    source: SongFingerprint


def is_a_folder(name: str) -> bool:
    """Path.is_dir would raise on a very long name, and take an empty one for the current folder."""
    return os.path.isdir(name)  # noqa: PTH112


def songs_among(names: Sequence[str]) -> list[str]:
    """The songs that the names and the folders hold."""
    return list(dict.fromkeys(song for name in names for song in _songs_in(name)))


def has_a_list(folder: Path) -> bool:
    return "songs" in manifest_of(folder, _KIND).about


@contextmanager
def filling_for(song: Song, source: SongFingerprint, folder: Path, notify: Callable[[str], None]) -> Iterator[Path]:
    """Yield a folder for the drafts of one song's page and tracks."""
    sections = ", ".join(part.name for part in song.parts if part.is_sung)
    earlier = _song_in(folder)
    with filling(folder, _KIND, asdict(Listed(song.title, sections, song.duration, source)), notify) as drafts:
        yield drafts
    if earlier and not earlier.source.is_same_song(source):
        notify(
            tr(
                "{folder} held the page and tracks of {title}, which these replace. To have both, give both songs.",
                folder=folder,
                title=excerpt(earlier.title),
            )
        )


def folder_for(source: SongFingerprint, collection: Path) -> Path:
    """The one that the song has there already, or else a new one that is named after its file."""
    for name, listed in _songs_listed(collection).items():
        if listed.source.is_same_song(source):
            return collection / name
    file = Path(source.name)
    base = safe_name(file.stem) or "musica"
    with_suffix = "-".join(filter(None, (base, safe_name(file.suffix))))
    names = (base if n == 0 else with_suffix + f"-{n}" * (n > 1) for n in count())
    folders = (collection / name for name in names)
    return next(each for each in folders if not (is_file(each) or manifest_of(each, _KIND).files))


def write_list(collection: Path, notify: Callable[[str], None]) -> None:
    """List the folder's songs, in the order in which they came. A song that had the folder to itself joins them."""
    songs = _songs_listed(collection)
    alone = _song_in(collection)
    if alone and not any(alone.source.is_same_song(each.source) for each in songs.values()):
        moved = folder_for(alone.source, collection)
        with filling(moved, _KIND, asdict(alone), notify) as drafts:
            for name in own_files(collection, _KIND):
                shutil.copy(collection / name, drafts)
        notify(tr("{title} is now in {folder}, and on the list.", title=excerpt(alone.title), folder=moved))
        songs = {moved.name: alone} | songs
    with filling(collection, _KIND, {"songs": list(songs)}, notify) as drafts:
        entries = (_entry(name, listed) for name, listed in songs.items())
        (drafts / PAGE_NAME).write_text("".join(filled("list.html", songs=entries)), "utf-8")


def _song_in(folder: Path) -> Listed | None:
    match manifest_of(folder, _KIND).about:
        case {
            "title": str(title),
            "sections": str(sections),
            "seconds": float(seconds) | int(seconds),
            "source": {"name": str(name), "place": str(place), "contents": str(contents)},
        } if 0 <= seconds < 1e6:
            return Listed(title, sections, seconds, SongFingerprint(name, place, contents))
    return None


def _songs_listed(collection: Path) -> dict[str, Listed]:
    """By their folders' names: first those that the list has, in its order. One whose page was deleted is left out."""
    order = manifest_of(collection, _KIND).about.get("songs")
    order = order if isinstance(order, list) else []
    present = sorted(page.parent.name for page in collection.glob(f"*/{PAGE_NAME}"))
    present.sort(key=lambda name: order.index(name) if name in order else len(order))
    songs = {name: _song_in(collection / name) for name in present}
    return {name: listed for name, listed in songs.items() if listed}


def _songs_in(name: str) -> Iterator[str]:
    if not is_a_folder(name):
        yield name
        return
    inside = (path.relative_to(name) for path in Path(name).rglob("*") if has_song_suffix(path.name))
    # Hidden files are the system's, or MuseScore's backups.
    found = [path for path in inside if not any(part.startswith(".") for part in path.parts)]
    if not found:
        raise InputError(
            "{name}: this folder has no songs. They end in .musicxml, .mxl, .mscz, .mid or .yaml.", name=name
        )
    yield from (str(name / path) for path in sorted(found, key=_in_counting_order) if not (name / path).is_dir())


def _in_counting_order(path: Path) -> list[str]:
    """Hymn 2 comes before hymn 10."""
    return [re.sub("[0-9]+", lambda number: number[0].zfill(9), unaccented(part)) for part in path.parts]


def _entry(folder: str, song: Listed) -> str:
    minutes, seconds = divmod(round(song.seconds), 60)
    about = html.escape(f"{folder} · {song.sections} · {minutes}:{seconds:02}")
    return f'<li><a href="{quote(folder)}/{PAGE_NAME}">{html.escape(song.title)}<small>{about}</small></a></li>\n'
