"""A consonant that is sounding before its key has come."""

from dataclasses import dataclass, replace

from patricia.lyrics.phonemes import Syllable
from patricia.singing.cues import Onset
from patricia.voice.base import Diction, Voice

_CHORD_SECONDS = 0.04
"""Once one key has come, the consonant's other pitches wait this long for theirs."""


@dataclass
class Preutterance:
    """The next syllable's consonant, on each pitch of the chord before. It waits for its key, or is given up."""

    syllable: Syllable
    voice: Voice
    diction: Diction
    since: float
    until: float
    """When it is given up."""
    sounds: list[Onset]
    """Those that no key has taken over."""

    def is_for(self, syllable: Syllable, voice: Voice) -> bool:
        return syllable.phonemes == self.syllable.phonemes and voice is self.voice

    def answer(self, now: float, pitch: float) -> tuple[Diction, Onset | None]:
        """Return what is left for a key to sing, and the sound that it takes over."""
        self.until = min(self.until, now + _CHORD_SECONDS)
        nearest = min(self.sounds, key=lambda sound: abs(sound.key - pitch), default=None)
        self.sounds = [sound for sound in self.sounds if sound is not nearest]
        return replace(self.diction, waits=False, begun=now - self.since), nearest
