"""`patricia play`."""

import time
from contextlib import closing
from typing import Any

import click

from patricia.cli import options
from patricia.cli.output import progress, warn
from patricia.io import clock
from patricia.translation import tr


@click.command(help=tr("Sing a song aloud."))
@options.song
@options.arrangement
@options.server
def play(**given: Any) -> None:
    from patricia.live.display import Notices
    from patricia.live.session import Session, SingingOptions
    from patricia.playback.choir import Choir
    from patricia.score.song import lyric_of

    song, server = options.open_arranged(given), options.take_server_options(given)
    Choir(song.parts)  # a missing voice is reported before any server is booted
    with (
        progress(tr("Singing {title}", title=song.title)) as report,
        closing(Session(lyric_of(song), SingingOptions(), server, Notices(warn))) as session,
    ):
        session.play(song)
        start = session.instrument.sequencer.clock.time_of(0)
        while session.instrument.is_open and session.instrument.is_singing:
            report((clock.now() - start) / song.duration)
            time.sleep(0.1)
