"""`patricia timbre`."""

import sys
from pathlib import Path

import click

from patricia.cli import options
from patricia.cli.output import complain, progress, tell, warn
from patricia.errors import PatriciaError, counted_notes, plain
from patricia.io.files import check_writable
from patricia.translation import tr, tr_plural


@click.group(help=tr("Name the instrument or voice in a recording."))
def timbre() -> None:
    pass


@timbre.command(help=tr("Make an agent for each sub-folder of single notes."))
@click.argument("folder", type=options.FILE, metavar=tr("DIR"))
@click.option("-o", "--output", type=options.FILE, required=True, metavar=tr("MODEL"), help=tr("The model to write."))
@click.option("--add", is_flag=True, help=tr("Add to MODEL; if it does not exist yet, to the default model."))
def learn(folder: Path, output: Path, add: bool) -> None:
    from patricia.timbre.batches import learn_folder
    from patricia.timbre.model import DEFAULT_MODEL, load_model, save_model, taught

    check_writable(output)
    known = load_model(output if output.exists() else DEFAULT_MODEL) if add else {}
    with progress(tr("Learning")) as report:
        model = taught(known, learn_folder(folder, report, warn))
    save_model(model, output)
    agents = ", ".join(f"{name} ({counted_notes(len(notes))})" for name, notes in model.items())
    click.echo(plain(tr("Wrote {output}: {contents}.", output=output, contents=agents)))


@timbre.command(help=tr("Print the path, label and score of each recorded note."))
@click.argument("files", type=click.Path(readable=False), nargs=-1, required=True, metavar=tr("FILE…"))
@click.option("--model", type=options.FILE, metavar=tr("MODEL"), help=tr("A model to use in place of the default one."))
@click.option("--method", default="kernel", metavar=tr("NAME"), help=tr("How agents judge: kernel, or ulises."))
@click.option("--discover", is_flag=True, help=tr("Make a new agent for a sound that no agent recognises."))
@click.option(
    "-o", "--output", type=options.FILE, metavar=tr("MODEL"), help=tr("Save the model with the agents discovered.")
)
@click.option("--trace", is_flag=True, help=tr("Show each agent's state, and what it passes on to the next."))
def identify(
    files: tuple[str, ...], model: Path | None, method: str, discover: bool, output: Path | None, trace: bool
) -> None:
    from patricia.timbre.agents import Environment
    from patricia.timbre.batches import hear_files
    from patricia.timbre.model import DEFAULT_MODEL, load_model, save_model

    if not discover:
        options.refuse_given(["output"], tr("saves the agents that are discovered. Add --discover."))
    if output:
        check_writable(output)
    known = load_model(model or DEFAULT_MODEL)
    environment, problems = Environment(known, method, discover, tell if trace else None), []
    with progress(tr("Listening")) as report:
        for file, outcome in zip(files, hear_files([*map(Path, files)], report, warn), strict=True):
            if isinstance(outcome, PatriciaError):
                problems.append(str(outcome))
            else:
                environment.submit(file, outcome)
    for verdict in environment.verdicts():
        click.echo(f"{plain(verdict.recording)}\t{verdict.label}\t{verdict.score:.3f}")
    for problem in problems:
        complain(problem)
    founded = [name for name in environment.model if name not in known]
    if output:
        save_model(environment.model, output)
        tell(
            tr_plural(
                "Wrote {output}, with {count} new agent. `patricia timbre rename` names it.",
                "Wrote {output}, with {count} new agents. `patricia timbre rename` names one.",
                len(founded),
                output=output,
            )
        )
    elif founded:
        tell(tr("To keep {choices}, run this again with -o MODEL.", choices=", ".join(founded)))
    sys.exit(1 if problems else 0)


@timbre.command(help=tr("Rename an agent. Giving it another agent's name merges the two."))
@click.argument("model", type=options.FILE, metavar=tr("MODEL"))
@click.argument("old", metavar=tr("OLD"))
@click.argument("new", metavar=tr("NEW"))
def rename(model: Path, old: str, new: str) -> None:
    from patricia.timbre.model import load_model, renamed, save_model

    save_model(changed := renamed(load_model(model), old, new), model)
    click.echo(plain(tr("Wrote {output}: {contents}.", output=model, contents=", ".join(changed))))
