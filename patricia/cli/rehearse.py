"""`patricia rehearse`."""

from pathlib import Path
from typing import Any

import click

from patricia.cli import options
from patricia.cli.output import progress


@click.command()
@options.song
@options.arrangement
@click.option("--bars", metavar="FROM-TO", help="Only these bars, as in 5-12.")
@click.option("--count-in", is_flag=True, help="Give the starting note, and count a bar.")
@click.option("--format", "kind", type=click.Choice(["ogg", "mp3", "flac", "wav"]), default="ogg", show_default=True)
@click.option("-o", "--output", type=options.FILE, required=True, metavar="DIR", help="The folder for the tracks.")
def rehearse(bars: str | None, count_in: bool, kind: str, output: Path, **given: Any) -> None:
    """Make practice tracks for a choir, and a page that plays them."""
    from patricia.rehearsal.excerpt import only_bars
    from patricia.rehearsal.tracks import write_rehearsal

    music = options.open_arranged(given)
    with progress(f"Rehearsing {music.title}") as report:
        page = write_rehearsal(only_bars(music, bars) if bars else music, output, f".{kind}", count_in, report)
    click.echo(page)
