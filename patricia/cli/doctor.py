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
    for finding in examine(options.take_server_options(server)):
        verdicts.add(finding.verdict)
        colour = {OK: "green", WARNING: "yellow", PROBLEM: "red"}[finding.verdict]
        verdict = click.style(f"{tr(finding.verdict):8}", fg=colour)
        click.echo(f"{verdict} {finding.subject:8} {plain(finding.detail)}")
    sys.exit(PROBLEM in verdicts)
