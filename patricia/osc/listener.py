"""The OSC port, on loopback, read on a thread of its own."""

import heapq
import select
import socket
import threading
from contextlib import suppress
from itertools import count

from patricia.errors import InputError, PatriciaError, SetupError, reason_of
from patricia.io import clock
from patricia.live.session import Session
from patricia.osc.addresses import SING, Addresses
from patricia.osc.packets import TimedMessage, messages_in
from patricia.server.link import LOOPBACK
from patricia.translation import tr

_LARGEST_DATAGRAM = 1 << 16
_IDLE_SECONDS = 0.05
_SING_AHEAD_SECONDS = 1.0
_FURTHEST_SECONDS, _MOST_WAITING = 600, 10_000
_QUIET_SECONDS, _MOST_COMPLAINTS = 10, 20
"""In this time a complaint is made once, and no more than so many are made."""


class OscListener:
    """Obeys messages as they come, and those in a bundle at its time."""

    def __init__(self, session: Session, port: int) -> None:
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        try:
            self._socket.bind((LOOPBACK, port))
        except OSError as error:
            self._socket.close()
            raise SetupError(
                tr(
                    "OSC cannot listen on port {port} ({reason}). Choose another port.",
                    port=port,
                    reason=reason_of(error),
                )
            ) from None
        self.port: int = self._socket.getsockname()[1]
        self._session, self._addresses, self._wall_clock = session, Addresses(session), clock.WallClock()
        self._waiting: list[tuple[float, int, TimedMessage, float | None]] = []
        self._order, self._complained_at = count(), dict[str, float]()
        self._is_closing = False
        self._thread = threading.Thread(target=self._run, name="patricia-osc", daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._is_closing = True
        if threading.current_thread() is not self._thread:
            self._thread.join(1)

    def _run(self) -> None:
        with self._socket:
            while not self._is_closing and self._session.instrument.is_open:
                try:
                    self._turn()
                except PatriciaError as error:
                    self._complain(str(error))
                except Exception as error:  # whatever one message does, the next is heard
                    self._complain(
                        tr("a message was ignored, for an internal error: {error!r}. Please report it.", error=error)
                    )

    def _turn(self) -> None:
        wait = self._waiting[0][0] - clock.now() if self._waiting else _IDLE_SECONDS
        if wait <= 0:
            _, _, message, at = heapq.heappop(self._waiting)
            self._addresses.obey(message, at)
        elif select.select([self._socket], [], [], min(wait, _IDLE_SECONDS))[0]:
            with suppress(OSError):
                for message in messages_in(self._socket.recv(_LARGEST_DATAGRAM)):
                    self._queue(message)

    def _queue(self, message: TimedMessage) -> None:
        now = clock.now()
        at = None if message.time is None else message.time - self._wall_clock.time_of(0)
        if at is not None and at > now + _FURTHEST_SECONDS:
            raise InputError(
                tr(
                    "a bundle for more than {seconds} s ahead was ignored. Check the sender's clock.",
                    seconds=_FURTHEST_SECONDS,
                )
            )
        due = now if at is None else max(now, at - _SING_AHEAD_SECONDS * (message.address == SING))
        if due > now and len(self._waiting) >= _MOST_WAITING:  # one for now may be what ends a note
            raise InputError(
                tr(
                    "{most:,} messages are waiting, so more are ignored. Send them nearer their time.",
                    most=_MOST_WAITING,
                )
            )
        heapq.heappush(self._waiting, (due, next(self._order), message, at))

    def _complain(self, complaint: str) -> None:
        now = clock.now()
        recent = {each: at for each, at in self._complained_at.items() if now - at < _QUIET_SECONDS}
        if complaint not in recent and len(recent) < _MOST_COMPLAINTS and self._session.instrument.is_open:
            recent[complaint] = now
            self._session.notices(f"OSC: {complaint}")
        self._complained_at = recent
