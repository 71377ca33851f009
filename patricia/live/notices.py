"""What the player is told, kept for a display that looks only now and then."""

from collections import deque
from collections.abc import Callable
from itertools import count

from patricia.io import clock

_KEPT = 50
_STALE_SECONDS = 60


class Notices:
    """Call it with a notice. It passes that on, and keeps the latest ones with their numbers."""

    def __init__(self, pass_on: Callable[[str], None]) -> None:
        self.last_shown = 0
        """The number of the last that any display has taken. A new display starts after it."""
        self._pass_on, self._numbers = pass_on, count(1)
        self._latest: deque[tuple[int, float, str]] = deque(maxlen=_KEPT)

    def __call__(self, notice: str) -> None:
        self._latest.append((next(self._numbers), clock.now(), notice))
        self._pass_on(notice)

    def take_after(self, last: int) -> list[tuple[int, str]]:
        """Those after a number that are still news, each with its own."""
        since = clock.now() - _STALE_SECONDS
        news = [(number, notice) for number, at, notice in self._latest.copy() if number > last and at >= since]
        self.last_shown = max([self.last_shown, *(number for number, _ in news)])
        return news
