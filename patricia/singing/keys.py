"""A key that was struck, and the note that it is singing."""

import math
from dataclasses import dataclass

from patricia.lyrics.phonemes import Syllable
from patricia.score.expression import Expression
from patricia.singing.cues import Cut, Onset, Release
from patricia.singing.hands import Press
from patricia.voice.base import Voice


@dataclass(frozen=True)
class Key:
    """A key that was struck, with all that decides how it sounds."""

    press: Press
    velocity: float
    syllable: Syllable
    voice: Voice
    expression: Expression
    keeps_syllable: bool = False
    """It carries on the syllable that is sounding, which therefore must not close."""
    is_free: bool = False
    """Its syllable was spelled out by hand."""


@dataclass(eq=False)
class SungKey:
    """A key's note, and the times of its stages."""

    onset: Onset
    """Not the one that is sent, which comes to hold its samples."""
    key: Key
    started_at: float
    settled_at: float
    """When its vowel is steady."""
    middle: float
    """The pitch that its phrase has moved around."""
    joinable_until: float = math.inf
    """When its vowel is over. A key that is struck before then goes on from that vowel."""
    tail_at: float = math.inf
    """When it leaves its vowel, once it has been let go."""
    silent_at: float = math.inf
    has_given_way: bool = False
    """The next syllable's consonant has taken over from it."""

    def release(self, now: float) -> Release:
        """Have it sing the rest of its syllable. That starts only once its head is over, however short the key was."""
        self.tail_at = max(now, self.settled_at)
        self.joinable_until = min(self.joinable_until, self.tail_at + self.onset.articulation.closing)
        self.silent_at = min(self.silent_at, self.tail_at + self.onset.articulation.tail)
        return Release(self.onset.note)

    def fade(self, now: float, seconds: float) -> Cut:
        self.tail_at, self.silent_at = min(self.tail_at, now), min(self.silent_at, now + seconds)
        self.joinable_until = min(self.joinable_until, self.silent_at)
        return Cut(self.onset.note, seconds)

    def give_way(self, now: float) -> None:
        self.joinable_until, self.silent_at, self.has_given_way = -math.inf, min(self.silent_at, now), True
