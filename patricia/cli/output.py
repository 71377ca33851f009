"""What every command writes to standard error: errors, warnings and progress."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

import click

from patricia.errors import plain
from patricia.io import clock
from patricia.io.progress import Progress
from patricia.translation import tr

_QUIET_SECONDS = 2.0


def complain(message: str) -> None:
    click.echo(f"patricia: {plain(message)}", err=True)


def tell(news: str) -> None:
    click.echo(plain(news), err=True)


def warn(*warnings: str) -> None:
    for warning in warnings:
        click.echo(tr("warning: {warning}", warning=plain(warning)), err=True)


@contextmanager
def progress(doing: str) -> Iterator[Progress]:
    """Yield a function that takes the share done: a bar in a terminal, and now and then a line elsewhere."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.markup import escape
        from rich.progress import Progress

        with Progress(console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task(escape(plain(doing)), total=1)
            yield lambda share: bar.update(task, completed=share)
        return

    start = last_line = clock.now()

    def report(share: float) -> None:
        nonlocal last_line
        if clock.now() - last_line > _QUIET_SECONDS:
            last_line = clock.now()
            click.echo(f"{plain(doing)}: {min(max(share, 0), 1):.0%}", err=True)

    yield report
    if last_line != start:
        click.echo(f"{plain(doing)}: 100%", err=True)
