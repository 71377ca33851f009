"""Saving a song in the format that a file's name asks for."""

from pathlib import Path

from patricia.errors import InputError, OutputError
from patricia.io.files import is_file
from patricia.io.writing.files import replacing, reporting
from patricia.score.formats.table import FORMATS, writer_for
from patricia.score.model import Score


def export(score: Score, path: Path) -> None:
    writer = writer_for(path)
    if not any(part.notes for part in score.parts):
        raise InputError("{title}: there are no notes to sing.", title=score.title)
    with replacing(path) as draft:
        draft.write_bytes(writer.write(score, path))


def check_is_no_original(path: Path) -> None:
    """Refuse a song file that an export cannot make again. A command knows which files it read, but a program's
    song may have come from any."""
    if not is_file(path):
        return
    with reporting(path):
        data = path.read_bytes()
    kind = next((each for each in FORMATS if each.is_in(data)), None)
    if kind and not (kind.writes and kind.writer.is_unchanged(data, path)):
        raise OutputError(
            "{path}: it is a song that was made or changed elsewhere, so it is kept. Choose another name, or delete "
            "it first.",
            path=path,
        )
