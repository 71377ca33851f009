"""`patricia export`."""

from pathlib import Path
from typing import Any

import click

from patricia.cli import options
from patricia.translation import tr


@click.command(help=tr("Write a song as it is sung, with its words, for a DAW or a notation program."))
@options.song
@options.arrangement
@options.bars
@click.option(
    "-o", "--output", type=options.FILE, required=True, metavar=tr("OUT"), help=tr("A .mid, .musicxml or .mxl.")
)
def export(bars: str | None, output: Path, **given: Any) -> None:
    from patricia.rendering import performance_of
    from patricia.score.formats.export import saving
    from patricia.score.formats.table import writer_for

    writer_for(output)  # a wrong name is refused before the song is read
    saving.export(performance_of(options.open_arranged(given), bars=bars).song.score, output)
