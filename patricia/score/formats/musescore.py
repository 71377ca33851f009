"""MuseScore's own files, which the installed MuseScore turns into MusicXML."""

import html
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from patricia.doubts import Place, doubt
from patricia.errors import InputError, SetupError
from patricia.io.archives import open_archive
from patricia.io.scratch import scratch_folder
from patricia.score.formats.musicxml import read as musicxml
from patricia.score.formats.musicxml.document import ARCHIVE_ERRORS, check_unpacked_size, opening_of
from patricia.score.formats.musicxml.titles import chosen_title
from patricia.score.formats.table import ReadOptions
from patricia.score.model import Score
from patricia.translation import tr, tr_later

VARIABLE = "PATRICIA_MUSESCORE"

_EXPORT = tr_later("choose File > Export > MusicXML, and give that file")
_COMMANDS = ["mscore4portable", "musescore4", "mscore4", "MuseScore4", "musescore", "mscore"]
_COMMANDS += ["musescore3", "mscore3", "MuseScore3", "mscore-portable", "musescore2", "mscore2"]
_FLATPAK = "flatpak/exports/bin/org.musescore.MuseScore"
_MOST_SECONDS = 120
_STORED_TITLES = ('<metaTag name="workTitle">([^<]*)', '<metaTag name="movementTitle">([^<]*)')
_FRAME_TEXT = r"<style>([A-Za-z]+)</style>(?:\s*<(?!/?[Tt]ext>)[^<>]*>[^<]*)*?\s*<text>((?:[^<]|<(?!/text>))*)"


def read(data: bytes, path: Path, options: ReadOptions) -> Score:
    xml, has_faults = _as_musicxml(data, path)
    score = musicxml.read(xml, path, options)
    if not has_faults:
        return score
    faults = doubt(
        "faulty-file",
        "{name}: MuseScore finds faults in this file. Open it there, and check its bars.",
        place=Place(path.name),
        name=path.name,
    )
    return replace(score, doubts=(faults, *score.doubts))


def title_in(data: bytes, path: Path) -> str:
    xml = opening_of(data)
    stored = [html.unescape(title) for pattern in _STORED_TITLES for title in re.findall(pattern, xml)[:1]]
    texts = re.findall(_FRAME_TEXT, xml.partition("<Measure")[0])
    printed = [(style.lower(), html.unescape(re.sub("<[^<>]*>", "", text))) for style, text in texts]
    heading = next((text for style, text in printed if style == "title"), "")
    return chosen_title(stored, heading, [text for _, text in printed])


def _as_musicxml(data: bytes, path: Path) -> tuple[bytes, bool]:
    """The score as MusicXML, and whether the file has faults. Each installed MuseScore is tried, newest first."""
    opening, size = _opening(data)
    check_unpacked_size(path, size)
    if not (saved_by := re.search(rb'<museScore version="([0-9]{1,2})', opening)):
        raise InputError(
            "{path}: this MuseScore file is damaged or cut off. Open it in MuseScore, {export}.",
            path=path,
            export=tr(_EXPORT),
        )
    programs = installed()
    if not programs:
        raise SetupError(
            "{path}: this is a MuseScore file, and MuseScore is not installed here. Install it, or set "
            "{variable} to its program. Or else, in MuseScore, {export}.",
            path=path,
            variable=VARIABLE,
            export=tr(_EXPORT),
        )
    for program in programs:
        if xml := _converted(program, data):
            return xml, False
    versions = {program: _version_of(program) for program in programs}
    needed, newest = int(saved_by[1]), max(programs, key=versions.__getitem__)
    if not versions[newest]:
        raise SetupError(
            "{path}: MuseScore ({newest}) does not start. Install it again, or in MuseScore {export}.",
            path=path,
            newest=newest,
            export=tr(_EXPORT),
        )
    if versions[newest][0] < needed:
        raise SetupError(
            "{path}: it was saved by MuseScore {needed}, and this computer has MuseScore {installed}. Install "
            "the newer one, or in MuseScore {needed} {export}.",
            path=path,
            needed=needed,
            installed=versions[newest][0],
            export=tr(_EXPORT),
        )
    # MuseScore stops at a file with faults, and also at one from a later release of its own version.
    if xml := _converted(newest, data, "--force"):
        release = _version_in(opening.partition(b"<programVersion>")[2].decode(errors="replace"))
        return xml, release <= versions[newest]
    raise InputError(
        "{path}: MuseScore could not convert it. Open it in MuseScore, {export}.", path=path, export=tr(_EXPORT)
    )


