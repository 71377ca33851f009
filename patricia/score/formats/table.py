"""The table of formats. A new format is a module here and a row in `FORMATS`."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Protocol, cast

from patricia.errors import InputError, OutputError
from patricia.lyrics.lyric import Lyric
from patricia.midi.smf import is_midi
from patricia.score.casting.choices import Wanted
from patricia.score.corrections.names import is_corrections
from patricia.score.model import Score
from patricia.score.order import BarOrder

OPENING_BYTES = 2000
MIDI_EXPORT_MARK, XML_EXPORT_MARK = b"\x7dExported by Patricia ", b"patricia-export"
"""What Patricia's record in an export is known by. 7D is the manufacturer's number for non-commercial use."""


@dataclass(frozen=True)
class ReadOptions:
    """How the user wants a song to be read."""

    lyric: Lyric | None = None
    """It takes the place of the song's own words."""
    accent: str | None = None
    verse: int | None = None
    part: Wanted = None
    """Those that alone are sung."""
    all_syllables: bool = True
    """A note that is held through other sections' syllables is divided, so that it sings them too."""
    language: str | None = None
    from_bar: int | None = None
    """Where the words of a fitted lyric start."""
    order: BarOrder | None = None
    """Exactly the bars to sing, in place of the score's repeats."""

    @property
    def has_stanzas(self) -> bool:
        """Whether the lyric says how often the tune is sung, in place of a score's own verses."""
        return bool(self.lyric and self.lyric.has_stanzas)


class Reader(Protocol):
    """What a format's module has."""

    def read(self, data: bytes, path: Path, options: ReadOptions) -> Score:
        """Read a file as it is written. Casting, underlay and performing come after, alike for every format."""

    def title_in(self, data: bytes, path: Path) -> str:
        """Find its title quickly, for a menu, without reading its music or starting another program."""


class Writer(Protocol):
    """What the module of a format that is written also has."""

    def write(self, score: Score, path: Path) -> bytes:
        """Return the contents for a file of this name, which `read` turns into the same song."""

    def is_unchanged(self, data: bytes, path: Path) -> bool:
        """Whether a file is still as `write` made it."""


@dataclass(frozen=True)
class Format:
    """One kind of song file."""

    module: str
    suffixes: tuple[str, ...]
    is_in: Callable[[bytes], object]
    """Whether a file's bytes show that it is of this kind, whatever its name."""
    has_verses: bool = False
    """Its reader chooses among verses of its own."""
    writes: tuple[str, ...] = ()
    """The suffixes of the files that its module writes."""

    @property
    def reader(self) -> Reader:
        return cast(Reader, import_module(f"{__package__}.{self.module}"))

    @property
    def writer(self) -> Writer:
        return cast(Writer, self.reader)


def _xml_or_archive(root: bytes, member: bytes) -> Callable[[bytes], object]:
    """Recognise XML by its root, and a zip archive by a member's name."""
    return lambda data: re.search(member, data) if data.startswith(b"PK") else root in data[:OPENING_BYTES]


def _is_midi_export(data: bytes) -> bool:
    return is_midi(data) and MIDI_EXPORT_MARK in data


def _is_midi_with_verses(data: bytes) -> bool:
    """Whether several tracks have lyric events, as they must to hold verses."""
    return is_midi(data) and sum(b"\xff\x05" in track for track in data.split(b"MTrk")) > 1


def _is_musicxml_export(data: bytes) -> bool:
    return data.endswith(XML_EXPORT_MARK) if data.startswith(b"PK") else b'-field name="%s"' % XML_EXPORT_MARK in data


MUSESCORE = Format("musescore", (".mscz", ".mscx"), _xml_or_archive(b"<museScore", rb"\.mscx(?!\.)"), has_verses=True)
FORMATS = (
    Format("export.midi", (), _is_midi_export, writes=(".mid", ".midi")),
    Format("midi.read", (), _is_midi_with_verses, has_verses=True),
    Format("midi.read", (".mid", ".midi", ".kar"), is_midi),
    MUSESCORE,
    Format("export.musicxml", (), _is_musicxml_export, has_verses=True, writes=(".musicxml", ".xml", ".mxl")),
    Format(
        "musicxml.read", (".musicxml", ".xml", ".mxl"), _xml_or_archive(b"<score-", rb"\.(music)?xml"), has_verses=True
    ),
    Format("yaml_song", (".yaml", ".yml"), re.compile(rb"(?:^|[\r\n{,]) *parts *:").search),
)
SONG_SUFFIXES = tuple(suffix for each in FORMATS for suffix in each.suffixes)

_OTHER_PROGRAMS: dict[str, tuple[tuple[str, ...], tuple[bytes, ...]]] = {
    "Encore": ((".enc",), (b"SCOW", b"SCO5", b"ZBOT")),
    "Sibelius": ((".sib",), (b"\x0fSIBELIUS",)),
    "Finale": ((".mus", ".musx"), (b"ENIGMA ",)),
    "Dorico": ((".dorico",), ()),
}
"""Each one's suffixes, and how its files start."""


def has_song_suffix(name: str) -> bool:
    """Whether a file is meant as a song, though it be one that only its own program opens."""
    suffixes = (*SONG_SUFFIXES, *(each for own, _ in _OTHER_PROGRAMS.values() for each in own))
    return name.lower().endswith(suffixes) and not is_corrections(name)


def format_of(data: bytes, path: Path) -> Format:
    """Tell a file's format by its contents, or else by its name."""
    _refuse_other_programs(data, path)
    by_name = (each for each in FORMATS if path.suffix.lower() in each.suffixes)
    found = next((each for each in FORMATS if each.is_in(data)), None) or next(by_name, None)
    if not found:
        raise InputError(
            "{path}: not a song file. Give MusicXML (.musicxml, .mxl), MuseScore (.mscz), MIDI (.mid) or YAML "
            "(.yaml). Words alone need a tune: name its file first, and give the words with --lyrics.",
            path=path,
        )
    return found


def writer_for(path: Path) -> Writer:
    """Tell from a file's name what is to be written."""
    found = next((each for each in FORMATS if path.suffix.lower() in each.writes), None)
    if not found:
        choices = ", ".join(suffix for each in FORMATS for suffix in each.writes)
        raise OutputError(
            "{path}: a song is not saved under such a name. End it in one of: {choices}.", path=path, choices=choices
        )
    return found.writer


def _refuse_other_programs(data: bytes, path: Path) -> None:
    for program, (suffixes, openings) in _OTHER_PROGRAMS.items():
        is_readable = is_midi(data) or b"<score-partwise" in data[:OPENING_BYTES]
        if data.startswith(openings) or (path.suffix.lower() in suffixes and not is_readable):
            raise InputError(
                "{path}: only {program} opens this kind of file. There, choose File > Export > MusicXML, and "
                "give that file.",
                path=path,
                program=program,
            )
