"""Where a singer who knows the score takes breath."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from patricia.playback.sources import CHORDS_AROUND
from patricia.score.part import Note, runs_into

LONGEST_BREATH = 0.42

_SHORTEST_BREATH = 0.1
_SHORTEST_NOTE = 0.45
"""One that is shorter has no time to give up."""
_MOST_SECONDS, _MOST_SHARE = 0.42, 0.35
"""Taken from the end of a line's last note."""
_ASKED_SECONDS, _ASKED_SHARE = 0.5, 0.6
"""The same, where a musician has asked for the breath."""
_AFTER_A_STOP, _AFTER_A_COMMA = 2.5, 5.0
"""Seconds since the last breath, from which another is taken there."""
_FEWEST_SYLLABLES = 3
"""In a line. Phonemes are often written a syllable a line."""
_LONGEST_LINE = 32
_LINGERING = 1.4


@dataclass(frozen=True)
class Phrase:
    """What a singer has in mind of the notes up to the latest."""

    latest: Note | None = None
    breathed_at: float = 0.0
    pitches: tuple[float, ...] = ()
    """The latest few since that breath."""
    line: tuple[Note, ...] = ()
    """The notes that start the syllables of the latest line of verse."""

    def with_note(self, note: Note) -> "Phrase":
        line = self.line
        if not (line and note.syllable.is_hold):
            line = (*line[-_LONGEST_LINE:], note) if line and line[0].syllable.line == note.syllable.line else (note,)
        if self.latest and runs_into(self.latest, note):
            return Phrase(note, self.breathed_at, (*self.pitches[-CHORDS_AROUND:], note.pitch), line)
        return Phrase(note, note.start, (note.pitch,), line)

    def breath_at(self, after: Note, is_plain: bool) -> float | None:
        """Return when the latest note should end early for a breath, as it may at the end of a line or a clause."""
        note, asked = self.latest, after.in_beats.nuance.breath
        if not note or not runs_into(note, after):
            return None
        if asked is not None:
            return after.start - min(_ASKED_SECONDS, _ASKED_SHARE * note.duration) if asked else None
        if is_plain or note.duration < _SHORTEST_NOTE or after.start - self.breathed_at < _soonest(self.line, after):
            return None
        return after.start - min(_MOST_SECONDS, _MOST_SHARE * note.duration)


def breath_in(seconds: float, seed: int) -> float:
    """The length of the breath that is heard in so much silence, or 0. No two are quite as long."""
    return min(seconds, LONGEST_BREATH * (1 - seed % 30 / 100)) if seconds >= _SHORTEST_BREATH else 0.0


def _soonest(line: Sequence[Note], after: Note) -> float:
    """How long since the last breath it must be, for one to be taken after these syllables of a line."""
    last = line[-1].syllable
    if after.syllable.is_hold or not last.ends_word:
        return math.inf
    ends_line = after.syllable.line != last.line and len(line) >= _FEWEST_SYLLABLES
    # A score's lines are guessed, so the music or a mark has to agree.
    if last.has_full_stop or (ends_line and (last.punctuation or _lingers(line, after))):
        return _AFTER_A_STOP
    return _AFTER_A_COMMA if last.punctuation else math.inf


def _lingers(line: Sequence[Note], after: Note) -> bool:
    """Whether the line's last word ends on a long syllable, or has one just before its end."""
    lengths = [later.start - earlier.start for earlier, later in pairwise([*line, after])]
    return max(lengths[-1 if line[-2].syllable.ends_word else -2 :]) >= _LINGERING * median(lengths)
