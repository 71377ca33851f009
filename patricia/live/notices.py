"""What the player is told, kept for a display that looks only now and then."""

from collections import deque
from collections.abc import Callable
from itertools import count

_KEPT = 50


class Notices:
    """Call it with a notice. It passes that on, and keeps the latest ones with their numbers."""

    def __init__(self, pass_on: Callable[[str], None]) -> None:
        self._pass_on, self._numbers = pass_on, count(1)
        self._latest: deque[tuple[int, str]] = deque(maxlen=_KEPT)

    def __call__(self, notice: str) -> None:
        self._latest.append((next(self._numbers), notice))
        self._pass_on(notice)

    def after(self, number: int) -> list[tuple[int, str]]:
        return [each for each in self._latest.copy() if each[0] > number]
