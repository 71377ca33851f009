"""The tie between a MIDI port and the JACK server that it was opened on."""

from collections.abc import Callable
from contextlib import suppress

from patricia.server.jack import Jack
from patricia.server.jack_requests import PATIENCE_SECONDS, JackFrozen, requests
from patricia.server.libjack import JackClient


class JackLease:
    """Taken as a port is opened. For a back end other than JACK it never ends."""

    def __init__(self, backend: str) -> None:
        self._is_on_jack = backend == "jack"
        self._servers_seen, self._servers_lost = Jack.servers_seen, Jack.servers_lost

    @property
    def is_lost(self) -> bool:
        """The server has died. JACK's library then frees the port by itself, so it must not be touched."""
        return self._is_on_jack and self._servers_lost != Jack.servers_lost

    @property
    def has_new_server(self) -> bool:
        return self._is_on_jack and self._servers_seen != Jack.servers_seen

    def end(self, close: Callable[[], None]) -> None:
        """Close the port now, or if the server is frozen, whenever it thaws or dies.

        python-rtmidi keeps Python's lock while it waits for the server, which would freeze every thread.
        """
        if not self._is_on_jack:
            close()
            return
        with Jack.client() as client:
            if not self.is_lost:
                with suppress(JackFrozen):
                    _ask_anything(client)
                requests().tell(close)  # which is queued behind that question


def _ask_anything(client: JackClient | None) -> None:
    if client:
        client.is_alive()
    elif probe := JackClient.open("patricia-probe", seconds=PATIENCE_SECONDS):
        probe.close()
