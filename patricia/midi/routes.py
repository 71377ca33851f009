"""Merging MIDI ports, when one instrument may reach several of them: directly, by a thru port, or by a patch."""

import math
from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from patricia.midi import status

_SLOWEST_ROUTE_SECONDS = 0.25
_TOGETHER_SECONDS = 0.02
_MOST_REMEMBERED = 256
"""As many as a MIDI cable carries in the time of the slowest route."""

_Bytes = tuple[int, ...]


class Arrival(NamedTuple):
    """A message, with when and where it came in."""

    time: float
    port: str
    data: list[int]


class _Subject:
    """One key, one controller or the like: what was lately heard of it, and from which port."""

    def __init__(self) -> None:
        self.port = ""
        self.heard: deque[tuple[float, _Bytes]] = deque(maxlen=_MOST_REMEMBERED)

    def has_heard(self, message: _Bytes, since: float) -> bool:
        return any(time >= since and each == message for time, each in self.heard)

    def has_just_heard(self, message: _Bytes, since: float) -> bool:
        time, latest = self.heard[-1]
        return time >= since and latest == message


class Routes:
    """Lets each message through once, and one port's clock.

    The port that last spoke of a key is always heard, so no repeated note and no release is taken for a copy.
    Another port is heard unless it says what has just been said.
    """

    def __init__(self, shared: str) -> None:
        """Several routes may end at the `shared` port. So where another is as quick, that one is preferred."""
        self._shared = shared
        self._subjects: defaultdict[_Bytes, _Subject] = defaultdict(_Subject)
        self._leader, self._led_at = "", -math.inf
        """The port that last sent Start, Continue or Song Position, and when."""
        self._ticking: set[str] = set()

    def merge(self, arrivals: Iterable[Arrival]) -> list[tuple[float, list[int]]]:
        """The messages that count, in order of time."""
        in_turn = sorted(arrivals, key=lambda each: each.time + _TOGETHER_SECONDS * (each.port == self._shared))
        return sorted(((each.time, each.data) for each in in_turn if self._admits(each)), key=lambda timed: timed[0])

    def forget(self, port: str) -> None:
        """It was unplugged, so its clock is no longer waited for."""
        self._ticking.discard(port)

    def _admits(self, arrival: Arrival) -> bool:
        time, port, data = arrival
        if data[0] == status.TICK:
            self._ticking.add(port)
        # A keyboard's Start button may come with no clock, and must not shut out that of another port.
        is_led = self._leader in self._ticking or time - self._led_at < _SLOWEST_ROUTE_SECONDS
        if is_led and data[0] in (status.TICK, status.STOP):
            return port == self._leader
        message = _plain(data)
        subject = self._subjects[_subject_of(message)]
        is_new = port == subject.port or not subject.has_heard(message, time - _SLOWEST_ROUTE_SECONDS)
        if is_new:
            subject.port = port
            subject.heard.append((time, message))
        elif subject.port == self._shared and subject.has_just_heard(message, time - _TOGETHER_SECONDS):
            subject.port = port
        if port == subject.port and data[0] in (status.START, status.CONTINUE, status.SONG_POSITION):
            self._leader, self._led_at = port, time
        return is_new


def _plain(data: Sequence[int]) -> _Bytes:
    """A release has two spellings, and a route may change one into the other."""
    if data[0] & 0xF0 == status.NOTE_OFF:
        return status.NOTE_ON | data[0] & 0x0F, *data[1:2], 0
    return tuple(data)


def _subject_of(message: _Bytes) -> _Bytes:
    has_number = message[0] & 0xF0 in (status.NOTE_ON, status.KEY_PRESSURE, status.CONTROL)
    return message[:2] if has_number else message[:1]
