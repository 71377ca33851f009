"""All the parts of a song, as one stream of cues."""

import heapq
from collections.abc import Iterator, Sequence

from patricia.score.expression import Expression, gain_of
from patricia.score.part import Note, Part, expression_of
from patricia.singing.as_played import as_played as played
from patricia.singing.cues import KeyboardNote, TimedCue, new_note_id
from patricia.singing.phrasing import phrase
from patricia.singing.touch import Touch
from patricia.voice.catalogue import voice_of


class Choir:
    """A song's parts, each with its voice, ready to give their cues."""

    def __init__(self, parts: Sequence[Part], as_played: Touch | None = None, in_company: bool = False) -> None:
        """With `as_played`, consonants start with their notes, as they do live. `in_company` tells of other parts."""
        sung = [part for part in parts if part.is_sung]
        voiced = [(part, voice_of(part, in_company or len(sung) > 1)) for part in sung]
        self._singers = [(part, voice) for part, voice in voiced if part.notes]
        self._players = [part for part in parts if not part.is_sung]
        self._as_played = as_played

    def cues(self, delay: float = 0.0) -> Iterator[TimedCue]:
        """The cues, with the song's start at second `delay`. None comes before second 0."""
        touch = self._as_played
        sung = (
            played(part, voice, touch) if touch and not part.is_anticipated else phrase(part, voice, earliest=-delay)
            for part, voice in self._singers
        )
        streams = [*sung, *map(_keyboard_notes, self._players)]
        for time, cue in heapq.merge(*streams, key=lambda timed: timed[0]):
            yield time + delay, cue


def keyboard_note_of(note: Note, expression: Expression, seconds: float) -> KeyboardNote:
    expression = expression_of(note, note.start, expression)
    gain = gain_of(note.velocity) * expression.loudness
    return KeyboardNote(new_note_id(), note.pitch + expression.bend, gain, seconds, expression.pan, expression.room)


def _keyboard_notes(part: Part) -> Iterator[TimedCue]:
    return ((note.start, keyboard_note_of(note, part.expression_at(note.start), note.duration)) for note in part.notes)
