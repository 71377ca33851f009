"""`patricia timbre`."""

import sys
from contextlib import nullcontext
from pathlib import Path

import click

from patricia.cli import options
from patricia.cli.output import complain, progress, tell, warn
from patricia.errors import PatriciaError, counted_notes, plain
from patricia.translation import tr, tr_plural


@click.group(help=tr("Name the instrument or voice in a recording."))
def timbre() -> None:
    pass


@timbre.command(help=tr("Make an agent for each sub-folder of single notes."))
@click.argument("folder", type=options.FILE, metavar=tr("DIR"))
@click.option("-o", "--output", type=options.FILE, required=True, metavar=tr("MODEL"), help=tr("The model to write."))
@click.option("--add", is_flag=True, help=tr("Add to MODEL; if it does not exist yet, to the default model."))
@options.replacing(tr("Replace MODEL if it exists."))
def learn(folder: Path, output: Path, add: bool, replace: bool) -> None:
    from patricia.io.writing.files import Revision, locked
    from patricia.timbre.batches import learn_folder
    from patricia.timbre.model import DEFAULT_MODEL, check_savable, load_model, save_model, taught

    if add:
        options.refuse_given(["replace"], tr("starts the model afresh, and --add keeps it. Leave one out."))
    revision = Revision.ADD if add else Revision.REPLACE if replace else Revision.NONE
    check_savable(output, revision)
    with progress(tr("Learning")) as report:
        lessons = learn_folder(folder, report, warn)
    with locked(output):  # read only now, so that what another program has added meanwhile is kept
        known = load_model(output if output.exists() else DEFAULT_MODEL) if add else {}
        model = taught(known, lessons)
        save_model(model, output, revision)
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
@options.replacing(tr("Replace the model of -o, if it exists and is not that of --model."))
def identify(
    files: tuple[str, ...],
    model: Path | None,
    method: str,
    discover: bool,
    output: Path | None,
    trace: bool,
    replace: bool,
) -> None:
    from patricia.io.writing.files import Revision, locked
    from patricia.timbre.agents import Environment, check_method
    from patricia.timbre.batches import hear_files
    from patricia.timbre.model import DEFAULT_MODEL, check_savable, load_model, save_model

    if not discover:
        options.refuse_given(["output"], tr("saves the agents that are discovered. Add --discover."))
    if not output:
        options.refuse_given(["replace"], tr("is for the model of -o. Give that too."))
    check_method(method)
    known = load_model(model or DEFAULT_MODEL)
    adds = bool(model and output and output.exists() and output.samefile(model))
    revision = Revision.ADD if adds else Revision.REPLACE if replace else Revision.NONE
    if output:
        check_savable(output, revision)
    with progress(tr("Listening")) as report:
        outcomes = list(hear_files([*map(Path, files)], report, warn))
    problems = [str(outcome) for outcome in outcomes if isinstance(outcome, PatriciaError)]
    with locked(output) if output else nullcontext():
        known = load_model(output) if output and adds else known  # another program may have added to it meanwhile
        environment = Environment(known, method, discover, tell if trace else None)
        for file, outcome in zip(files, outcomes, strict=True):
            if not isinstance(outcome, PatriciaError):
                label, score = environment.classify(file, outcome)
                click.echo(f"{plain(file)}\t{label}\t{score:.3f}")
        if output and not problems:
            save_model(environment.model, output, revision)
    for problem in problems:
        complain(problem)
    _tell_of_discoveries([name for name in environment.model if name not in known], output, bool(problems))
    sys.exit(1 if problems else 0)


def _tell_of_discoveries(founded: list[str], output: Path | None, has_failed: bool) -> None:
    if output and has_failed:
        complain(tr("{output} was not written. Leave out the files above, and run this again.", output=output))
    elif output:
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


@timbre.command(help=tr("Rename an agent."))
@click.argument("model", type=options.FILE, metavar=tr("MODEL"))
@click.argument("old", metavar=tr("OLD"))
@click.argument("new", metavar=tr("NEW"))
@options.replacing(tr("If another agent has the name NEW, merge the two."))
def rename(model: Path, old: str, new: str, replace: bool) -> None:
    from patricia.io.writing.files import Revision, locked
    from patricia.timbre.model import load_model, renamed, save_model

    with locked(model):
        changed = renamed(load_model(model), old, new, may_merge=replace)
        save_model(changed, model, Revision.ADD)
    click.echo(plain(tr("Wrote {output}: {contents}.", output=model, contents=", ".join(changed))))
