"""The command line. Each command imports what it needs only when it runs, to keep `--help` quick."""

import atexit
import gc
import io
import os
import signal
import sys
import typing
from functools import cache
from importlib import import_module

import click

from patricia.cli import (
    devices,
    doctor,
    export,
    follow,
    live,
    phonemes,
    play,
    rehearse,
    render,
    show,
    timbre,
    track,
    voices,
)
from patricia.cli.output import complain
from patricia.errors import PatriciaError, reason_of
from patricia.io.files import noting_inputs
from patricia.translation import catalogue, is_translating, tr


@click.group(
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    help=tr("Patricia sings Brazilian Portuguese. With no command, it sings what you play."),
)
@click.version_option(
    package_name="patricia", message=tr("%(prog)s, version %(version)s"), help=tr("Show the version and exit.")
)
@click.pass_context
def commands(context: click.Context) -> None:
    context.with_resource(noting_inputs())


for _command in (
    live.live,
    render.render,
    play.play,
    show.show,
    export.export,
    phonemes.phonemes,
    rehearse.rehearse,
    voices.voices,
    follow.follow,
    track.track,
    timbre.timbre,
    devices.devices,
    doctor.doctor,
):
    commands.add_command(_command)


def _speed_up_supriya() -> None:
    """Each of these saves about a tenth of a render."""
    # Importing it makes many objects and little garbage, and none of them needs collecting at the end.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    if sys.version_info < (3, 12):
        # It also checks protocols thousands of times. Later Pythons remember their members, as this does.
        for name in vars(typing).keys() & {"_get_protocol_attrs", "_is_callable_members_only"}:
            setattr(typing, name, cache(getattr(typing, name)))


def main() -> None:
    # Leaving by an exception lets every `with` block remove its drafts and stop its processes.
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
            signal.signal(getattr(signal, name), lambda number, frame: sys.exit(128 + number))
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell has background jobs ignore it
    _speed_up_supriya()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are small, and its idle threads spin
    for stream in (sys.stdout, sys.stderr):
        # Windows gives a pipe a code page that lacks some of our signs.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    _translate_click()
    arguments = sys.argv[1:]
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in ("-h", "--help", "--version")):
        arguments.insert(0, "live")
    try:
        commands(arguments, prog_name="patricia")
    except PatriciaError as error:
        complain(str(error))
        sys.exit(1)
    except OSError as error:
        path = error.filename or tr("The system refused")
        complain(tr("{path}: {reason}. Check the name and its folder.", path=path, reason=reason_of(error)))
        sys.exit(1)


def _translate_click() -> None:
    """Put click's own words, such as "Usage:" and its errors, in the user's language."""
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
