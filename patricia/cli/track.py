"""`patricia track`."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from patricia.cli import options
from patricia.cli.output import progress, tell, warn
from patricia.errors import InputError, counted_notes
from patricia.translation import tr


@click.command(help=tr("Turn a theremin, a voice or a flute into MIDI; live with no file."))
@click.argument("audio", type=options.FILE, required=False, metavar=tr("[AUDIO]"))
@click.option("-o", "--output", type=options.FILE, metavar=tr("OUT.mid"), help=tr("The MIDI file to write."))
@options.tracking
@click.option("--calibrate", is_flag=True, help=tr("Fit --air to your own theremin, in four steps."))
@click.option(
    "--midi-out",
    metavar=tr("NAME"),
    help=tr("Send to the port whose name contains this, instead of making a virtual port."),
)
@options.midi_ports
@options.server
def track(audio: Path | None, output: Path | None, calibrate: bool, **given: Any) -> None:
    tracking = options.take_track_options(given)
    if audio:
        from patricia.tracking.recorded import track_file

        options.refuse_given(["calibrate", *given], tr("is for live play. Leave it out, or leave out the file."))
        if not output:
            raise InputError("Name the MIDI file to write, as in -o notes.mid.")
        with progress(tr("Tracking")) as report:
            notes = track_file(audio, output, tracking, report, warn)
        click.echo(tr("Wrote {output}: {contents}.", output=output, contents=counted_notes(notes)))
        return

    server = replace(options.take_server_options(given), listens=True)
    if calibrate:
        from patricia.live.converter import calibrate as guide
        from patricia.tracking.theremin import save_calibration

        saved = save_calibration(guide(server, tracking.gate, _ask, tell))
        click.echo(tr("Wrote {output}. Play with --air 1 or 2.", output=saved))
    else:
        from patricia.cli.session import run_converter
        from patricia.live.inputs import MidiOptions

        run_converter(tracking, server, MidiOptions(given["midi_in"], given["midi_backend"]), given["midi_out"], output)


def _ask(instruction: str) -> None:
    tell(instruction)
    if not sys.stdin.readline():
        raise InputError("The input ended before the calibration did, so nothing was changed. Run it in a terminal.")
