"""The lyrics that the instrument can change between, and noticing when one is edited."""

import re
from dataclasses import dataclass
from pathlib import Path

from patricia.errors import PatriciaError
from patricia.files import read_text
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.read import read_lyric_file
from patricia.score.read import SONG_SUFFIXES, bundled_songs, read_song
from patricia.score.underlay import lyric_of

SET_LIST = "setlist.txt"
FIRST_SONG = "o-cravo"


@dataclass
class Sheet:
    """A file that holds words: a lyric file, or a song."""

    path: Path
    accent: str | None = None
    _read_at: tuple[int, int] | None = None
    _seen_at: tuple[int, int] | None = None

    def read(self) -> Lyric:
        self._read_at = self._seen_at = self._version()
        if self.path.suffix.lower() in SONG_SUFFIXES:
            return lyric_of(read_song(self.path, accent=self.accent))
        return read_lyric_file(self.path, self.accent)

    def was_edited(self) -> bool:
        """True once a change has stood from one look to the next, so that a half-saved file is not read."""
        before, self._seen_at = self._seen_at, self._version()
        return self._seen_at is not None and self._seen_at == before != self._read_at

    def _version(self) -> tuple[int, int] | None:
        try:
            status = self.path.stat()
        except OSError:
            return None
        return status.st_mtime_ns, status.st_size


def programs_in(folder: Path | None) -> dict[int, Path]:
    """The file for each Program Change number. With no folder, the bundled songs."""
    if folder is None:
        songs = bundled_songs()
        return dict(enumerate([songs.pop(FIRST_SONG), *songs.values()]))
    try:
        files = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    except OSError as error:
        raise PatriciaError(f"{folder}: cannot read this folder ({error.strerror}). Check its name.") from None
    if set_list := next((path for path in files if path.name.lower() == SET_LIST), None):
        programs = _listed(set_list)
    else:
        numbered = ((re.fullmatch(r"lyrics0*(\d{1,3})\.txt", path.name.lower()), path) for path in files)
        programs = dict(sorted((int(match[1]), path) for match, path in numbered if match))
        programs = programs or dict(enumerate(p for p in files if p.suffix.lower() in (".txt", *SONG_SUFFIXES)))
    if not programs:
        raise PatriciaError(f"{folder}: there are no lyrics here. Add lyrics0.txt, lyrics1.txt…, or a {SET_LIST}.")
    return programs


def _listed(set_list: Path) -> dict[int, Path]:
    paths = []
    for number, line in enumerate(read_text(set_list).split("\n"), 1):
        if (name := line.strip()) and not name.startswith("#"):
            path = set_list.parent / name
            paths.append(path if path.is_file() else bundled_songs().get(name, path))
            if not paths[-1].is_file():
                raise PatriciaError(f"{set_list}, line {number}: there is no file {path}. Check its name.")
    return dict(enumerate(paths))
