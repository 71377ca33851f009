"""Singing keys as they come, with neither a note's length nor the next key known."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

from patricia.lyrics.phonemes import Syllable
from patricia.score.expression import Expression, gain_of
from patricia.score.song import CHORD_SECONDS
from patricia.singer.cues import Change, Cue, Cut, Onset, Release, new_note_id
from patricia.singer.diction import diction_of, opened
from patricia.voice.base import Articulation, Diction, Voice

JOIN_SECONDS = 0.05
"""A key struck this soon after another is let go still joins it."""
POLYPHONY = 24

_LEADS = (0.03, 0.045, 0.06, 0.08, 0.1, 0.12)
"""The time allowed from key to vowel. A few fixed steps let a prepared syllable be found again."""
_LEAD_SHARE = 0.45
_GIVE_WAY_SECONDS = 0.08
_MOST_PREPARED = 16


@dataclass(frozen=True)
class Key:
    """A key that was struck, with all that decides how it sounds."""

    name: Hashable
    pitch: float
    velocity: float
    syllable: Syllable
    voice: Voice
    expression: Expression
    keeps_syllable: bool = False
    """It carries on the syllable that is sounding, which therefore must not close."""
    room: float | None = None
    """Seconds that its consonants may take, where a score tells."""


@dataclass(eq=False)
class _Sounding:
    id: int
    key: Key
    settled_at: float
    released_at: float | None = None

    def can_join(self, now: float) -> bool:
        # A tail starts only once the head is over, however short the key was.
        return self.released_at is None or now <= max(self.released_at, self.settled_at) + JOIN_SECONDS


class Legato:
    """One singer's line: each key or chord takes over from the one before."""

    def __init__(self) -> None:
        self._sounding: list[_Sounding] = []
        self._giving_way: list[_Sounding] = []
        self._joined_from: Syllable | None = None
        self._struck_at = -float("inf")
        self._most_lead = _LEADS[-1]
        self._prepared: dict[tuple[int, Diction], tuple[Voice, Articulation]] = {}

    def is_in_chord(self, now: float, name: Hashable) -> bool:
        """Whether a key struck now belongs with those just struck, which must still be down."""
        down = [note.key.name for note in self._sounding if note.released_at is None]
        return now - self._struck_at <= CHORD_SECONDS and bool(down) and name not in down

    def is_echo(self, now: float, name: Hashable) -> bool:
        """Whether this very key was struck a moment ago and is still down, as when a contact bounces."""
        return now - self._struck_at <= CHORD_SECONDS and any(key.name == name for key in self.held())

    def strike(self, now: float, key: Key) -> list[Cue]:
        starts_chord = not self.is_in_chord(now, key.name)
        if starts_chord:
            self._begin_chord(now, key)
        before = min(self._giving_way, key=lambda note: abs(note.key.pitch - key.pitch), default=None)
        if before:
            self._giving_way.remove(before)
        articulation = self._articulation(key.voice, key.syllable, self._joined_from, self._most_lead)
        sound = articulation.at(key.pitch, before.key.pitch if before else None, key.expression.glide)
        note = _Sounding(new_note_id(), key, now + sound.loop_start / sound.sample_rate)
        onset = Onset(note.id, sound, key.voice.settings, gain_of(key.velocity), key.expression, articulation.lead)
        cues: list[Cue] = [replace(onset, joined=bool(self._joined_from), takes_over=before.id if before else None)]
        self._sounding.append(note)
        unwanted = self._giving_way if starts_chord else self._sounding[:-POLYPHONY]
        self._sounding = self._sounding[-POLYPHONY:]
        return cues + [Cut(old.id, _GIVE_WAY_SECONDS) for old in unwanted]

    def let_go(self, now: float, name: Hashable) -> list[Cue]:
        notes = [note for note in self._sounding if note.key.name == name and note.released_at is None]
        for note in notes:
            note.released_at = now
        return [Release(note.id) for note in notes]

    def silence(self, name: Hashable) -> list[Cue]:
        notes = [note for note in self._sounding if note.key.name == name]
        self._sounding = [note for note in self._sounding if note not in notes]
        return [Cut(note.id, 0.01) for note in notes]

    def express(self, name: Hashable, expression: Expression) -> list[Cue]:
        return [
            Change(note.id, expression) for note in self._sounding if note.key.name == name and note.released_at is None
        ]

    def held(self) -> list[Key]:
        return [note.key for note in self._sounding if note.released_at is None]

    def heard(self) -> list[Key]:
        """The keys of the latest chord, down or not."""
        return [note.key for note in self._sounding]

    def anticipate(self, syllable: Syllable, voice: Voice) -> None:
        """Do ahead of time whatever the next key will need, whether it is joined or not."""
        self._articulation(voice, syllable, None, self._most_lead)
        if self._sounding:
            self._articulation(voice, syllable, self._sounding[-1].key.syllable, self._most_lead)

    def lead_of(self, now: float, key: Key) -> float:
        """Seconds from the key to its vowel, if it were struck now."""
        return self._articulation(key.voice, key.syllable, self._joining(now, key), self._lead_for(now, key)).lead

    def _begin_chord(self, now: float, key: Key) -> None:
        self._giving_way = [note for note in self._sounding if note.can_join(now)]
        self._joined_from, self._most_lead = self._joining(now, key), self._lead_for(now, key)
        self._sounding, self._struck_at = [], now

    def _joining(self, now: float, key: Key) -> Syllable | None:
        before = next((note.key.syllable for note in reversed(self._sounding) if note.can_join(now)), None)
        return opened(before) if before and key.keeps_syllable else before

    def _lead_for(self, now: float, key: Key) -> float:
        # The next note is likely to be as short as the last, and its vowel must be heard.
        room = _LEAD_SHARE * (now - self._struck_at) if key.room is None else key.room
        return max((lead for lead in _LEADS if lead <= room), default=_LEADS[0])

    def _articulation(
        self, voice: Voice, syllable: Syllable, joined_from: Syllable | None, lead: float
    ) -> Articulation:
        diction = replace(diction_of(syllable, joined_from), most_lead=lead, most_settling=min(0.05, 0.7 * lead))
        if (id(voice), diction) not in self._prepared:
            if len(self._prepared) >= _MOST_PREPARED:
                del self._prepared[next(iter(self._prepared))]
            # Keeping the voice keeps its id from being used again.
            self._prepared[id(voice), diction] = voice, voice.prepare(diction)
        return self._prepared[id(voice), diction][1]
