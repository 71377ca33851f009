"""`patricia timbre`."""

import sys
from pathlib import Path

import click

from patricia.cli import options
from patricia.cli.output import complain, progress, tell, warn
from patricia.errors import PatriciaError, counted, plain
from patricia.io.files import check_writable


@click.group()
def timbre() -> None:
    """Name the instrument or voice in a recording."""


@timbre.command()
@click.argument("folder", type=options.FILE, metavar="DIR")
@click.option("-o", "--output", type=options.FILE, required=True, metavar="MODEL", help="The model to write.")
@click.option("--add", is_flag=True, help="Add to MODEL; if it does not exist yet, to the default model.")
def learn(folder: Path, output: Path, add: bool) -> None:
    """Make an agent for each sub-folder of single notes."""
    from patricia.timbre.batches import learn_folder
    from patricia.timbre.model import DEFAULT_MODEL, load_model, save_model, taught

    check_writable(output)
    known = load_model(output if output.exists() else DEFAULT_MODEL) if add else {}
    with progress("Learning") as report:
        model = taught(known, learn_folder(folder, report, warn))
    save_model(model, output)
    agents = ", ".join(f"{name} ({counted(len(notes), 'note')})" for name, notes in model.items())
    click.echo(plain(f"Wrote {output}: {agents}."))


@timbre.command()
@click.argument("files", type=click.Path(readable=False), nargs=-1, required=True, metavar="FILE…")
@click.option("--model", type=options.FILE, metavar="MODEL", help="In place of the default one.")
@click.option("--method", default="kernel", metavar="NAME", help="How agents judge: kernel, or ulises.")
@click.option("--discover", is_flag=True, help="Found a new agent on what no one claims.")
@click.option("-o", "--output", type=options.FILE, metavar="MODEL", help="Save the model with the agents discovered.")
@click.option("--trace", is_flag=True, help="Show the agents' states and the hand-overs.")
def identify(
    files: tuple[str, ...], model: Path | None, method: str, discover: bool, output: Path | None, trace: bool
) -> None:
    """Print the path, label and score of each recorded note."""
    from patricia.timbre.agents import Environment
    from patricia.timbre.batches import hear_files
    from patricia.timbre.model import DEFAULT_MODEL, load_model, save_model

    if not discover:
        options.refuse_given(["output"], "saves the agents that are discovered. Add --discover.")
    if output:
        check_writable(output)
    known = load_model(model or DEFAULT_MODEL)
    environment, problems = Environment(known, method, discover, tell if trace else None), []
    with progress("Listening") as report:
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
        tell(f"Wrote {output}, with {counted(len(founded), 'new agent')}. `patricia timbre rename` names one.")
    elif founded:
        tell(f"To keep {', '.join(founded)}, run this again with -o MODEL.")
    sys.exit(1 if problems else 0)


@timbre.command()
@click.argument("model", type=options.FILE)
@click.argument("old")
@click.argument("new")
def rename(model: Path, old: str, new: str) -> None:
    """Name an agent. Another agent's name makes the two one."""
    from patricia.timbre.model import load_model, renamed, save_model

    save_model(changed := renamed(load_model(model), old, new), model)
    click.echo(plain(f"Wrote {model}: {', '.join(changed)}."))
