"""What a terminal sends, as keystrokes.

Most terminals send only the letter of a key that goes down. Those with the kitty keyboard protocol, once asked, also
tell a repeat from a press, and report releases.
"""

import re
import sys
from dataclasses import dataclass
from enum import Enum

ASK_FOR_RELEASES = "\x1b[>15u\x1b[?u\x1b[?1004h"
"""Every key's press, repeat and release; an answer if that is understood; and word of a lost focus."""
ASK_NO_MORE = "\x1b[?1004l\x1b[<u"

RELEASES_ARE_ON, FOCUS_LOST = "releases are on", "focus lost"

_TOKEN = re.compile(r"\x1b[\[O]([0-?]*)([@-~])|.", re.DOTALL)
_UNFINISHED = re.compile(r"\x1b(?:[\[O][0-?]{0,40})?\Z")
_NAMES = {"\t": "tab", " ": "space"}
_FINALS = {"A": "up", "B": "down", "C": "right", "D": "left", "H": "home", "O": FOCUS_LOST}
_KEYPAD = {57399 + digit: str(digit) for digit in range(10)} | {57409: ".", 57416: ",", 57423: "home"}
_KEYPAD |= dict(enumerate(("left", "right", "up", "down"), 57417))
_SHIFT, _CONTROL, _LOCKS = 1, 4, 64 | 128
_EVENT_TYPES = 2


class Motion(Enum):
    """What a key did. The values are the protocol's."""

    PRESS = 1
    REPEAT = 2
    RELEASE = 3


@dataclass(frozen=True)
class Keystroke:
    """A character, or a name such as "up", "shift+left" or "ctrl+c"."""

    name: str
    motion: Motion = Motion.PRESS
    unshifted: str = ""
    """The key's own character, where the terminal tells it. Modifiers may change while it is down."""

    @property
    def key(self) -> str:
        return self.unshifted or self.name.lower()


class Decoder:
    """Takes a terminal's text in pieces, which may end in the middle of a key."""

    def __init__(self) -> None:
        self._unfinished = ""

    def decode(self, text: str) -> list[Keystroke]:
        text = self._unfinished + text
        unfinished = _UNFINISHED.search(text)
        end = unfinished.start() if unfinished else len(text)
        self._unfinished = text[end:]
        strokes = (
            _escaped(token[1], token[2]) if token[2] else Keystroke(_NAMES.get(token[0], token[0]))
            for token in _TOKEN.finditer(text, 0, end)
        )
        return [stroke for stroke in strokes if stroke]


def _escaped(parameters: str, final: str) -> Keystroke | None:
    codes, states, *_ = (*(_numbers(part) for part in parameters.split(";")), [0, 0])
    if parameters.startswith("?"):
        return Keystroke(RELEASES_ARE_ON) if final == "u" and codes[0] & _EVENT_TYPES else None
    modifiers, motion = (max(1, states[0]) - 1) & ~_LOCKS, Motion(min(max(1, states[1]), Motion.RELEASE.value))
    if final == "u":
        key = _character(codes[0])
        name = _character(codes[1]) or key.upper() if modifiers == _SHIFT and len(key) == 1 else key
    else:
        key, name = "", "home" if final == "~" and codes[0] in (1, 7) else _FINALS.get(final, "")
        name = name and "shift+" * (modifiers == _SHIFT) + name
    if name and modifiers & ~_SHIFT:
        name = f"{'ctrl' if modifiers == _CONTROL else 'other'}+{name}"
    return Keystroke(name, motion, key) if name else None


def _numbers(part: str) -> list[int]:
    """At least two, with 0 for any that is missing."""
    return [int(re.sub(r"\D", "", each)[:7] or 0) for each in (*part.split(":"), "")]


def _character(code: int) -> str:
    character = chr(code) if 0 < code <= sys.maxunicode else ""
    return _KEYPAD.get(code) or _NAMES.get(character, character)
