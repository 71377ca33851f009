"""What each OSC address does."""

from functools import lru_cache

from patricia.errors import InputError, did_you_mean, excerpt
from patricia.io import clock
from patricia.live.repertoire import Words
from patricia.live.session import Session
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.phonemes import HOLD
from patricia.midi.events import NoteOff, NoteOn
from patricia.osc.packets import TimedMessage
from patricia.score.model import DEFAULT_VELOCITY
from patricia.sequencing.items import is_number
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
                session.start_words(Words(self._read(text), text))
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
                    tr(
                        "{address} takes {wanted}, not {given}.",
                        address=address,
                        wanted=tr(_ARGUMENTS[str(address)]),
                        given=excerpt(arguments, 60),
                    )
                )
            case _:
                hint = did_you_mean(message.address, _ARGUMENTS) or " " + tr(
                    "Use {choices}.", choices=", ".join(_ARGUMENTS)
                )
                raise InputError(
                    tr("there is no address {address}.{hint}", address=excerpt(message.address), hint=hint)
                )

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
                tr(
                    "{address} takes up to {most} syllables. Send more with /patricia/lyrics.",
                    address=SING,
                    most=_MOST_SYLLABLES,
                )
            )
        instrument = self._session.instrument
        with instrument.changing():
            now = clock.now()
            time = now + _UNTIMED_SECONDS if at is None else max(at, now + _SOONEST_SECONDS)
            if velocity:
                instrument.sequencer.calls.add(time, syllables, key, seconds, velocity, self._session.voice)


def _in_midi_range(*values: float | str) -> bool:
    return all(is_number(value, 0, 127) for value in values)
