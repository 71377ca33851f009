"""`patricia play`."""

from typing import Any

import click

from patricia.cli import options
from patricia.cli.output import progress, warn
from patricia.translation import tr


@click.command(help=tr("Sing a song aloud."))
@options.song
@options.arrangement
@options.server
def play(**given: Any) -> None:
    from patricia.cli.session import play_aloud

    music = options.open_arranged(given)
    with progress(tr("Singing {title}", title=music.title)) as report:
        play_aloud(music, options.take_server_options(given), warn, report)
