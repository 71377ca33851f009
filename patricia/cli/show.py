"""`patricia show`."""

from pathlib import Path
from typing import Any

import click

from patricia.cli import options
from patricia.cli.output import warn
from patricia.errors import plain
from patricia.translation import in_english, tr


@click.command(help=tr("Show which syllable falls on which note."))
@options.song
@click.option("--json", "as_json", is_flag=True, help=tr("Write JSON, for programs."))
@click.option("--plot", type=options.FILE, metavar="PNG", help=tr("Draw a piano roll."))
def show(as_json: bool, plot: Path | None, **given: Any) -> None:
    from patricia.score.report import json_of, table_of

    music = options.read_given(given)
    warn(*music.warnings)
    if plot:
        from patricia.score.piano_roll import save_piano_roll

        save_piano_roll(music.title, music.parts, music.bars, plot)
    if as_json:
        with in_english():
            click.echo(json_of(music))
    elif not plot:
        click.echo("\n".join(map(plain, table_of(music))))
