"""`patricia live`."""

from pathlib import Path
from typing import Any

import click

from patricia.cli import options
from patricia.errors import PatriciaError, excerpt


@click.command()
@click.option("--lyrics", type=options.FILE, metavar="FILE", help="A lyric file. Edits are picked up as you play.")
@click.option("--song", metavar="SONG", help="Sing the words of a song.")
@click.option("--songs", type=options.FILE, metavar="DIR", help="Lyrics for Program Change to choose from.")
@click.option("--voice", metavar="V", help="The voice for every channel.")
@click.option("--channels", default="", metavar="V,V,…", help="The voices for channels 1, 2 and so on.")
@options.accent
@options.transpose
@click.option("--midi-in", metavar="NAME", help="Hear only the ports whose name holds this.")
@click.option("--midi-backend", metavar="NAME", help="alsa, jack, coremidi or windows.")
@click.option(
    "--move-ccs",
    default="102,103,104",
    show_default=True,
    metavar="N,N,N",
    help="The controllers for line back, line forward and start again.",
)
@click.option("--record", type=options.FILE, metavar="OUT", help="Save the audio; as .mid, the keys and lyrics.")
@options.server
def live(lyrics: Path | None, song: str | None, channels: str, move_ccs: str, **more: Any) -> None:
    """Sing what is played on a MIDI keyboard (the default)."""
    from patricia.live.session import LiveOptions, run_live

    if lyrics and song:
        raise PatriciaError("Give the words with --lyrics or with --song, not both.")
    server = options.take_server_options(more)
    voices = [name.strip() for name in channels.split(",")] if channels else []
    run_live(LiveOptions(lyrics, song, channels=voices, move_controllers=_controllers(move_ccs), **more), server)


def _controllers(text: str) -> list[int]:
    numbers = [int(part) if part.strip().isdecimal() else -1 for part in text[:40].split(",")]
    if len(set(numbers)) != 3 or len(numbers) != 3 or not all(0 <= number < 120 for number in numbers):
        raise PatriciaError(f"--move-ccs takes three different numbers from 0 to 119, not {excerpt(text)}.")
    return numbers
