"""The computer's keys as an instrument: a piano on two rows of letters, and the keys that move the lyric."""

import math
import sys
from dataclasses import dataclass

from patricia.cli.ui.keystrokes import FOCUS_LOST, RELEASES_ARE_ON, Keystroke, Motion
from patricia.live.display import CONSONANT_KEYS
from patricia.midi import status
from patricia.midi.controllers import CONSONANT, NASAL, VOWEL
from patricia.midi.events import Control, Event, Move, NoteOff, NoteOn, RepeatLine
from patricia.score.model import DEFAULT_VELOCITY
from patricia.score.part import CHORD_SECONDS
from patricia.singing.mouth import VOWELS, Gesture, consonant_value, vowel_value

PIANO = "awsedftgyhujkolp;"
"""A semitone each, from C. The gaps between the black keys are where `q` and `r` are."""

_SEMITONES = {letter: i for i, letter in enumerate(PIANO)} | {"ç": PIANO.index(";")}
_OCTAVES = {"z": -12, "x": 12}
_LOWEST_OCTAVE, _HIGHEST_OCTAVE = 24, 84
_VOWEL_KEYS = {str(digit): vowel for digit, vowel in enumerate(VOWELS, 1)}
_MOVES: dict[str, Move | RepeatLine] = {
    **dict.fromkeys(("up", "left"), Move.LINE_BACK),
    **dict.fromkeys(("down", "right"), Move.LINE_FORWARD),
    **dict.fromkeys(("home", "r", "0"), Move.RESTART),
    **dict.fromkeys((",", "<", "shift+left"), Move.SYLLABLE_BACK),
    **dict.fromkeys((".", ">", "shift+right"), Move.SYLLABLE_FORWARD),
    "tab": RepeatLine(),
}

_QUICKEST_FINGER = 0.1
_USUAL_DELAYS = (0.22, 0.7)
_USUAL_INTERVAL = 0.085 if sys.platform == "darwin" else 0.04
_JITTER = 0.015


class AutoRepeat:
    """Tells a key that is struck again from one that is held down, in a terminal that sends the same for both.

    A held key repeats once after a long delay, and from then on quickly. So only the first repeat is in doubt, and
    the next one settles it. Once the delay is known, few strokes are in doubt at all.
    """

    def __init__(self) -> None:
        self.decides_at = math.inf
        """When the stroke that is in doubt becomes a press, unless a repeat comes first."""
        self._delays, self._interval = _USUAL_DELAYS, _USUAL_INTERVAL
        self.key, self._struck_at, self._gap = "", -math.inf, math.inf

    def is_press(self, now: float, key: str) -> bool:
        gap_before, self._gap = self._gap, now - self._struck_at if key == self.key else math.inf
        self.key, self._struck_at, self.decides_at = key, now, math.inf
        if self._gap < _QUICKEST_FINGER:
            if _QUICKEST_FINGER <= gap_before < math.inf:
                self._delays = gap_before - 2 * _JITTER, gap_before + 2 * _JITTER
                self._interval = max(self._gap, _JITTER)
            return False
        if self._delays[0] <= self._gap <= self._delays[1]:
            self.decides_at = now + self._interval + _JITTER
            return False
        return True

    def settle(self) -> str | None:
        """The key that was in doubt, if any. It was pressed, since its time has passed or another key has come."""
        was_in_doubt, self.decides_at = math.isfinite(self.decides_at), math.inf
        return self.key if was_in_doubt else None


@dataclass(frozen=True)
class PianoState:
    """The letters' piano, for a display."""

    first: int
    """The key under the first letter."""
    has_releases: bool


class Letters:
    """Turns keystrokes into events. Where no release is reported, a note lasts until the next one or the space bar."""

    def __init__(self) -> None:
        self._first, self._has_releases = 60, False
        self._held: dict[str, int] = {}
        self._auto_repeat, self._struck_at = AutoRepeat(), -math.inf

    @property
    def state(self) -> PianoState:
        return PianoState(self._first, self._has_releases)

    @property
    def wakes_at(self) -> float:
        """When `due` should next be called, if nothing is typed before."""
        return self._auto_repeat.decides_at

    def due(self, now: float) -> list[Event]:
        return self._settle(now) if now >= self.wakes_at else []

    def take(self, now: float, stroke: Keystroke, gesture: Gesture | None) -> list[Event]:
        """`gesture` is that of free singing, if that is on."""
        if stroke.motion is Motion.RELEASE or stroke.name == RELEASES_ARE_ON:
            self._has_releases = True
            return [NoteOff(self._held.pop(stroke.key))] if stroke.key in self._held else []
        move = _MOVES.get(stroke.name)
        if move or stroke.motion is Motion.REPEAT:
            return [move] if move and (stroke.motion is Motion.PRESS or isinstance(move, Move)) else []
        controls = _gesture_controls(stroke.name, gesture) if gesture else None
        if controls:
            return [Control(status.CONTROL, control) for control in controls]
        letter = stroke.key if len(stroke.name) == 1 else ""
        if letter in _SEMITONES and self._has_releases:
            return [] if letter in self._held else self._strike(now, letter)
        is_again = letter == self._auto_repeat.key
        events = self.due(now) if is_again else self._settle(now)
        if self._auto_repeat.is_press(now, letter or stroke.name) and letter in _SEMITONES:
            events += self._strike(now, letter)
        elif letter in _OCTAVES:
            self._first = min(_HIGHEST_OCTAVE, max(_LOWEST_OCTAVE, self._first + _OCTAVES[letter]))
        elif stroke.name == "space" or (stroke.name in (FOCUS_LOST, "ctrl+z") and self._has_releases):
            events += self._lift(list(self._held))
        return events

    def _settle(self, now: float) -> list[Event]:
        letter = self._auto_repeat.settle()
        return self._strike(now, letter) if letter and letter in _SEMITONES else []

    def _strike(self, now: float, letter: str) -> list[Event]:
        key = self._first + _SEMITONES[letter]
        is_chord, self._struck_at = self._has_releases or now - self._struck_at <= CHORD_SECONDS, now
        events = self._lift([each for each, its in self._held.items() if not is_chord or each == letter or its == key])
        self._held[letter] = key
        return [*events, NoteOn(key, DEFAULT_VELOCITY)]

    def _lift(self, letters: list[str]) -> list[Event]:
        return [NoteOff(self._held.pop(letter)) for letter in letters]


def _gesture_controls(name: str, gesture: Gesture) -> list[tuple[int, int]]:
    if name in CONSONANT_KEYS:
        return [(CONSONANT, consonant_value(CONSONANT_KEYS[name])), (CONSONANT, 0)]
    if name in _VOWEL_KEYS:
        return [(VOWEL, vowel_value(_VOWEL_KEYS[name]))]
    return [(NASAL, 0 if gesture.is_nasal else 127)] if name == "n" else []
