"""Writing down what is sung, as the entries from which `score/formats/midi/take.py` makes a song again."""

import math
from collections.abc import Iterator
from typing import Any

from patricia.midi.take_events import Entry
from patricia.score.expression import Expression, velocity_of
from patricia.score.model import KEYBOARD
from patricia.score.rooms import Room
from patricia.singing.cues import Change, Cue, Cut, KeyboardNote, Onset, Release

_USUAL = vars(Expression())


class Transcript:
    """Turns the parts' cues into timed entries. Cues that were sent ahead make entries that are out of order."""

    def __init__(self) -> None:
        self._parts: list[Entry] = []
        self._closings: dict[int, float] = {}
        """For each sung note that has yet to end, the seconds from its release to its end."""

    def entries_for(self, time: float, cue: Cue) -> Iterator[tuple[float, Entry]]:
        match cue:
            case Room():
                yield time, {"room": cue.name}
            case Onset():
                yield from self._sung(time, cue)
            case KeyboardNote():
                yield from self._played(time, cue)
            case Change():
                yield time, {"change": cue.note, "expression": _unusual(cue.expression)}
            case Release():
                yield time + self._closings.pop(cue.note, 0.0), {"off": cue.note}
            case Cut():
                self._closings.pop(cue.note, None)
                yield time, {"off": cue.note}

    def _sung(self, time: float, onset: Onset) -> Iterator[tuple[float, Entry]]:
        origin, settings = onset.origin, onset.voice.settings
        # A key's note starts with its consonant. One that was known in advance starts with its vowel.
        is_by_hand = origin.consonants is not None
        start = time if is_by_hand else time + onset.lead
        self._closings[onset.note] = 0.0 if is_by_hand else onset.articulation.closing
        if onset.takes_over:
            self._closings.pop(onset.takes_over, None)
            yield start, {"off": onset.takes_over}
        part = {
            "name": origin.line,
            "by_hand": is_by_hand,
            "voice": settings.address,
            "style": settings.style.name,
            "singers": settings.singers,
            "consonants": origin.consonants,
        }
        syllable = origin.syllable
        words = {
            "text": syllable.text,
            "phonemes": "-".join(syllable.phonemes),
            "vowel": syllable.vowel,
            "punctuation": syllable.punctuation,
            "line": syllable.line,
            "ends_word": syllable.ends_word,
            "stressed": syllable.stressed,
            "continues": origin.is_in_chord or not onset.diction.restarts,
            "slurred_from": None if onset.diction.restarts else onset.takes_over,
        }
        yield from self._note(start, part, onset, onset.expression, words)

    def _played(self, time: float, struck: KeyboardNote) -> Iterator[tuple[float, Entry]]:
        name = "Left hand" if struck.is_by_hand else "Keyboard"
        part = {"name": name, "by_hand": struck.is_by_hand, "voice": KEYBOARD}
        more = {"seconds": round(struck.seconds, 4)}
        yield from self._note(time, part, struck, Expression(pan=struck.pan, room=struck.room), more)

    def _note(
        self, time: float, part: Entry, cue: Onset | KeyboardNote, expression: Expression, more: Entry
    ) -> Iterator[tuple[float, Entry]]:
        if part not in self._parts:
            self._parts.append(part)
            yield -math.inf, {"part": len(self._parts) - 1, **part}
        note = {"on": cue.note, "part": self._parts.index(part), "key": cue.key, "velocity": velocity_of(cue.gain)}
        yield time, note | {"expression": _unusual(expression)} | more


def _unusual(expression: Expression) -> dict[str, Any]:
    return {name: round(value, 4) for name, value in vars(expression).items() if value != _USUAL[name]}