def installed() -> list[Path]:
    if chosen := os.environ.get(VARIABLE):
        if not (found := shutil.which(chosen)):
            raise SetupError(
                "MuseScore is not at {chosen}, where {variable} says it is. Correct that, or unset it.",
                chosen=chosen,
                variable=VARIABLE,
            )
        return [Path(found).absolute()]
    on_path = [Path(found).absolute() for name in _COMMANDS if (found := shutil.which(name))]
    programs = [path for path in (*_usual_places(sys.platform), *on_path) if os.access(path, os.X_OK)]
    # Flatpak's and Snap's commands are links to one launcher, which goes by the name that it was called by.
    return list({path.resolve(): path for path in reversed(programs)}.values())[::-1]


def _usual_places(platform: str) -> Iterator[Path]:
    """Where each system's installers put it, off the search path."""
    home = Path.home()
    if platform == "darwin":
        folders, patterns = [Path("/Applications"), home / "Applications"], ["MuseScore*.app/Contents/MacOS/mscore"]
    elif platform == "win32":
        names = ("ProgramFiles", "ProgramW6432", "ProgramFiles(x86)")
        folders, patterns = [Path(os.environ[n]) for n in names if n in os.environ], ["MuseScore*/bin/MuseScore*.exe"]
    else:
        folders = [
            home / ".local/bin",
            home / "Applications",
            home / ".local/share",
            Path("/var/lib"),
            Path("/snap/bin"),
        ]
        patterns = ["MuseScore*.AppImage", _FLATPAK, "musescore"]
    found = (path for folder in folders for pattern in patterns for path in folder.glob(pattern) if path.is_file())
    yield from sorted(
        found, key=lambda path: re.findall(r"MuseScore\D{0,9}([0-9])", str(path))[:1] or ["4"], reverse=True
    )


def _opening(data: bytes) -> tuple[bytes, int]:
    """The first of the score's XML, and the file's size when unpacked."""
    if not data.startswith(b"PK"):
        return data[:2000], len(data)
    with suppress(*ARCHIVE_ERRORS), open_archive(data) as archive:
        for name in (name for name in archive.namelist() if name.endswith(".mscx")):
            with archive.open(name) as file:
                return file.read(2000), sum(entry.file_size for entry in archive.infolist())
    return b"", 0


def _converted(program: Path, data: bytes, *options: str) -> bytes | None:
    # A Flatpak or a Snap has a /tmp of its own, and sees no hidden folder.
    is_confined = "flatpak" in program.parts or "snap" in program.parts
    with scratch_folder(Path.home() if is_confined else None) as scratch:
        # It gets a copy under a plain name, so that no user's file name is taken for an option.
        score, xml = Path(scratch, "score.mscz" if data.startswith(b"PK") else "score.mscx"), Path(scratch, "out.xml")
        score.write_bytes(data)
        for environment in _environments():
            _run([str(program), *options, "-o", str(xml), str(score)], environment)
            if xml.is_file() and b"</score-" in (content := xml.read_bytes())[-200:]:
                return content
    return None


def _version_of(program: Path) -> tuple[int, ...]:
    """Empty if it does not run."""
    return _version_in("".join(_run([str(program), "--version"], environment) for environment in _environments()))


def _version_in(text: str) -> tuple[int, ...]:
    version = re.search(r"\b([0-9]{1,2})\.([0-9]{1,2})\.[0-9]", text)
    return (int(version[1]), int(version[2])) if version else ()


def _environments() -> list[dict[str, str]]:
    """On Linux it is first run with no display. Some builds lack that mode, and then get the desktop's."""
    own = dict(os.environ)
    if sys.platform != "linux":
        return [own]
    return [own | {"QT_QPA_PLATFORM": "offscreen"}, *([own] if {"DISPLAY", "WAYLAND_DISPLAY"} & own.keys() else [])]


def _run(command: list[str], environment: dict[str, str]) -> str:
    try:
        done = subprocess.run(
            command, env=environment, stdin=subprocess.DEVNULL, capture_output=True, timeout=_MOST_SECONDS, check=False
        )
    except subprocess.TimeoutExpired:
        raise SetupError(
            "MuseScore ({command}) gave no answer in {most} s. In it, {export}.",
            command=command[0],
            most=_MOST_SECONDS,
            export=tr(_EXPORT),
        ) from None
    except OSError:
        return ""
    return (done.stdout + done.stderr).decode(errors="replace")
