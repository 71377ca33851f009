"""The thread on which live input is read and answered."""

import math
import threading
import time
from collections.abc import Callable

from patricia.errors import PatriciaError
from patricia.io import clock
from patricia.live.suspension import Suspensions

_BUSY_SECONDS = 0.0007
_IDLE_SECONDS = 0.02
_CHORES_SECONDS = 0.2


class PollLoop:
    """Calls `turn` over and over until it is closed or fails, and then `finish`. Both run while it holds `lock`.

    `turn` is given the time, and returns whether it needs the next turn within a millisecond.
    """

    def __init__(self, turn: Callable[[float], bool], finish: Callable[[], None]) -> None:
        self.lock = threading.RLock()
        self.failure: BaseException | None = None
        self._turn, self._finish = turn, finish
        self._woken = threading.Event()
        self._is_closing = False
        self._chores_at = 0.0
        self._suspensions = Suspensions()
        self._thread = threading.Thread(target=self._run, name="patricia", daemon=True)

    @property
    def is_open(self) -> bool:
        return self._thread.is_alive() and not self._is_closing

    def start(self) -> None:
        self._thread.start()

    def wake(self) -> None:
        """Take the next turn at once, even if the loop is idle."""
        self._woken.set()

    def claims_chores(self, now: float, *, has_better_to_do: bool = False) -> bool:
        """Whether this turn should do the slow work, such as looking for ports. That can be put off, but only once."""
        is_due = now >= self._chores_at + _CHORES_SECONDS * has_better_to_do
        if is_due:
            self._chores_at = now + _CHORES_SECONDS
        return is_due

    def close(self) -> None:
        """End the loop, and wait until `finish` has run."""
        self._is_closing = True
        self.wake()
        if threading.current_thread() is not self._thread:
            self._thread.join()

    def _run(self) -> None:
        try:
            while not self._is_closing:
                if self._suspensions.has_resumed():
                    self._chores_at = -math.inf  # the old keys must be let go before a new one comes
                with self.lock:
                    is_busy = self._turn(clock.now())
                if is_busy:
                    time.sleep(_BUSY_SECONDS)  # on Windows, no other wait has a fine timer
                else:
                    self._woken.wait(_IDLE_SECONDS)
                self._woken.clear()
        except BaseException as error:
            self.failure = error
            if not isinstance(error, PatriciaError):
                raise  # a fault of ours, whose traceback is worth printing
        finally:
            with self.lock:
                self._is_closing = True
                self._finish()
