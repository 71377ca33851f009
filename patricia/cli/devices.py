"""`patricia devices`."""

from contextlib import closing

import click

from patricia.cli.output import warn
from patricia.errors import PatriciaError, plain
from patricia.translation import tr


@click.command(help=tr("List the sound devices for --device, and the keyboards for --midi-in."))
def devices() -> None:
    from patricia.live.inputs import open_keyboards
    from patricia.server.devices import sound_devices

    heading, found = sound_devices()
    click.echo(f"{heading}:" if found else tr("{heading}: none to choose.", heading=heading))
    for device in found:
        notes = [*device.other_names, *[tr("input only")] * (not device.has_output)]
        click.echo(plain(f"  {device.name}" + (f"  ({', '.join(notes)})" if notes else "")))
    try:
        with closing(open_keyboards()) as ports:
            backend, keyboards = ports.backend, ports.keyboards
    except PatriciaError as error:
        warn(str(error))
        return
    click.echo(
        tr("MIDI keyboards, through {backend}:", backend=backend)
        if keyboards
        else tr("MIDI keyboards, through {backend}: none.", backend=backend)
    )
    for name in keyboards:
        click.echo(f"  {plain(name)}")
