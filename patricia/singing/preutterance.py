"""Preutterance: the next syllable's consonant, sung before its key so that the vowel can land on it.

The consonant starts when `Foresight` allows. It waits for a key that is late, hurries for one that is early, and is
given up if none comes.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from patricia.score.model import DEFAULT_VELOCITY
from patricia.singing.cues import Cue, Cut, Onset, new_note_id
from patricia.singing.foresight import Foresight, Window
from patricia.singing.guide import Due
from patricia.singing.key_dictions import KeyDictions, room_after
from patricia.singing.keys import Key, SungKey
from patricia.voice.base import Diction

_STILL_VOWEL = 0.035
"""For so many seconds after its release, a note has not begun to fade."""
_AFTER_THE_KEY = 0.02
"""About so much of a consonant is left for its key."""
_GIVING_UP_SECONDS = 0.03
_CHORD_SECONDS = 0.04
"""Once one key has come, the consonant's other pitches wait this long for theirs."""


@dataclass
class _Waiting:
    upcoming: Key
    diction: Diction
    since: float
    until: float
    sounds: dict[SungKey, Onset]
    """For each note that has given way, the consonant on its pitch, until a key takes that over."""


class Begun(NamedTuple):
    """A key's syllable whose consonant has already started."""

    left: Diction
    gave_way: SungKey | None = None
    consonant: Onset | None = None
    """The sound that took over from that note. A chord's further key may find none left."""


class Preutterance:
    """Starts one consonant at a time, on each pitch of the latest chord."""

    def __init__(self, dictions: KeyDictions) -> None:
        self.foresight = Foresight()
        self._dictions = dictions
        self._waiting: _Waiting | None = None

    @property
    def is_waiting(self) -> bool:
        return self._waiting is not None

    def sound_after(self, note: SungKey) -> Onset | None:
        """Return the waiting consonant that a note has given way to."""
        return self._waiting.sounds.get(note) if self._waiting else None

    def next_turn(self, chord: Sequence[SungKey], upcoming: Key, due: Due | None) -> float:
        """Return when a consonant is next to be started or given up, if no key moves."""
        if self._waiting:
            return self._waiting.until
        window = self._window(_last_to_end(chord), upcoming, due)
        return window.opens if window else math.inf

    def start(self, now: float, chord: Sequence[SungKey], upcoming: Key, due: Due | None) -> list[Cue]:
        """Start the consonant, if its time has come. The chord's notes then give way to it."""
        notes = _last_to_end(chord)
        window = None if self._waiting else self._window(notes, upcoming, due)
        if not window or now < window.opens:
            return []
        self.foresight.guess(now)
        is_joined = all(now <= note.tail_at + _STILL_VOWEL and now < note.silent_at for note in notes)
        room = room_after(window.opens + self._lead - notes[0].started_at)
        usual = replace(upcoming, velocity=DEFAULT_VELOCITY)
        diction = self._dictions.of(usual, notes[0].key.syllable if is_joined else None, room)
        if now >= window.closes or not (diction.can_wait or _vowel_waits(notes[0], upcoming, diction)):
            return []
        waiting = replace(diction, waits=window.closes - now)
        sounds = {note: self._sound_after(now, note, upcoming, waiting) for note in notes}
        self._waiting = _Waiting(upcoming, diction, now, window.closes, sounds)
        return [replace(sound) for sound in sounds.values()]

    def answer(self, now: float, key: Key, room: float) -> Begun | None:
        """Take a key. Return None unless its consonant has started."""
        waiting = self._waiting
        if not waiting:
            return None
        if now > waiting.until or key.keeps_syllable or key.syllable.phonemes != waiting.upcoming.syllable.phonemes:
            waiting.until = now
            return None
        waiting.until = min(waiting.until, now + _CHORD_SECONDS)
        if key.voice is not waiting.upcoming.voice:
            return None
        left = replace(waiting.diction, begun=now - waiting.since, most_lead=min(waiting.diction.most_lead, room))
        nearest = min(waiting.sounds, key=lambda note: abs(note.onset.key - key.press.pitch), default=None)
        return Begun(left, nearest, waiting.sounds.pop(nearest)) if nearest else Begun(left)

    def expect_no_key(self, now: float) -> None:
        self.foresight.guess(math.inf)
        if self._waiting:
            self._waiting.until = now

    def give_up(self, now: float) -> list[Cue]:
        """End the consonant, if its time is over."""
        waiting = self._waiting
        if not waiting or now < waiting.until:
            return []
        self._waiting = None
        self.foresight.give_up(waiting.since, now)
        return [Cut(sound.note, _GIVING_UP_SECONDS) for sound in waiting.sounds.values()]

    @property
    def _lead(self) -> float:
        return max(0.0, self._dictions.touch.most_consonants() / 1000 - _AFTER_THE_KEY)

    def _window(self, notes: Sequence[SungKey], upcoming: Key, due: Due | None) -> Window | None:
        is_in_a_lyric = not upcoming.is_free and upcoming.syllable.line != 0
        if not (notes and is_in_a_lyric) or upcoming.keeps_syllable:
            return None
        window = self.foresight.window(upcoming.syllable, due, self._lead)
        if not window:
            return None
        opens = max(window.opens, *(note.settled_at for note in notes))
        if any(opens > note.tail_at + _STILL_VOWEL for note in notes):
            # The last syllable ends by itself, and after silence a consonant takes about half the time.
            opens = max(opens + self._lead / 2, *(note.silent_at for note in notes))
        return window._replace(opens=opens)

    def _sound_after(self, now: float, note: SungKey, upcoming: Key, diction: Diction) -> Onset:
        shape = replace(note.onset.shape.after(now - note.started_at), timbre=((0, 0),))
        note.give_way(now)
        return replace(
            note.onset,
            note=new_note_id(),
            voice=upcoming.voice,
            diction=diction,
            articulation=self._dictions.prepared(upcoming.voice, diction),
            expression=note.key.expression,
            shape=shape,
            takes_over=note.onset.note if diction.is_joined else None,
        )


def _last_to_end(chord: Sequence[SungKey]) -> list[SungKey]:
    """Those of a chord's notes that sound, or else those that sounded last."""
    last_end = max((note.tail_at for note in chord), default=0)
    return [note for note in chord if note.tail_at >= last_end - _STILL_VOWEL]


def _vowel_waits(note: SungKey, upcoming: Key, diction: Diction) -> bool:
    """Whether a released vowel should itself wait for the key, since silence would break a word or a tap."""
    is_tied = bool(upcoming.syllable.onset or (upcoming.syllable.text and not note.key.syllable.ends_word))
    return is_tied and len(diction.before) == 1 and note.tail_at < math.inf
