"""All the parts of a song, as one stream of cues."""

import heapq
from collections.abc import Iterator, Sequence

from patricia.score.expression import Expression, gain_of
from patricia.score.part import Note, Part
from patricia.singing.as_played import as_played as played
from patricia.singing.cues import KeyboardNote, TimedCue, new_note_id
from patricia.singing.phrasing import first_consonant, phrase
from patricia.singing.touch import Touch
from patricia.voice.catalogue import voice_of

LEAD_IN = 0.5
"""Seconds by which a song is delayed where its first consonant would start before second 0."""


class Choir:
    """A song's parts, each with its voice, ready to give their cues."""

    def __init__(self, parts: Sequence[Part], as_played: Touch | None = None, in_company: bool = False) -> None:
        """With `as_played`, consonants start with their notes, as they do live. `in_company` tells of other parts."""
        sung = [part for part in parts if part.is_sung]
        voiced = [(part, voice_of(part, in_company or len(sung) > 1)) for part in sung]
        self._singers = [(part, voice) for part, voice in voiced if part.notes]
        self._players = [part for part in parts if not part.is_sung]
        self._as_played = as_played

    @property
    def lead_in(self) -> float:
        early = not self._as_played and any(first_consonant(*singer) < 0 for singer in self._singers)
        return LEAD_IN if early else 0.0

    def cues(self, delay: float = 0.0) -> Iterator[TimedCue]:
        touch = self._as_played
        sung = (played(*singer, touch) if touch else phrase(*singer) for singer in self._singers)
        streams = [*sung, *map(_keyboard_notes, self._players)]
        for time, cue in heapq.merge(*streams, key=lambda timed: timed[0]):
            yield time + delay, cue


def keyboard_note_of(note: Note, expression: Expression, seconds: float) -> KeyboardNote:
    gain = gain_of(note.velocity) * expression.loudness
    return KeyboardNote(new_note_id(), note.pitch + expression.bend, gain, seconds, expression.pan, expression.room)


def _keyboard_notes(part: Part) -> Iterator[TimedCue]:
    return ((note.start, keyboard_note_of(note, part.expression_at(note.start), note.duration)) for note in part.notes)
