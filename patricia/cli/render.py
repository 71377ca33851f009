"""`patricia render`."""

from pathlib import Path

import click

from patricia.cli import options
from patricia.cli.output import progress


@click.command()
@options.song
@options.lyrics
@options.accent
@options.voice
@click.option("--as-played", is_flag=True, help="Start consonants on the beat, as live play does.")
@options.transpose
@options.tempo
@click.option("-o", "--output", type=options.FILE, required=True, metavar="OUT", help="A .wav, .flac, .ogg or .mp3.")
def render(
    song: str,
    lyrics: Path | None,
    accent: str | None,
    voice: str | None,
    as_played: bool,
    transpose: int,
    tempo: float,
    output: Path,
) -> None:
    """Sing a song into an audio file.

    SONG is a file, or a bundled song such as o-cravo.
    """
    from patricia.rendering import arranged, render_file

    music = arranged(options.open_song(song, lyrics, accent), voice, transpose, tempo)
    with progress(f"Singing {music.title}") as report:
        render_file(music, output, as_played, report)
