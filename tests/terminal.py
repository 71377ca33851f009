"""The command in a pseudo-terminal, and what its screen shows."""

import os
import pty
import threading
from contextlib import contextmanager, suppress

import pyte

from tests.making import PATRICIA
from tests.studio import running, wait_for


class Screen:
    def __init__(self, ours, process):
        self.process, self.received = process, b""
        self._ours, self._screen, self._lock = ours, pyte.Screen(80, 24), threading.Lock()
        threading.Thread(target=self._read, daemon=True).start()

    @property
    def text(self):
        with self._lock:
            return "\n".join(self._screen.display)

    def type(self, text):
        os.write(self._ours, text.encode())

    def expect(self, *texts):
        try:  # the first also waits for the program to start
            wait_for(lambda: all(text in self.text for text in texts), f"{texts} on the screen", 60)
        except AssertionError as failure:
            failure.add_note(self.text)
            raise

    def _read(self):
        stream = pyte.ByteStream(self._screen)
        with suppress(OSError):
            while data := os.read(self._ours, 1 << 16):
                with self._lock:
                    self.received += data
                    stream.feed(data)
        os.close(self._ours)


@contextmanager
def in_terminal(*arguments):
    ours, theirs = pty.openpty()
    environment = {**os.environ, "TERM": "xterm", "COLUMNS": "80", "LINES": "24"}
    command = [*PATRICIA, *map(str, arguments)]
    with running(command, stdin=theirs, stdout=theirs, stderr=theirs, env=environment) as process:
        os.close(theirs)
        yield Screen(ours, process)
