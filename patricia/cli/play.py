"""`patricia play`."""

from pathlib import Path
from typing import Any

import click

from patricia.cli import options
from patricia.cli.output import progress, warn


@click.command()
@options.song
@options.lyrics
@options.accent
@options.voice
@options.transpose
@options.tempo
@options.server
def play(
    song: str, lyrics: Path | None, accent: str | None, voice: str | None, transpose: int, tempo: float, **server: Any
) -> None:
    """Sing a song aloud."""
    from patricia.live.session import play_aloud
    from patricia.rendering import arranged

    music = arranged(options.open_song(song, lyrics, accent), voice, transpose, tempo)
    with progress(f"Singing {music.title}") as report:
        play_aloud(music, options.take_server_options(server), lambda notice: warn([notice]), report)
