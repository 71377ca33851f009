"""Starting and stopping takes in the middle of a performance."""

import os
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from patricia.live.recording import Recorder
from patricia.live.takes import Notify, free_name, recording


class Deck:
    """Records one take at a time. The first may run from the start, into a file that the player has named."""

    def __init__(self, notify: Notify, named: Path | None = None, on_saving: Callable[[], None] = lambda: None) -> None:
        self._notify, self._named = notify, named
        self._take, self._lock = ExitStack(), threading.Lock()
        self.recorder = self._take.enter_context(recording(named, notify, on_saving))
        self.path = named
        """Of the take that is running, if one is."""

    def start(self) -> Recorder:
        """Begin a take in a new file: beside the named one, or else in the current folder, or else at home."""
        folder = Path.cwd() if os.access(os.curdir, os.W_OK) else Path.home()
        path = free_name(self._named or folder / time.strftime("patricia-%Y%m%d-%H%M%S.wav"))
        with self._lock:
            self.recorder = self._take.enter_context(recording(path, self._notify, needs_key=False))
            self.path = path
            return self.recorder

    def close(self) -> None:
        """End the take, and save it. Nothing may be writing to its recorder any more."""
        with self._lock:  # so that the program's end waits for a take that another thread is saving
            self.recorder, self.path = Recorder(), None
            self._take.close()
