"""`patricia play`."""

from typing import Any

import click

from patricia.cli import options
from patricia.cli.output import progress, warn


@click.command()
@options.song
@options.arrangement
@options.server
def play(**given: Any) -> None:
    """Sing a song aloud."""
    from patricia.cli.session import play_aloud

    music = options.open_arranged(given)
    with progress(f"Singing {music.title}") as report:
        play_aloud(music, options.take_server_options(given), warn, report)
