"""The OSC port, on loopback, read on a thread of its own, and what each address does."""

import select
import socket
import threading
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache

from patricia.errors import InputError, PatriciaError, SetupError, did_you_mean, excerpt, reason_of
from patricia.io import clock
from patricia.live.repertoire import LoadedWords
from patricia.live.session import Session
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.phonemes import HOLD
from patricia.midi.events import NoteOff, NoteOn
from patricia.osc.packets import TimedMessage, messages_in
from patricia.osc.patterns import matches
from patricia.osc.schedule import SING, VOICE, Schedule
from patricia.score.model import DEFAULT_VELOCITY
from patricia.sequencing.items import is_number
from patricia.server.link import LOOPBACK
from patricia.translation import tr, tr_later
from patricia.voice.base import Voice

_ARGUMENTS = {
    "/patricia/lyrics": tr_later("text"),
    "/patricia/note": tr_later("a key and a velocity, from 0 to 127"),
    SING: tr_later("a syllable or word, a key from 0 to 127, seconds from 0.02 to 600, and perhaps a velocity"),
    VOICE: tr_later("a voice's name"),
    "/patricia/control": tr_later("a controller's number and value, from 0 to 127"),
}
_SHORTEST_SECONDS, _LONGEST_SECONDS = 0.02, 600
_UNTIMED_SECONDS, _SOONEST_SECONDS = 0.1, 0.035
"""From a message to its vowel: where it has no time, and where its time has passed."""
_MOST_SYLLABLES = 64

_LARGEST_DATAGRAM = 1 << 16
_IDLE_SECONDS = 0.05
_QUIET_SECONDS, _MOST_COMPLAINTS = 10, 20
"""In this time a complaint is made once, and no more than so many are made."""


class Addresses:
    """Obeys messages. Text is always words or a name, and never a file's."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._word = lru_cache(maxsize=512)(self._read)

    def obey(self, message: TimedMessage, at: float | None, voices: Iterable[str] = ()) -> None:
        """`at` is the message's time on our own clock. `voices` will have been asked for by then, the latest first."""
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
                velocity = round(float(more[0])) if more else DEFAULT_VELOCITY
                self._sing(at, text, float(key), seconds, velocity, self._voice_among(voices))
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

    def _voice_among(self, names: Iterable[str]) -> Voice:
        """The first that there is, or else the present one. A wrong name gets its complaint at its own time."""
        for name in names:
            with suppress(PatriciaError):
                return self._session.listed_voice(name)
        return self._session.voice

    def _sing(self, at: float | None, text: str, key: float, seconds: float, velocity: int, voice: Voice) -> None:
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
                instrument.sequencer.calls.add(time, syllables, key, seconds, velocity, voice)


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
        self._schedule, self._complained_at = Schedule(), dict[str, float]()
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
        wait = self._schedule.next_due - clock.now()
        if wait <= 0:
            due = self._schedule.pop()
            self._addresses.obey(due.message, due.at, self._schedule.voices_before(due))
        elif select.select([self._socket], [], [], min(wait, _IDLE_SECONDS))[0]:
            with suppress(OSError):
                self._queue(self._socket.recv(_LARGEST_DATAGRAM))

    def _queue(self, datagram: bytes) -> None:
        # The clocks are read once, so that a bundle's messages have exactly one time and keep their order.
        now, origin = clock.now(), self._wall_clock.time_of(0)
        for message in messages_in(datagram, self._complain):
            at = None if message.time is None else message.time - origin
            addresses = [address for address in _ARGUMENTS if matches(message.address, address)]
            try:
                for address in addresses or [message.address]:
                    self._schedule.add(now, message._replace(address=address), at)
            except InputError as error:
                self._complain(str(error))

    def _complain(self, complaint: str) -> None:
        now = clock.now()
        recent = {each: at for each, at in self._complained_at.items() if now - at < _QUIET_SECONDS}
        if complaint not in recent and len(recent) < _MOST_COMPLAINTS and self._session.instrument.is_open:
            recent[complaint] = now
            self._session.notices(f"OSC: {complaint}")
        self._complained_at = recent
