"""`patricia voices`."""

from pathlib import Path

import click

from patricia.cli import options
from patricia.cli.output import progress, warn
from patricia.errors import plain


@click.group(invoke_without_command=True)
@click.option("--like", type=options.FILE, metavar="RECORDING", help="Rank them by likeness to a recorded singer.")
@click.pass_context
def voices(context: click.Context, like: Path | None) -> None:
    """List the voices, or make one from recordings."""
    if context.invoked_subcommand:
        options.refuse_given(["like"], f"ranks the voices. Leave out `{context.invoked_subcommand}`.")
    elif like:
        from patricia.timbre.likeness import voices_like

        for name, score in voices_like(like, warn):
            click.echo(f"{plain(name)}\t{score:.3f}")
    else:
        from patricia.voice.catalogue import describe_voices

        rows, problems = describe_voices()
        warn(*problems)
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for row in rows:
            click.echo(plain("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True))).rstrip())


@voices.command()
@click.option("--pitch", default="A3", show_default=True, metavar="NOTE", help="The guides' note; A2 suits most men.")
@click.option("-o", "--output", type=options.FILE, required=True, metavar="DIR", help="The folder to record into.")
def prompts(pitch: str, output: Path) -> None:
    """Write the phrases to record, with a sung guide for each."""
    from patricia.api import render
    from patricia.voice.building.own_voice import write_prompts

    with progress("Singing the guides") as report:
        written = write_prompts(output, pitch, render, report)
    click.echo(written)


@voices.command()
@click.argument("folder", type=options.FILE, metavar="DIR")
@click.option("--name", required=True, help="What --voice will call it.")
def build(folder: Path, name: str) -> None:
    """Make a voice from the takes in a folder."""
    from patricia.voice.building.own_voice import build_voice

    with progress(f"Building {name}") as report:
        home, built = build_voice(folder, name, report)
    warn(*built.problems)
    share = built.recorded / built.prompted
    click.echo(f"{built.takes} takes cover {built.recorded} of {built.prompted} diphones ({share:.0%}).")
    click.echo(f"Wrote {home}. Sing with --voice {name}.")
