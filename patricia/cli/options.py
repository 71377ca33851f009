"""Arguments that several commands share."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from patricia.cli.output import warn

if TYPE_CHECKING:
    from patricia.score.song import Song

FILE = click.Path(path_type=Path, readable=False)

song = click.argument("song")
lyrics = click.option("--lyrics", type=FILE, metavar="FILE", help="Words to sing in place of the song's own.")
voice = click.option("--voice", metavar="V", help="The voice for every part.")
transpose = click.option("--transpose", type=int, default=0, metavar="N", help="Semitones up, or down if negative.")
tempo = click.option("--tempo", type=float, default=100, metavar="PERCENT", help="Per cent of the song's own tempo.")


def open_song(name: str, lyric_file: Path | None) -> "Song":
    """Read the song that the arguments name, and show its warnings."""
    from patricia.lyrics.read import read_lyric_file
    from patricia.score.read import read_song

    loaded = read_song(name, read_lyric_file(lyric_file) if lyric_file else None)
    warn(loaded.warnings)
    return loaded
