"""What a page may ask for. Each message is a JSON object whose one field names the order."""

import json
from collections.abc import Callable
from dataclasses import dataclass, replace

from patricia.errors import PatriciaError
from patricia.live.desk import Desk
from patricia.midi import status
from patricia.midi.controllers import CONSONANT, NASAL, VOWEL
from patricia.midi.events import Control, Jump, Move, NoteOff, NoteOn, Repeat
from patricia.score.part import DEFAULT_VELOCITY
from patricia.web.guards import MOST_LYRIC_CHARACTERS
from patricia.web.view import Fields, View

_MOVES = {move.value: move for move in Move}
_MIDI_RANGE = range(128)
_MOST_PROBLEMS = 10


class BadOrder(Exception):
    """A message that our own page would never send."""


@dataclass(frozen=True)
class Change:
    """An order that takes time. Making it may give an answer for the page."""

    make: Callable[[], Fields | None]
    is_take: bool = False


class Orders:
    """Carries out one page's orders, and remembers what it holds down."""

    def __init__(self, desk: Desk, view: View) -> None:
        self._desk, self._view, self._handle = desk, view, desk.instrument.handle
        self._keys: list[int] = []
        self._holds_consonant = False

    def take(self, message: str | bytes) -> Change | None:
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
                self._handle(Repeat())
            case {"move": str(move)} if move in _MOVES:
                self._handle(_MOVES[move])
            case {"jump": [int(version), int(index)]}:
                if self._view.shows(version):
                    self._handle(Jump(index))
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

    def _change_of(self, order: object) -> Change:
        desk = self._desk
        match order:
            case {"voice": str(name)}:
                return Change(lambda: desk.choose_listed_voice(name))
            case {"style": str(name)}:
                return Change(lambda: desk.recast(replace(desk.choices.casting, style=name)))
            case {"room": str(name)}:
                return Change(lambda: desk.choose_room(name))
            case {"song": int(number)}:
                return Change(lambda: desk.choose_song(number))
            case {"free": bool(is_on)}:
                return Change(lambda: desk.sing_freely(is_on))
            case {"words": str(text)}:
                return Change(lambda: {"edited": self._edit(text)})
            case {"edit": True}:
                return Change(lambda: {"text": desk.text()[: MOST_LYRIC_CHARACTERS + 1]})
            case {"record": bool(is_on)}:
                return Change(desk.start_take if is_on else self._stop_take, is_take=True)
        raise BadOrder

    def _edit(self, text: str) -> Fields:
        """Words come as they are typed, so what is wrong with them is shown beside them, and is no notice."""
        if len(text) > MOST_LYRIC_CHARACTERS:
            return {"isTaken": False, "isTooLong": True}
        try:
            lyric = self._desk.edit_words(text.encode(errors="replace").decode())
        except PatriciaError as error:
            return {"problems": [str(error)], "isTaken": False}
        sung = {lyric.source_line(syllable.line) for syllable in lyric.syllables}
        unsung = sorted({each.line for each in lyric.left_out} - sung)
        return {"problems": lyric.warnings[:_MOST_PROBLEMS], "unsung": unsung, "isTaken": True}

    def _stop_take(self) -> Fields:
        path = self._desk.stop_take()
        return {"saved": str(path)} if path else {}
