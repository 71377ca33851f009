"""`patricia doctor`."""

import sys
from typing import Any

import click

from patricia.cli import options
from patricia.errors import plain
from patricia.translation import tr


@click.command(help=tr("Check scsynth, audio, MIDI, the voices and your settings."))
@options.server
def doctor(**server: Any) -> None:
    from patricia.cli.checks import OK, PROBLEM, WARNING, examine

    verdicts = set()
    for subject, verdict, detail in examine(options.take_server_options(server)):
        verdicts.add(verdict)
        colour = {OK: "green", WARNING: "yellow", PROBLEM: "red"}[verdict]
        coloured = click.style(f"{tr(verdict):8}", fg=colour)
        click.echo(f"{coloured} {subject:8} {plain(detail)}")
    sys.exit(PROBLEM in verdicts)
