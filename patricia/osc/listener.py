"""The OSC port, on loopback, read on a thread of its own, and what each address does."""

import heapq
import select
import socket
import threading
from contextlib import suppress
from functools import lru_cache
from itertools import count

from patricia.errors import InputError, PatriciaError, SetupError, did_you_mean, excerpt, reason_of
from patricia.io import clock
from patricia.live.repertoire import LoadedWords
from patricia.live.session import Session
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.phonemes import HOLD
from patricia.midi.events import NoteOff, NoteOn
from patricia.osc.packets import TimedMessage, messages_in
from patricia.score.model import DEFAULT_VELOCITY
from patricia.sequencing.items import is_number
from patricia.server.link import LOOPBACK
from patricia.translation import tr, tr_later

SING = "/patricia/sing"

_ARGUMENTS = {
    "/patricia/lyrics": tr_later("text"),
    "/patricia/note": tr_later("a key and a velocity, from 0 to 127"),
    SING: tr_later("a syllable or word, a key from 0 to 127, seconds from 0.02 to 600, and perhaps a velocity"),
    "/patricia/voice": tr_later("a voice's name"),
    "/patricia/control": tr_later("a controller's number and value, from 0 to 127"),
}
_SHORTEST_SECONDS, _LONGEST_SECONDS = 0.02, 600
_UNTIMED_SECONDS, _SOONEST_SECONDS = 0.1, 0.035
"""From a message to its vowel: where it has no time, and where its time has passed."""
_MOST_SYLLABLES = 64

_LARGEST_DATAGRAM = 1 << 16
_IDLE_SECONDS = 0.05
_SING_AHEAD_SECONDS = 1.0
_FURTHEST_SECONDS, _MOST_WAITING = 600, 10_000
_QUIET_SECONDS, _MOST_COMPLAINTS = 10, 20
"""In this time a complaint is made once, and no more than so many are made."""


class Addresses:
    """Obeys messages. Text is always words or a name, and never a file's."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._word = lru_cache(maxsize=512)(self._read)

    def obey(self, message: TimedMessage, at: float | None) -> None:
        """`at` is the message's time on our own clock."""
        session = self._session
        match message.address, *message.arguments:
            case "/patricia/lyrics", str(text):
                session.start_words(LoadedWords(self._read(text), text))
            case "/patricia/voice", str(name):
                session.choose_listed_voice(name)
            case "/patricia/note", key, velocity if _in_midi_range(key, velocity):
                session.instrument.handle(
                    NoteOn(float(key), max(1, round(float(velocity)))) if velocity else NoteOff(float(key))
                )
            case "/patricia/control", number, value if _in_midi_range(number, value):
                session.control(round(float(number)), round(float(value)))
            case "/patricia/sing", str(text), key, int(seconds) | float(seconds), *more if (
                len(more) < 2
                and _in_midi_range(key, *more)
                and _SHORTEST_SECONDS <= round(seconds, 4) <= _LONGEST_SECONDS
            ):
                self._sing(at, text, float(key), seconds, round(float(more[0])) if more else DEFAULT_VELOCITY)
            case address, *arguments if address in _ARGUMENTS:
                raise InputError(
                    "{address} takes {wanted}, not {given}.",
                    address=address,
                    wanted=tr(_ARGUMENTS[str(address)]),
                    given=excerpt(arguments, 60),
                )
            case _:
                hint = did_you_mean(message.address, _ARGUMENTS) or " " + tr(
                    "Use {choices}.", choices=", ".join(_ARGUMENTS)
                )
                raise InputError("there is no address {address}.{hint}", address=excerpt(message.address), hint=hint)

    def _read(self, text: str) -> Lyric:
        lyric = self._session.repertoire.parsed(text)
        for warning in lyric.warnings:
            self._session.notices(f"OSC: {warning}")
        return lyric

    def _sing(self, at: float | None, text: str, key: float, seconds: float, velocity: int) -> None:
        # The backslash keeps a word such as "Em" or "Solo" from being taken for a chord or a label.
        syllables = (HOLD,) if text.strip() == "_" else self._word(text if "-" in text else f"\\{text}").syllables
        if len(syllables) > _MOST_SYLLABLES:
            raise InputError(
                "{address} takes up to {most} syllables. Send more with /patricia/lyrics.",
                address=SING,
                most=_MOST_SYLLABLES,
            )
        instrument = self._session.instrument
        with instrument.changing():
            now = clock.now()
            time = now + _UNTIMED_SECONDS if at is None else max(at, now + _SOONEST_SECONDS)
            if velocity:
                instrument.sequencer.calls.add(time, syllables, key, seconds, velocity, self._session.voice)


def _in_midi_range(*values: float | str) -> bool:
    return all(is_number(value, 0, 127) for value in values)


class OscListener:
    """Obeys messages as they come, and those in a bundle at its time."""

    def __init__(self, session: Session, port: int) -> None:
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        try:
            self._socket.bind((LOOPBACK, port))
        except OSError as error:
            self._socket.close()
            raise SetupError(
                "OSC cannot listen on port {port} ({reason}). Choose another port.", port=port, reason=reason_of(error)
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
                "a bundle for more than {seconds} s ahead was ignored. Check the sender's clock.",
                seconds=_FURTHEST_SECONDS,
            )
        due = now if at is None else max(now, at - _SING_AHEAD_SECONDS * (message.address == SING))
        if due > now and len(self._waiting) >= _MOST_WAITING:  # one for now may be what ends a note
            raise InputError(
                "{most:,} messages are waiting, so more are ignored. Send them nearer their time.", most=_MOST_WAITING
            )
        heapq.heappush(self._waiting, (due, next(self._order), message, at))

    def _complain(self, complaint: str) -> None:
        now = clock.now()
        recent = {each: at for each, at in self._complained_at.items() if now - at < _QUIET_SECONDS}
        if complaint not in recent and len(recent) < _MOST_COMPLAINTS and self._session.instrument.is_open:
            recent[complaint] = now
            self._session.notices(f"OSC: {complaint}")
        self._complained_at = recent
