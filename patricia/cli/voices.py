"""`patricia voices`."""

from pathlib import Path

import click

from patricia.cli import options
from patricia.cli.output import progress, warn
from patricia.errors import plain
from patricia.translation import tr


@click.group(invoke_without_command=True, help=tr("List the voices, or make one from recordings."))
@click.option(
    "--like", type=options.FILE, metavar=tr("RECORDING"), help=tr("Rank them by likeness to a recorded singer.")
)
@click.pass_context
def voices(context: click.Context, like: Path | None) -> None:
    if context.invoked_subcommand:
        options.refuse_given(
            ["like"], tr("ranks the voices. Leave out `{command}`.", command=context.invoked_subcommand)
        )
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


@voices.command(help=tr("Write the phrases to record, with a sung guide for each."))
@click.option(
    "--pitch", default="A3", show_default=True, metavar=tr("NOTE"), help=tr("The guides' note; A2 suits most men.")
)
@click.option(
    "-o", "--output", type=options.FILE, required=True, metavar=tr("DIR"), help=tr("The folder to record into.")
)
def prompts(pitch: str, output: Path) -> None:
    from patricia.api import render
    from patricia.voice.building.own_voice import write_prompts

    with progress(tr("Singing the guides")) as report:
        written = write_prompts(output, pitch, render, report, warn)
    click.echo(written)


@voices.command(help=tr("Make a voice from the takes in a folder."))
@click.argument("folder", type=options.FILE, metavar=tr("DIR"))
@click.option("--name", required=True, metavar=tr("NAME"), help=tr("What --voice will call it."))
@options.replacing(tr("Replace an earlier voice of that name."))
def build(folder: Path, name: str, replace: bool) -> None:
    from patricia.voice.building.own_voice import build_voice

    with progress(tr("Building {name}", name=name)) as report:
        home, built = build_voice(folder, name, replace, report, warn)
    warn(*built.problems)
    share = built.recorded / built.prompted
    click.echo(
        tr(
            "{takes} takes cover {recorded} of {prompted} diphones ({share:.0%}).",
            takes=built.takes,
            recorded=built.recorded,
            prompted=built.prompted,
            share=share,
        )
    )
    click.echo(tr("Wrote {home}. Sing with --voice {name}.", home=home, name=name))
