"""`patricia devices`."""

import click

from patricia.cli.output import warn
from patricia.errors import PatriciaError, plain


@click.command()
def devices() -> None:
    """List the sound devices for --device, and the keyboards for --midi-in."""
    from patricia.live.inputs import keyboards_present
    from patricia.server.devices import sound_devices

    heading, found = sound_devices()
    click.echo(f"{heading}:" if found else f"{heading}: none to choose.")
    for device in found:
        notes = [*device.other_names, *["input only"] * (not device.has_output)]
        click.echo(plain(f"  {device.name}" + (f"  ({', '.join(notes)})" if notes else "")))
    try:
        backend, keyboards = keyboards_present()
    except PatriciaError as error:
        warn(str(error))
        return
    click.echo(f"MIDI keyboards, through {backend}:" + " none." * (not keyboards))
    for name in keyboards:
        click.echo(f"  {plain(name)}")
