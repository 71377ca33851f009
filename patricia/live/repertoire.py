"""The lyrics that the instrument can change between, and noticing when one is edited."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from patricia.errors import InputError, PatriciaError, at_line, excerpt, reason_of
from patricia.following.ensemble import Ensemble, FollowOptions
from patricia.io.files import StrPath, is_file, read_text
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.read import LYRIC_SUFFIXES, names_a_file, numbered_lines, parse_lyric, read_lyric_file
from patricia.lyrics.writing import text_of
from patricia.score.casting.choices import Wanted
from patricia.score.corrections.names import corrections_path, is_corrections
from patricia.score.formats.table import MUSESCORE, SONG_SUFFIXES, ReadOptions, has_song_suffix
from patricia.score.part import Part
from patricia.score.reading import bundled_songs, read_song
from patricia.score.song import Song, lyric_of
from patricia.translation import tr

SET_LIST = "setlist.txt"
FIRST_SONG = "o-cravo"

SetList = Callable[[], dict[int, Path]]
"""Looks up the file of each Program Change number."""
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
        """Read the file's lyric. If it is a song, `words` are put on it in place of any others."""
        self._read_at = self._seen_at = self._version()
        if not self.words and not has_song_suffix(self.path.name):
            return read_lyric_file(self.path, self.accent, self.language)
        if self.words and not words:
            words = read_lyric_file(self.words, self.accent, self.language)
        options = ReadOptions(words, self.accent, part=self.part, language=self.language, from_bar=self.from_bar)
        self.song = read_song(self.path, options)
        return lyric_of(self.song)

    def was_edited(self) -> bool:
        """Whether the file has changed, and then stood for one look, so that a half-saved one is not read."""
        before, self._seen_at = self._seen_at, self._version()
        return self._seen_at is not None and self._seen_at == before != self._read_at

    def _version(self) -> _Version | None:
        try:
            corrections = corrections_path(self.path)
            statuses = [path.stat() for path in (self.path, self.words, is_file(corrections) and corrections) if path]
        except OSError:
            return None
        return tuple((status.st_mtime_ns, status.st_size) for status in statuses)


class LoadedWords(NamedTuple):
    """A lyric, and where it came from."""

    lyric: Lyric
    given: StrPath | None = None
    """The text or the file's name, as it was given."""
    sheet: Sheet | None = None
    program: int | None = None
    """Its number in the set list, if it was chosen from there."""


