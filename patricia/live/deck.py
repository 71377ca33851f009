"""Starting and stopping takes in the middle of a performance."""

import os
import threading
import time
from collections.abc import Callable
from pathlib import Path

from patricia.io.writing.files import free_name
from patricia.live.recording import Recorder
from patricia.live.takes import Notify, Take


class Deck:
    """Records one take at a time. The first may run from the start, into a file that the player has named."""

    def __init__(self, notify: Notify, named: Path | None = None, on_saving: Callable[[], None] = lambda: None) -> None:
        self._notify, self._named, self._on_saving = notify, named, on_saving
        self._take: Take | None = None
        self._lock = threading.Lock()
        self.recorder = Recorder()
        self.path: Path | None = None
        """The name that the running take will get, if one is running and no other file takes that name first."""
        if named:
            self.start()

    def start(self) -> Recorder:
        """Begin a take for a new file: beside the named one, or else in the current folder, or else at home."""
        folder = Path.cwd() if os.access(os.curdir, os.W_OK) else Path.home()
        path = self._named or folder / time.strftime("patricia-%Y%m%d-%H%M%S.wav")
        with self._lock:
            self._take = Take(path, self._notify)
            self.recorder, self.path = self._take.recorder, free_name(path)
            return self.recorder

    def stop(self) -> Path | None:
        """End the take, and return its file, if it has one. Nothing may be writing to its recorder any more."""
        with self._lock:  # so that the program's end waits for a take that another thread is saving
            take, self._take, self.recorder, self.path = self._take, None, Recorder(), None
            return take.save(self._on_saving) if take else None

    def close(self) -> None:
        self.stop()
