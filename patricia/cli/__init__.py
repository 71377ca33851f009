"""The command line. Each command imports what it needs only when it runs, to keep `--help` quick."""

import gc
import signal
import sys

import click

from patricia.cli import render, show
from patricia.cli.output import complain
from patricia.errors import PatriciaError


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="patricia")
def commands() -> None:
    """Patricia sings Brazilian Portuguese."""


for _command in (render.render, show.show):
    commands.add_command(_command)


def main() -> None:
    # Leaving by an exception lets every `with` block remove its drafts and stop its processes.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    # Importing supriya makes many objects and little garbage; collecting less often saves a tenth of a render.
    gc.set_threshold(50_000)
    try:
        commands(prog_name="patricia")
    except PatriciaError as error:
        complain(str(error))
        sys.exit(1)
