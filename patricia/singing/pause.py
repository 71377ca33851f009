"""A pause before a note, in which the syllable before it can end."""

from dataclasses import dataclass, replace

import numpy as np

from patricia.voice.base import USUAL_COLOUR, Articulation, Colour, Sound


@dataclass(frozen=True)
class AfterPause:
    """An articulation that starts from silence, with more silence before it."""

    following: Articulation
    seconds: float

    @property
    def lead(self) -> float:
        return self.seconds + self.following.lead

    @property
    def head(self) -> float:
        return self.seconds + self.following.head

    @property
    def closing(self) -> float:
        return self.following.closing

    @property
    def tail(self) -> float:
        return self.following.tail

    def anticipate(self, tract: float) -> None:
        self.following.anticipate(tract)

    def at(self, key: float, from_key: float | None = None, glide: float = 0.0, colour: Colour = USUAL_COLOUR) -> Sound:
        sound = self.following.at(key, from_key, glide, colour)
        count = round(self.seconds * sound.sample_rate)
        samples = np.pad(sound.samples, (count, 0))
        return replace(sound, samples=samples, loop_start=sound.loop_start + count, loop_end=sound.loop_end + count)
