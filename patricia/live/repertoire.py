"""The lyrics that the instrument can change between, and noticing when one is edited."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from patricia.errors import InputError, PatriciaError, at_line, excerpt, reason_of
from patricia.following.ensemble import Ensemble, FollowOptions
from patricia.io.files import is_file, read_text
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.read import LYRIC_SUFFIXES, read_lyric_file
from patricia.score.casting.choices import Wanted
from patricia.score.formats.table import MUSESCORE, SONG_SUFFIXES, has_song_suffix
from patricia.score.reading import bundled_songs, read_song
from patricia.score.song import Song, lyric_of
from patricia.translation import tr

SET_LIST = "setlist.txt"
FIRST_SONG = "o-cravo"


_Version = tuple[tuple[int, int], ...]


@dataclass
class Sheet:
    """A file that holds words: a lyric file, or a song."""

    path: Path
    accent: str | None = None
    words: Path | None = None
    """A lyric file to be sung in place of the song's own words."""
    part: Wanted = None
    language: str | None = None
    from_bar: int | None = None
    song: Song | None = None
    """As last read, where the file has a melody."""
    _read_at: _Version | None = None
    _seen_at: _Version | None = None

    def read(self, words: Lyric | None = None) -> Lyric:
        """`words` are put on a song in place of any others."""
        self._read_at = self._seen_at = self._version()
        if not self.words and not has_song_suffix(self.path.name):
            return read_lyric_file(self.path, self.accent, self.language)
        if self.words and not words:
            words = read_lyric_file(self.words, self.accent, self.language)
        self.song = read_song(
            self.path, words, self.accent, part=self.part, language=self.language, from_bar=self.from_bar
        )
        return lyric_of(self.song)

    def was_edited(self) -> bool:
        """Whether the file has changed, and then stood for one look, so that a half-saved one is not read."""
        before, self._seen_at = self._seen_at, self._version()
        return self._seen_at is not None and self._seen_at == before != self._read_at

    def _version(self) -> _Version | None:
        try:
            statuses = [path.stat() for path in (self.path, self.words) if path]
        except OSError:
            return None
        return tuple((status.st_mtime_ns, status.st_size) for status in statuses)


@dataclass
class Repertoire:
    """The sheet that is being sung and those that can take its place. A bad one is reported, and changes nothing."""

    notify: Callable[[str], None]
    sheet: Sheet | None = None
    programs: Callable[[], dict[int, Path]] = dict
    following: FollowOptions | None = None
    program: int | None = None
    """The Program Change that chose the sheet, if one did."""

    @property
    def lyric_file(self) -> Path | None:
        """The file whose words can be edited as they are written. A song's can only if `fitted` will fit them again."""
        if self.sheet and self.sheet.song:
            return self.sheet.words if self.following else None
        return self.sheet.path if self.sheet else None

    def edited(self) -> Lyric | None:
        return self._read(self.sheet, tr("Read again")) if self.sheet and self.sheet.was_edited() else None

    def chosen(self, number: int) -> Lyric | None:
        try:
            programs = self.programs()
        except PatriciaError as error:
            self.notify(str(error))
            return None
        if number in programs:
            accent, language = (self.sheet.accent, self.sheet.language) if self.sheet else (None, None)
            sheet = Sheet(programs[number], accent, language=language)
            if lyric := self._read(sheet, tr("Program Change {number} changed the lyrics. Now singing", number=number)):
                self.program = number
            return lyric
        choices = (
            tr("There are {choices}", choices=", ".join(map(str, programs)))
            if programs
            else tr("Give a folder with `live --songs`")
        )
        self.notify(
            tr("Program Change {number} has no lyrics, so these go on. {choices}.", number=number, choices=choices)
        )
        return None

    def fitted(self, words: Lyric) -> Lyric:
        """Words that were typed in, on the melody that is being followed, if there is one."""
        return self.sheet.read(words) if self.following and self.sheet and self.sheet.song else words

    def ensemble(self) -> Ensemble | None:
        """What follows the player through the present sheet, if that is wanted."""
        if not (self.following and self.sheet):
            return None
        if not self.sheet.song:
            self.notify(
                tr("{path} has no melody to follow, so each key takes the next syllable.", path=self.sheet.path)
            )
            return None
        return Ensemble(self.sheet.song, self.following, self.notify)

    def _read(self, sheet: Sheet, saying: str) -> Lyric | None:
        try:
            lyric = sheet.read()
        except PatriciaError as error:
            self.notify(tr("{error} The lyrics stay as they were.", error=error))
            return None
        self.sheet = sheet
        for notice in (f"{saying}: {lyric.title or sheet.path}", *lyric.warnings):
            self.notify(notice)
        return lyric


def programs_in(folder: Path | None) -> dict[int, Path]:
    """The file for each Program Change number. With no folder, the bundled songs."""
    if folder is None:
        bundled = bundled_songs()
        return dict(enumerate([bundled.pop(FIRST_SONG), *bundled.values()]))
    try:
        files = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    except OSError as error:
        raise InputError(
            tr("{folder}: cannot read this folder ({reason}). Check its name.", folder=folder, reason=reason_of(error))
        ) from None
    if set_list := next((path for path in files if path.name.lower() == SET_LIST), None):
        programs = _listed(set_list)
    else:
        numbered = ((re.fullmatch(r"lyrics0*(\d{1,3})\.txt", path.name.lower()), path) for path in files)
        programs = dict(sorted((int(match[1]), path) for match, path in numbered if match))
        songs = [path for path in files if path.suffix.lower() in (*LYRIC_SUFFIXES, *SONG_SUFFIXES)]
        # Kinds that are often kept beside an export come last, so that they do not move the other songs' numbers.
        songs.sort(
            key=lambda path: (path.suffix.lower() in LYRIC_SUFFIXES[1:], path.suffix.lower() in MUSESCORE.suffixes)
        )
        programs = programs or dict(enumerate(songs))
    if not programs:
        raise InputError(
            tr(
                "{folder}: there are no lyrics here. Add lyrics0.txt, lyrics1.txt…, or a {set_list}.",
                folder=folder,
                set_list=SET_LIST,
            )
        )
    return programs


def _listed(set_list: Path) -> dict[int, Path]:
    paths = []
    for number, line in enumerate(read_text(set_list).split("\n"), 1):
        if (name := line.strip()) and not name.startswith("#"):
            path = set_list.parent / name
            paths.append(path if is_file(path) else bundled_songs().get(name, path))
            if not is_file(paths[-1]):
                raise InputError(
                    tr(
                        "{place}: there is no file {name}. Check its name.",
                        place=at_line(set_list, number),
                        name=excerpt(name, 100),
                    )
                )
    return dict(enumerate(paths))
