"""Noticing that this process has been suspended, as by Ctrl-Z. Releases may have been lost meanwhile.

JACK keeps no MIDI for a client that is stopped, ALSA keeps little, and a terminal gives its keys to the shell.

A gap in time would not do: a short one loses a release too, and may only mean that Python was busy. Nor would a
handler for SIGCONT, which Python runs only when its main thread is awake.
"""

import ctypes
import errno
import signal
import sys
import threading
from functools import cache

_SIGNAL_SET_BYTES = 128


class Suspensions:
    """Tells one reader when the process has been suspended. Only on Linux, where it can be known."""

    def __init__(self) -> None:
        self._counter = _counter()
        self._seen = self._counter.count

    def has_resumed(self) -> bool:
        """Since the last call."""
        before, self._seen = self._seen, self._counter.count
        return self._seen != before


class _Counter:
    def __init__(self) -> None:
        self.count = 0
        threading.Thread(target=self._watch, name="patricia-suspension", daemon=True).start()

    def _watch(self) -> None:
        """Wait for no signal at all. Linux interrupts that when the process goes on. Python's wrapper would retry."""
        if sys.platform == "linux":
            signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
            libc, no_signals = ctypes.CDLL(None, use_errno=True), bytes(_SIGNAL_SET_BYTES)
            while libc.sigwaitinfo(no_signals, None) < 0 and ctypes.get_errno() == errno.EINTR:
                self.count += 1


@cache
def _counter() -> _Counter:
    return _Counter()