@dataclass
class Repertoire:
    """Reads words, and knows where the latest are from: `given`, `sheet` and `program` are as in `LoadedWords`."""

    notify: Callable[[str], None]
    accent: str | None = None
    language: str | None = None
    set_list: SetList = dict
    following: FollowOptions | None = None
    given: StrPath | None = None
    sheet: Sheet | None = None
    program: int | None = None

    def parsed(self, text: str) -> Lyric:
        """Read a text as words, even if it looks like a file's name."""
        return parse_lyric(text, accent=self.accent, language=self.language)

    def read(self, given: StrPath | Sheet) -> LoadedWords:
        """Read a text or a file. The present words stay until `select` is called."""
        if isinstance(given, Sheet):
            return LoadedWords(given.read(), None, given)
        if not names_a_file(given):
            return LoadedWords(self.parsed(str(given)), given)
        sheet = Sheet(Path(given), self.accent, language=self.language)
        return LoadedWords(sheet.read(), given, sheet)

    def select(self, words: LoadedWords) -> None:
        self.given, self.sheet, self.program = words.given, words.sheet, words.program

    def read_if_edited(self) -> LoadedWords | None:
        """Read the present file again, if it has changed and can still be read."""
        return self._read_or_report(self.sheet, tr("Read again")) if self.sheet and self.sheet.was_edited() else None

    def read_program(self, number: int) -> LoadedWords | None:
        """Read the words that a Program Change asks for, or else tell the player why there are none."""
        try:
            programs = self.set_list()
        except PatriciaError as error:
            self.notify(str(error))
            return None
        if number in programs:
            saying = tr("Program Change {number} changed the lyrics. Now singing", number=number)
            words = self._read_or_report(programs[number], saying)
            return words._replace(program=number) if words else None
        choices = (
            tr("There are {choices}", choices=", ".join(map(str, programs)))
            if programs
            else tr("Give a folder with `live --songs`")
        )
        self.notify(
            tr("Program Change {number} has no lyrics, so these go on. {choices}.", number=number, choices=choices)
        )
        return None

    def editable_text(self, lyric: Lyric) -> str:
        """The text of the present lyric: as it was typed or as its file has it, or else written out afresh."""
        with suppress(PatriciaError):
            if isinstance(self.given, str) and self.parsed(self.given).syllables == lyric.syllables:
                return self.given
        file = self._lyric_file
        with suppress(PatriciaError):
            if file:
                written = "\n".join(line for _, line in numbered_lines(read_text(file), str(file)))
                meant = read_lyric_file(file, self.accent, self.language)
                if self.parsed(written).syllables == meant.syllables:
                    return written
        return text_of(lyric, self.parsed)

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

    @property
    def melody(self) -> Part | None:
        """The part whose words are being sung, if they are a song's."""
        parts = self.sheet.song.parts if self.sheet and self.sheet.song else ()
        return next((part for part in parts if part.is_sung), None)

    @property
    def _lyric_file(self) -> Path | None:
        """The file whose words can be edited as they are written. A song's can only if `fitted` will fit them again."""
        if self.sheet and self.sheet.song:
            return self.sheet.words if self.following else None
        return self.sheet.path if self.sheet else None

    def _read_or_report(self, file: Path | Sheet, saying: str) -> LoadedWords | None:
        try:
            words = self.read(file)
        except PatriciaError as error:
            self.notify(tr("{error} The lyrics stay as they were.", error=error))
            return None
        path = file.path if isinstance(file, Sheet) else file
        for notice in (f"{saying}: {words.lyric.title or path}", *words.lyric.warnings):
            self.notify(notice)
        return words


def programs_in(folder: Path | None) -> dict[int, Path]:
    """The file for each Program Change number. With no folder, the bundled songs."""
    if folder is None:
        bundled = bundled_songs()
        return dict(enumerate([bundled.pop(FIRST_SONG), *bundled.values()]))
    try:
        files = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    except OSError as error:
        raise InputError(
            "{folder}: cannot read this folder ({reason}). Check its name.", folder=folder, reason=reason_of(error)
        ) from None
    set_list = next((path for path in files if path.name.lower() == SET_LIST), None)
    if set_list:
        programs = _listed(set_list)
    else:
        numbered = ((re.fullmatch(r"lyrics0*(\d{1,3})\.txt", path.name.lower()), path) for path in files)
        programs = dict(sorted((int(match[1]), path) for match, path in numbered if match))
        songs = [path for path in files if path.suffix.lower() in (*LYRIC_SUFFIXES, *SONG_SUFFIXES)]
        songs = [path for path in songs if not is_corrections(path.name)]
        # Kinds that are often kept beside an export come last, so that they do not move the other songs' numbers.
        songs.sort(
            key=lambda path: (path.suffix.lower() in LYRIC_SUFFIXES[1:], path.suffix.lower() in MUSESCORE.suffixes)
        )
        programs = programs or dict(enumerate(songs))
    if not programs:
        raise InputError(
            "{folder}: there are no lyrics here. Add lyrics0.txt, lyrics1.txt…, or a {set_list}.",
            folder=folder,
            set_list=SET_LIST,
        )
    return programs


def _listed(set_list: Path) -> dict[int, Path]:
    paths = []
    for number, line in enumerate(read_text(set_list).split("\n"), 1):
        name = line.strip()
        if name and not name.startswith("#"):
            path = set_list.parent / name
            paths.append(path if is_file(path) else bundled_songs().get(name, path))
            if not is_file(paths[-1]):
                raise InputError(
                    "{place}: there is no file {name}. Check its name.",
                    place=at_line(set_list, number),
                    name=excerpt(name, 100),
                )
    return dict(enumerate(paths))
