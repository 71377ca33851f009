"""Singing keys a fixed time after they come, which is time enough to sing them as known notes are sung."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from patricia.playback.breaths import LONGEST_BREATH
from patricia.playback.phrasing import LONGEST_LEAD, Sung, breath_before, context_of, release_time, timed
from patricia.score.expression import velocity_of
from patricia.score.model import ScoreNote
from patricia.score.part import Note
from patricia.singing.cues import SOONEST_HANDOVER, Cue, CueQueue, Cut, Onset, Release, TimedCue
from patricia.singing.shaping import shape_of

_TOGETHER_SECONDS = 0.01
"""The messages of one moment come within this of one another, in any order."""
_SENDING_SECONDS = 0.012
_USUAL_SECONDS = 0.5
"""The length that a first note is taken to have, while it is still down."""
_SHORTEST_BREATH = 0.25
"""Out of silence, a shorter one is heard as an "f"."""
_REMEMBERED_SECONDS = 2.0


@dataclass(eq=False)
class _Key:
    """A key that has come. Its times are those at which it is to be heard."""

    onset: Onset
    start: float
    since_last: float
    end: float = math.inf
    before: "_Key | None" = None
    after: "_Key | None" = None
    """The one that takes over from it."""
    sung: Sung | None = None
    """Once it has been sent."""
    needs_release: bool = False


class Lookahead:
    """Holds a player's cues back. Each note's consonants then start early, so that its vowel is just so late.

    The longer the delay, the more is known of a note before it must start: its length, and the note after it.
    """

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self._keys: dict[int, _Key] = {}
        self._waiting = CueQueue()
        self._chord_at, self._since_last = -math.inf, math.inf

    @property
    def is_waiting(self) -> bool:
        return bool(self._waiting) or any(key.needs_release or not key.sung for key in self._keys.values())

    def take(self, now: float, cue: Cue) -> None:
        """Take a cue that would be performed now, if there were no delay."""
        time = now + self.seconds
        if isinstance(cue, Onset) and cue.origin.is_by_hand:
            self._strike(time, cue)
            return
        key = self._keys.get(cue.note) if isinstance(cue, Release | Cut) else None
        if key:
            key.end = min(key.end, time)
        if key and isinstance(cue, Release):
            key.needs_release = not key.after
        else:
            self._waiting.add(time, cue)

    def due(self, now: float, ahead: float) -> Iterator[TimedCue]:
        """Yield the cues that must now be sent, in order of time. None is more than `ahead` seconds early."""
        until = now + min(ahead, _SENDING_SECONDS)
        notice = min(self.seconds - _TOGETHER_SECONDS, LONGEST_LEAD + LONGEST_BREATH)
        for key in self._keys.values():
            if not key.sung and now >= key.start - notice:
                self._plan(key, now)
            if key.sung and key.needs_release:
                time = max(key.sung.sounds_at, release_time(self._among_others(key), key.onset.articulation))
                if time <= until:  # and no sooner, since a key that joins on may still come
                    key.needs_release = False
                    self._waiting.add(time, Release(key.onset.note))
        yield from self._waiting.due(until)

    def _strike(self, time: float, onset: Onset) -> None:
        if not onset.origin.is_in_chord:
            self._chord_at, self._since_last = time, time - self._chord_at
        over = time - self.seconds - _REMEMBERED_SECONDS
        self._keys = {note: key for note, key in self._keys.items() if key.end > over}
        key = self._keys[onset.note] = _Key(onset, time, self._since_last)
        self._join(self._keys.get(onset.takes_over or 0), key)

    @staticmethod
    def _join(before: _Key | None, key: _Key) -> None:
        if before:
            key.before, before.after = before, key
            before.end, before.needs_release = min(before.end, key.start), False

    def _plan(self, key: _Key, now: float) -> None:
        onset, voice = key.onset, key.onset.voice
        if onset.joined and not key.before:  # after a wide leap, the key before came up a moment too late to be joined
            ended = (each for each in self._keys.values() if abs(each.end - key.start) <= _TOGETHER_SECONDS)
            self._join(next((each for each in ended if each.sung and not each.after), None), key)
        sung = self._among_others(key)
        diction = timed(replace(onset.diction, pace=None), sung, voice)
        diction = replace(diction, most_lead=min(diction.most_lead, max(0.0, key.start - now - _SENDING_SECONDS)))
        articulation = voice.prepare(diction)
        context = replace(context_of(sung, slides=onset.expression.glide > 0), is_known=key.end < math.inf)
        shape = shape_of(context, articulation.lead, voice.settings, onset.shape.seed)
        origin = replace(onset.origin, consonants=None)
        onset = replace(onset, diction=diction, articulation=articulation, shape=shape, origin=origin, pause=0.0)
        sung.sounds_at = key.start - articulation.lead
        if key.before and sung.before:
            onset = replace(onset, takes_over=key.before.onset.note, from_key=key.before.onset.key)
            sung.sounds_at = max(sung.sounds_at, sung.before.sounds_at + SOONEST_HANDOVER)
        sung.settled_at = sung.sounds_at + articulation.head
        key.onset, key.sung, key.before, sung.before = onset, sung, None, None
        self._breathe(key, now)
        self._waiting.add(sung.sounds_at, replace(onset))

    def _breathe(self, key: _Key, now: float) -> None:
        """Take a breath before a note, in whatever silence is still to come."""
        silent_from = max([now, *(each.end for each in self._keys.values() if each.sung and each is not key)])
        breath = None if key.onset.origin.is_in_chord else breath_before(key.onset, key.start - silent_from)
        if breath and breath.seconds >= _SHORTEST_BREATH:
            self._waiting.add(key.start - key.onset.lead - breath.seconds, breath)

    def _among_others(self, key: _Key) -> Sung:
        """The key as a note, from all that is known so far. One that is still down may be as long as the last."""
        onset = key.onset
        length = key.end - key.start if key.end < math.inf else min(key.since_last, _USUAL_SECONDS)
        later = [each.start for each in self._keys.values() if each.start > key.start + _TOGETHER_SECONDS]
        nearby = [each.onset.key for each in self._keys.values()]
        written = ScoreNote(key.start, key.start + length, onset.key, velocity_of(onset.gain), onset.origin.syllable)
        note = Note(key.start, length, written.pitch, written.velocity, written.syllable, written)
        sung = Sung(note, note.syllable, key.since_last, min(later, default=math.inf) - key.start)
        sung.middle, sung.before = sum(nearby) / len(nearby), key.before.sung if key.before else None
        sung.next_pitch = key.after.onset.key if key.after else None
        return sung
