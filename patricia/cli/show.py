"""`patricia show`."""

from pathlib import Path
from typing import Any

import click

from patricia.cli import options
from patricia.cli.output import warn
from patricia.errors import plain
from patricia.translation import in_english, is_translating, tr


@click.command(help=tr("Show which syllable falls on which note."))
@options.song
@click.option("--json", "as_json", is_flag=True, help=tr("Write JSON, for programs."))
@click.option("--plot", type=options.FILE, metavar="PNG", help=tr("Draw a piano roll."))
def show(as_json: bool, plot: Path | None, **given: Any) -> None:
    from patricia.score.report import json_of, table_of

    read = options.song_reader(given)
    music = read()
    warn(*music.warnings)
    if plot:
        from patricia.score.piano_roll import save_piano_roll

        save_piano_roll(music.title, music.parts, music.bars, plot)
    if as_json:
        is_translated = is_translating()
        with in_english():  # a song's warnings and summary are worded as it is read
            click.echo(json_of(read() if is_translated else music))
    elif not plot:
        click.echo("\n".join(map(plain, table_of(music))))
