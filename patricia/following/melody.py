"""The soloist's part, as the followers see it, and what every follower answers."""

from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import Protocol

from patricia.score.part import Part, chords_of, slack_between


class Melody:
    """Notes count from 0, as in the part. A step is one note, or one chord: what takes one syllable."""

    def __init__(self, part: Part) -> None:
        notes = [replace(note, pitch=round(note.pitch)) for note in part.notes]  # a take's may lie between keys
        self.steps = chords_of(notes)
        self.starts = [step[0].start for step in self.steps]
        self.notes_of = [tuple(range(*ends)) for ends in pairwise([0, *accumulate(map(len, self.steps))])]
        self.pitches = [round(note.pitch) for note in notes]
        self.step_of = [number for number, step in enumerate(self.steps) for _ in step]
        self.lengths = [max(note.end for note in step) - step[0].start for step in self.steps]
        self.rests = [0.0, *map(self._rest_before, range(1, len(self.steps)))]
        """The written silence before each step."""

    def _rest_before(self, step: int) -> float:
        gap = self.starts[step] - self.starts[step - 1]
        rest = gap - self.lengths[step - 1]
        return rest if rest > slack_between(gap) else 0.0


@dataclass(frozen=True)
class Match:
    """A follower's answer for one key."""

    note: int | None
    """The written note that a key stands for. None for an extra key, for accompaniment, and while the place is lost."""
    is_sure: bool = False
    """Enough so for an accompaniment to leap on its word alone."""
    is_accompaniment: bool = False
    """The key is the player's own accompaniment: no part of the melody, nor a slip in it."""


class Follower(Protocol):
    """What places each key in a melody, as it is played."""

    @property
    def is_lost(self) -> bool: ...

    def hear(self, time: float, key: int, velocity: float) -> Match: ...

    def expect(self, step: int) -> None:
        """The player will go on from this step."""
