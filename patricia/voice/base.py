"""The one interface that every voice offers to the singer."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol

import numpy as np

from patricia.lyrics.phonemes import Phonemes
from patricia.voice.frames import Floats
from patricia.voice.phones import CONSONANTS, TAPS
from patricia.voice.settings import VoiceSettings

LOWEST_KEY, HIGHEST_KEY = 24, 108
"""Keys beyond these are sung whole octaves nearer."""


@dataclass(frozen=True)
class Diction:
    """What one note says, and the time that it may take to say it, in seconds."""

    before: Phonemes
    """The vowel that the note is joined from, then its coda. Empty after silence."""
    onset: Phonemes
    vowel: str
    coda: Phonemes | None
    """None where the next note is known to take over, so that no tail is needed."""
    most_lead: float = 0.3
    most_settling: float = 0.13
    most_tail: float = 0.3
    pace: float | None = None
    """For a key that waits for its vowel: the sounds before it take this many times the least that they need."""
    leisure: float = 1.0
    """In slow music, consonants take this many times as long as in speech."""
    restarts: bool = False
    """It is a new syllable, and not a melisma, even if its vowel is the one before."""
    waits: float = 0.0
    """Its key has not come. It goes only as far as the consonant, and holds that, to die away at this time."""
    begun: float | None = None
    """Its key has come, after a sound that `waits` had sung this much of it. What is left is hurried."""

    @property
    def can_wait(self) -> bool:
        """Whether there is a consonant before the vowel that can be held. A tap cannot."""
        first = (*self.onset, *reversed(self.before), "")[0]
        return first in CONSONANTS and first not in TAPS

    @property
    def is_joined(self) -> bool:
        """Whether it starts in the middle of a sound, rather than from silence."""
        return bool(self.before) or self.begun is not None


class Colour(NamedTuple):
    """How one note's sound differs from its voice's usual one."""

    tract: float = 1.0
    """Times as long."""
    breath: float = 0.0
    """Decibels added to the noise in the vowel."""
    tilt: float = 0.0
    """Decibels added to the upper harmonics."""


USUAL_COLOUR = Colour()


@dataclass(frozen=True)
class Sound:
    """One note, ready to be played: a head, a loop in the vowel, and a tail that starts at the loop's end.

    Positions are in samples, and fractional. The glottal cycle is at its start at both loop points
    and, in a joined note, at sample 0. That is what lets a player change places without cancellation.
    """

    samples: Floats
    sample_rate: int
    loop_start: float
    loop_end: float
    period: float
    first_period: float
    """The period at sample 0, which in a joined note is that of the note before."""

    def delayed(self, seconds: float) -> "Sound":
        """The same sound, with silence before it."""
        count = round(seconds * self.sample_rate)
        samples = np.pad(self.samples, (count, 0))
        return replace(self, samples=samples, loop_start=self.loop_start + count, loop_end=self.loop_end + count)


@dataclass(frozen=True)
class Articulation(ABC):
    """A diction that has its timing, and waits for a pitch."""

    lead: float
    """Seconds from the start of the sound to its vowel."""
    head: float
    """Seconds from the start of the sound until its vowel is steady."""
    closing: float
    """Seconds from the release until the vowel is over."""
    tail: float
    """Seconds from the release until silence."""

    @abstractmethod
    def anticipate(self, tract: float) -> None:
        """Do now the part of `at` that does not depend on the pitch."""

    @abstractmethod
    def at(self, key: float, from_key: float | None = None, glide: float = 0.0, colour: Colour = USUAL_COLOUR) -> Sound:
        """The sound on a key, reached from another in `glide` seconds or else as a singer would."""


class Voice(Protocol):
    """What can sing: it prepares a note's phonemes, which can then be sounded at any pitch."""

    @property
    def settings(self) -> VoiceSettings: ...

    def prepare(self, diction: Diction) -> Articulation: ...

    def inhale(self, vowel: str, seconds: float, seed: int) -> Floats:
        """The samples of a breath that is taken before a vowel."""


def singable(key: float) -> float:
    octaves = math.ceil((LOWEST_KEY - key) / 12) if key < LOWEST_KEY else -math.ceil(max(0, key - HIGHEST_KEY) / 12)
    return key + 12 * octaves
