"""What a page may ask for. Each message is a JSON object whose one field names the order."""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from patricia.live.session import Session
from patricia.live.typed_words import LATEST
from patricia.midi import status
from patricia.midi.controllers import CONSONANT, NASAL, VOWEL
from patricia.midi.events import Control, Jump, Move, NoteOff, NoteOn, RepeatLine
from patricia.score.model import DEFAULT_VELOCITY
from patricia.web.view import Fields, View, outcome_fields

_MOVES = {move.value: move for move in Move}
_MIDI_RANGE = range(128)
_SONG_ID = re.compile(f"[0-9a-f]+|{LATEST}")


class BadOrder(Exception):
    """A message that our own page would never send."""


class Lane(Enum):
    """Changes are made in order within a lane, and wait for none in another."""

    GENERAL = auto()
    TAKES = auto()
    MENUS = auto()


@dataclass(frozen=True)
class SlowOrder:
    """An order that takes time. Making it may give an answer for the page."""

    make: Callable[[], Fields | None]
    lane: Lane = Lane.GENERAL


class Orders:
    """Carries out one page's orders, and remembers what it holds down."""

    def __init__(self, session: Session, view: View) -> None:
        self._session, self._view, self._handle = session, view, session.instrument.handle
        self._keys: list[int] = []
        self._holds_consonant = False

    def take(self, message: str | bytes) -> SlowOrder | None:
        """Play a message at once, or return the change that it asks for."""
        try:
            order = json.loads(message)
        except (ValueError, RecursionError):
            raise BadOrder from None
        match order:
            case {"down": int(key)} if key in _MIDI_RANGE:
                if key not in self._keys:
                    self._keys.append(key)
                    self._handle(NoteOn(key, DEFAULT_VELOCITY))
            case {"up": int(key)}:
                if key in self._keys:
                    self._keys.remove(key)
                    self._handle(NoteOff(key))
            case {"control": [int(number), int(value)]} if number in (VOWEL, NASAL, CONSONANT) and value in _MIDI_RANGE:
                self._control(number, value)
            case {"move": "repeat"}:
                self._handle(RepeatLine())
            case {"move": str(move)} if move in _MOVES:
                self._handle(_MOVES[move])
            case {"jump": [int(version), int(index)]}:
                if self._view.shows(version):
                    self._handle(Jump(index))
            case {"typing": [str(text), int(caret_line)]}:
                self._type(text, caret_line)
            case {"words": str(text)}:
                self._type(text, None)
                return SlowOrder(self._sing_now)
            case _:
                return self._change_of(order)
        return None

    def let_go(self) -> None:
        while self._keys:
            self._handle(NoteOff(self._keys.pop(0)))  # the oldest first, so that none of them is gone back to
        if self._holds_consonant:
            self._control(CONSONANT, 0)

    def _control(self, number: int, value: int) -> None:
        self._holds_consonant = value > 0 if number == CONSONANT else self._holds_consonant
        self._handle(Control(status.CONTROL, (number, value)))

    def _type(self, text: str, caret_line: int | None) -> None:
        self._view.texts_received += 1
        # Half of a surrogate pair can be in a browser's text, but not in UTF-8.
        self._session.editor.type(text.encode(errors="replace").decode(), self, caret_line)

    def _change_of(self, order: object) -> SlowOrder:
        session = self._session
        match order:
            case {"voice": str(name)}:
                return SlowOrder(lambda: session.choose_listed_voice(name))
            case {"style": str(name)}:
                return SlowOrder(lambda: session.recast(style=name))
            case {"room": str(name)}:
                return SlowOrder(lambda: session.choose_room(name))
            case {"song": str(key)} if _SONG_ID.fullmatch(key):
                return SlowOrder(lambda: self._choose_song(key))
            case {"free": bool(is_on)}:
                return SlowOrder(lambda: session.sing_freely(is_on))
            case {"paused": True}:
                return SlowOrder(self._end_pause)
            case {"record": bool(is_on)}:
                return SlowOrder(session.start_take if is_on else self._stop_take, Lane.TAKES)
        raise BadOrder

    def _sing_now(self) -> Fields:
        self._session.editor.sing_now()
        return {"edited": outcome_fields(self._session.editor.outcome)}

    def _end_pause(self) -> Fields:
        editor = self._session.editor
        return {"edited": outcome_fields(editor.outcome)} if editor.sing_now() else {}

    def _choose_song(self, key: str) -> Fields:
        session = self._session
        session.choose_song(key)
        session.editor.tend()
        return {"song": session.chosen_song(), "edited": outcome_fields(session.editor.outcome)}

    def _stop_take(self) -> Fields:
        path = self._session.stop_take()
        return {"saved": str(path)} if path else {}
