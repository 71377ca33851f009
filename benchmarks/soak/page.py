"""A stage page that stays open, and comes back when it is cut off, as the real one does."""

import json
import threading
from contextlib import suppress

from websockets.exceptions import WebSocketException
from websockets.sync.client import connect


class OpenPage:
    def __init__(self, url):
        self.fields, self.visits = {}, 0
        self._socket, self._closing = None, threading.Event()
        threading.Thread(target=self._read, args=[url], daemon=True).start()

    @property
    def syllables(self):
        return [text for line in self.fields.get("lyric", {}).get("lines", []) for text, _ in line]

    @property
    def has_server(self):
        return self.fields.get("trouble", {}).get("hasServer")

    def order(self, **order):
        """Returns whether it could be sent."""
        with suppress(WebSocketException):
            if socket := self._socket:
                socket.send(json.dumps(order))
                return True
        return False

    def close(self):
        self._closing.set()

    def _read(self, url):
        address, origin = f"ws{url.removeprefix('http')}socket", "/".join(url.split("/")[:3])
        while not self._closing.wait(0.2):
            with (
                suppress(WebSocketException, OSError),
                connect(address, origin=origin, proxy=None, ping_interval=None) as self._socket,
            ):
                self.visits += 1
                for message in self._socket:
                    self.fields = self.fields | json.loads(message)
            self.fields = {}
