"""MIDI output: a virtual port, or a synthesizer's own."""

import time
from collections.abc import Sequence

from patricia.errors import SetupError, excerpt
from patricia.midi.backends import new_output, open_virtual_port, port_names, rtmidi
from patricia.translation import tr

_DRAINING_SECONDS = 0.2
"""Two of the longest audio periods."""


class MidiOutput:
    """A port to send messages from."""

    def __init__(self, backend: str, client: str, wanted: str | None) -> None:
        """`wanted` is part of the name of a port to send to."""
        self.name = f"{client}:out"
        try:
            self._port = new_output(backend, client)
            present = port_names(self._port)
            if wanted is None and open_virtual_port(self._port, backend, client, "out"):
                return
            matches = [name for name in present if (wanted or "").lower() in name.lower()]
            if matches:
                self._port.open_port(present.index(matches[0]), "out")
                self.name = matches[0]
            else:
                self._port.delete()
                raise SetupError(
                    tr(
                        "No MIDI port's name holds {wanted}. Give --midi-out one of those there are: {choices}.",
                        wanted=excerpt(wanted or ""),
                        choices=", ".join(present) or tr("none"),
                    )
                )
        except (rtmidi().RtMidiError, OSError) as error:
            raise SetupError(
                tr("MIDI through {backend} failed ({error}). Try another --midi-backend.", backend=backend, error=error)
            ) from None

    def send(self, data: Sequence[int]) -> None:
        self._port.send_message(data)

    def close(self) -> None:
        # close_port waits until JACK has the last messages, but not until the synthesizer has read them.
        time.sleep(_DRAINING_SECONDS)
        self._port.close_port()
        self._port.delete()
