"""`patricia doctor`."""

import sys
from typing import Any

import click

from patricia.cli import options
from patricia.errors import plain


@click.command()
@options.server
def doctor(**server: Any) -> None:
    """Check scsynth, audio, MIDI, the voices and your settings."""
    from patricia.cli.checks import OK, PROBLEM, WARNING, examine

    verdicts = set()
    for finding in examine(options.take_server_options(server)):
        verdicts.add(finding.verdict)
        colour = {OK: "green", WARNING: "yellow", PROBLEM: "red"}[finding.verdict]
        click.echo(f"{click.style(f'{finding.verdict:8}', fg=colour)} {finding.subject:8} {plain(finding.detail)}")
    sys.exit(PROBLEM in verdicts)
