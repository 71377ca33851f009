"""Arguments that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from patricia.cli.output import warn

if TYPE_CHECKING:
    from patricia.score.song import Song
    from patricia.server.options import ServerOptions

FILE = click.Path(path_type=Path, readable=False)

song = click.argument("song")
lyrics = click.option("--lyrics", type=FILE, metavar="FILE", help="Words to sing in place of the song's own.")
accent = click.option("--accent", metavar="A", help="sao-paulo, rio, minas, bahia, nordeste, norte or sul.")
voice = click.option("--voice", metavar="V", help="The voice for every part.")
transpose = click.option("--transpose", type=int, default=0, metavar="N", help="Semitones up, or down if negative.")
tempo = click.option("--tempo", type=float, default=100, metavar="PERCENT", help="Per cent of the song's own tempo.")


def server(command: Callable[..., None]) -> Callable[..., None]:
    for option in (
        click.option("--device", metavar="NAME", help="The sound card, such as hw:1."),
        click.option("--period", type=int, metavar="FRAMES", help="Frames a period. Fewer is quicker, and riskier."),
        click.option("--supernova", is_flag=True, help="Use the multi-core server."),
        click.option("--server", metavar="HOST:PORT", help="Attach to a scsynth that is already running."),
    ):
        command = option(command)
    return command


def take_server_options(given: dict[str, Any]) -> "ServerOptions":
    from patricia.server.options import ServerOptions

    return ServerOptions(**{name: given.pop(name) for name in ("server", "supernova", "period", "device")})


def open_song(name: str, lyric_file: Path | None, accent: str | None) -> "Song":
    """Read the song that the arguments name, and show its warnings."""
    from patricia.lyrics.read import read_lyric_file
    from patricia.score.read import read_song

    loaded = read_song(name, read_lyric_file(lyric_file, accent) if lyric_file else None, accent)
    warn(loaded.warnings)
    return loaded
