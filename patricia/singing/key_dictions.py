"""How long a key's syllable may take, and the syllables that have been prepared lately."""

import math
from dataclasses import replace

from patricia.lyrics.phonemes import Syllable
from patricia.singing.diction import diction_of
from patricia.singing.keys import Key
from patricia.singing.touch import LEAD_SHARE, VELOCITY_STEPS, Touch
from patricia.voice.base import Articulation, Diction, Voice

_LEADS = (0.03, 0.045, 0.06, 0.08, 0.1, 0.12)
"""The time allowed for consonants in quick playing. A few fixed steps let a prepared syllable be found again."""
LEAST_ROOM = _LEADS[0]
_MOST_SETTLING = 0.08
"""A key that is let go waits for this."""
_MOST_KEPT = 32


def room_after(seconds: float) -> float:
    """Return the time for the consonants of a key that comes so long after the one before."""
    # The next note is likely to be as short as the last, and its vowel must be heard.
    room = LEAD_SHARE * seconds
    if room > _LEADS[-1]:
        return math.inf
    return max((lead for lead in _LEADS if lead <= room), default=LEAST_ROOM)


class KeyDictions:
    """Times each key's syllable by the player's touch, and prepares it in its voice."""

    def __init__(self, touch: Touch) -> None:
        self.touch = touch
        self._kept: dict[tuple[int, Diction], tuple[Voice, Articulation]] = {}

    def of(self, key: Key, joined_from: Syllable | None, room: float) -> Diction:
        lead, pace = self.touch.timing(key.velocity, room, key.is_free)
        diction = diction_of(key.syllable, joined_from)
        settling, restarts = min(_MOST_SETTLING, 0.6 * room), diction.restarts and not key.keeps_syllable
        return replace(diction, most_lead=lead, most_settling=settling, pace=pace, restarts=restarts)

    def prepared(self, voice: Voice, diction: Diction) -> Articulation:
        if (id(voice), diction) not in self._kept:
            if len(self._kept) >= _MOST_KEPT:
                del self._kept[next(iter(self._kept))]
            # Keeping the voice keeps its id from being used again.
            self._kept[id(voice), diction] = voice, voice.prepare(diction)
        return self._kept[id(voice), diction][1]

    def anticipate(self, upcoming: Key, latest: Syllable | None, room: float) -> bool:
        """Do one piece of the work that the next key may need, joined or not, hard or soft. False once none is left."""
        for velocity in (upcoming.velocity, *VELOCITY_STEPS):
            for before in (latest, None):
                diction = self.of(replace(upcoming, velocity=velocity), before, room)
                if (id(upcoming.voice), diction) not in self._kept:
                    self.prepared(upcoming.voice, diction).anticipate(upcoming.expression.tract)
                    return True
        return False
