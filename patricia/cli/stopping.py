"""Being told to stop, by Ctrl-C, a closed terminal or the system, without losing what is still to be saved."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import FrameType

from patricia.io import clock

_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
_DEAF_SECONDS = 5.0
"""A second signal this soon is impatience, or the same event told twice. A later one is meant."""


class Stopping:
    """The first signal ends the performance. Those on its heels are ignored, so that closing and saving can finish."""

    def __init__(self) -> None:
        self._stopped_at: float | None = None

    @contextmanager
    def guarding(self) -> Iterator[None]:
        """Handle the signals, from before the performance until everything is saved."""
        before = {number: signal.getsignal(number) for number in _SIGNALS}
        for number, handler in before.items():
            if handler != signal.SIG_IGN:  # as under nohup
                signal.signal(number, self._on_signal)
        try:
            yield
        finally:
            for number, handler in before.items():
                # Nor may one of them turn a clean end into a failure.
                signal.signal(number, handler if self._stopped_at is None else signal.SIG_IGN)

    @contextmanager
    def performance(self) -> Iterator[None]:
        """A signal leaves this block quietly, since that is how a performance ends."""
        with suppress(KeyboardInterrupt, SystemExit):
            try:
                yield
            finally:
                self._stopped_at = self._stopped_at or clock.now()

    def _on_signal(self, number: int, frame: FrameType | None) -> None:
        if self._stopped_at is None or clock.now() - self._stopped_at > _DEAF_SECONDS:
            self._stopped_at = clock.now()
            raise KeyboardInterrupt
