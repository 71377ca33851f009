"""Calls that wait for the JACK server, made in turn on one thread.

JACK's library waits for ever on a server that is frozen. So only this thread does, and its callers give up.
"""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import cache
from queue import SimpleQueue
from typing import Any, TypeVar

from patricia.errors import ServerError
from patricia.translation import tr

PATIENCE_SECONDS = 2.0

_Answer = TypeVar("_Answer")


class JackFrozen(ServerError):
    """The JACK server is there, and does not answer."""

    def __init__(self) -> None:
        super().__init__(tr("JACK does not answer. If it stays so, stop it and start it again."))


class Requests:
    """Once a call is overdue, no caller waits for another until that one has returned."""

    def __init__(self) -> None:
        self._queue: SimpleQueue[tuple[Callable[[], Any], Future[Any]]] = SimpleQueue()
        self._overdue: Future[Any] | None = None
        # An executor's thread would be waited for when Python exits.
        threading.Thread(target=self._serve, name="patricia-jack", daemon=True).start()

    @property
    def is_frozen(self) -> bool:
        return bool(self._overdue and not self._overdue.done())

    def ask(self, call: Callable[[], _Answer], seconds: float = PATIENCE_SECONDS) -> _Answer:
        """Return the call's result, or raise `JackFrozen`."""
        if self.is_frozen:
            raise JackFrozen
        answer = self._submit(call, seconds)
        if not answer.done():
            raise JackFrozen
        return answer.result()

    def tell(self, call: Callable[[], object]) -> None:
        """Make the call now, or else whenever the server thaws or dies."""
        answer = self._submit(call, 0 if self.is_frozen else PATIENCE_SECONDS)
        if answer.done():
            answer.result()

    def _submit(self, call: Callable[[], _Answer], seconds: float) -> Future[_Answer]:
        answer: Future[_Answer] = Future()
        self._queue.put((call, answer))
        if wait([answer], seconds).not_done:
            self._overdue = answer
        return answer

    def _serve(self) -> None:
        while True:
            call, answer = self._queue.get()
            try:
                answer.set_result(call())
            except Exception as error:
                answer.set_exception(error)


@cache
def requests() -> Requests:
    return Requests()
