"""`patricia render`."""

import sys
from pathlib import Path
from typing import Any

import click

from patricia.cli import options
from patricia.cli.output import progress, tell
from patricia.translation import tr


@click.command(help=tr("Sing a song into an audio file.\n\nSONG is a file, or a bundled song such as o-cravo."))
@options.song
@options.arrangement
@click.option("--as-played", is_flag=True, help=tr("Start consonants on the beat, as live play does."))
@options.consonants
@click.option(
    "-o", "--output", type=options.FILE, required=True, metavar=tr("OUT"), help=tr("A .wav, .flac, .ogg or .mp3.")
)
def render(as_played: bool, consonants: float | None, output: Path, **given: Any) -> None:
    from patricia.rendering import cue_list_of, render_file
    from patricia.server.lazy_import import defer_supriya

    defer_supriya()
    if not as_played:
        options.refuse_given(["consonants"], tr("is for singing as played. Add --as-played."))
    music = options.open_arranged(given)
    cue_list = cue_list_of(music, as_played, consonants)
    with progress(tr("Singing {title}", title=music.title)) as report:
        render_file(cue_list, output, report)
    if sys.stderr.isatty():  # there the bar has vanished, and left nothing
        tell(tr("Wrote {output}.", output=output))
