"""click's own words, such as "Usage:" and its errors, in the user's language."""

from importlib import import_module

import click

from patricia.translation import catalogue, is_translating, tr


def translate_click(commands: click.Group) -> None:
    if not is_translating():
        return
    # Left to itself, click would need LANGUAGE to be set, and every program that we start would inherit that.
    words = catalogue("click")
    for name in ("core", "decorators", "exceptions", "formatting", "parser", "types"):
        vars(import_module(f"click.{name}")).update(_=words.gettext, ngettext=words.ngettext)
    _translate_usage(commands)


def _translate_usage(command: click.Command) -> None:
    """The parts of a usage line that click does not pass to gettext."""
    command.options_metavar = tr("[OPTIONS]")
    if isinstance(command, click.Group):
        command.subcommand_metavar = command.subcommand_metavar.replace("COMMAND", tr("COMMAND"))
        for each in command.commands.values():
            _translate_usage(each)
