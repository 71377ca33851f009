"""What to call a file in a menu, found without reading its music or starting another program."""

import html
import math
import re
import stat
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from patricia.errors import PatriciaError, plain
from patricia.io import clock
from patricia.io.archives import open_archive
from patricia.io.files import decode, tidy
from patricia.io.yaml_files import Entry, read_document
from patricia.lyrics.read import numbered_lines, parse_lyric_file
from patricia.midi import smf, status
from patricia.score.readers.midi.words import karaoke_title
from patricia.score.readers.read import has_song_suffix
from patricia.score.readers.yaml_song import FORMAT
from patricia.translation import tr

_OPENING_BYTES, _OPENING_LINES = 100_000, 30
_MOST_BYTES = 5_000_000
_LONGEST_NAME = 60
_SCORE_TITLES = (
    "<work-title>([^<]*)",
    '<metaTag name="workTitle">([^<]*)',
    "<movement-title>([^<]*)",
    '<metaTag name="movementTitle">([^<]*)',
    "<credit-words[^<>]*>([^<]*)",
    r"<style>[Tt]itle</style>(?:\s*<(?!/?[Tt]ext>)[^<>]*>[^<]*)*?\s*<text>(?:<[^<>]*>)*([^<]*)",
)
"""Where MusicXML and MuseScore keep a title, in the order that the reader of scores prefers."""


class FileNames:
    """Names files by their contents, and reads each again only once it has changed."""

    def __init__(self, name_of: Callable[[Path], str]) -> None:
        self._name_of = name_of
        self._known: dict[Path, tuple[tuple[int, int], str]] = {}

    def of(self, paths: Iterable[Path], most_seconds: float = math.inf) -> dict[Path, str]:
        """Files that cannot be read are left out, and so are those for which the time has run out."""
        deadline, known = clock.now() + most_seconds, {}
        for path in paths:
            with suppress(OSError):
                facts = path.stat()
                version, before = (facts.st_mtime_ns, facts.st_size), self._known.get(path)
                if before and (before[0] == version or clock.now() > deadline):
                    known[path] = before
                elif stat.S_ISREG(facts.st_mode) and clock.now() <= deadline:
                    known[path] = version, self._name_of(path)
        self._known = known
        return {path: name for path, (_, name) in known.items()}


def title_of(path: Path) -> str:
    """A song's or a lyric's title. It is empty for a file that has none, or that cannot be sung."""
    with suppress(PatriciaError):
        return _shortened(_song_title(path) if has_song_suffix(path.name) else _lyric_title(path))
    return ""


def first_line_of(text: str) -> str:
    """Its title, if it has a marked one. It is empty only if the text is blank."""
    line = text.strip().partition("\n")[0]
    return _shortened(line.lstrip("# ")) or ("…" if line else "")


def opening_of(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(_OPENING_BYTES)


def _lyric_title(path: Path) -> str:
    lines = [line for _, line in numbered_lines(tidy(decode(opening_of(path))), str(path))][:_OPENING_LINES]
    lyric = parse_lyric_file("\n".join(lines), path)
    has_only_a_number = re.fullmatch("lyrics[0-9]+", path.stem.lower())
    first_line = lines[lyric.source_line(lyric.syllables[0].line) - 1]
    return lyric.title or (first_line if has_only_a_number else "")


def _song_title(path: Path) -> str:
    if path.stat().st_size > _MOST_BYTES:
        return _score_title(opening_of(path))
    if path.suffix.lower() in (".yaml", ".yml"):
        return _yaml_title(read_document(path, tr("song"), FORMAT))
    data = path.read_bytes()
    return _midi_title(smf.parse_midi(data, path).tracks) if smf.is_midi(data) else _score_title(data)


def _yaml_title(song: Entry) -> str:
    fields = song.node.value if song.node.id == "mapping" else ()  # type: ignore[attr-defined]
    titles = (value for name, value in fields if str(name.value).strip().lower() == "title")
    return next((Entry(value, song.path, "title").text() for value in titles), "")


def _midi_title(tracks: list[list[smf.TrackEvent]]) -> str:
    """The first track's name is the song's, unless that track is one part among others."""
    first = tracks[0] if tracks else []
    is_a_part = len(tracks) > 1 and any(event.kind == status.NOTE_ON for event in first)
    names = (decode(event.data.replace(b"\0", b"")) for event in first if event.kind == smf.TRACK_NAME)
    return karaoke_title(tracks) or ("" if is_a_part else next(names, "").strip().strip(":"))


def _score_title(data: bytes) -> str:
    xml = decode(_unpacked_opening(data) if data.startswith(b"PK") else data[:_OPENING_BYTES])
    found = (re.search(pattern, xml) for pattern in _SCORE_TITLES)
    return next((html.unescape(each[1]) for each in found if each and each[1].strip()), "")


def _unpacked_opening(data: bytes) -> bytes:
    from patricia.score.readers.musicxml.document import ARCHIVE_ERRORS

    with suppress(*ARCHIVE_ERRORS), open_archive(data) as archive:
        scores = [name for name in archive.namelist() if name.lower().endswith((".mscx", ".xml", ".musicxml"))]
        for name in sorted(scores, key=lambda name: name.count("/"))[:1]:  # its parts and its index are in folders
            with archive.open(name) as file:
                return file.read(_OPENING_BYTES)
    return b""


def _shortened(title: str) -> str:
    title = " ".join(plain(tidy(title)).split())
    return title if len(title) <= _LONGEST_NAME else title[: _LONGEST_NAME - 1] + "…"
