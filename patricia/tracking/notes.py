"""Where one note ends and the next begins.

A played note ends when the pitch leaves it, or the sound is struck again. A sung one also ends at the next
syllable. `played.py` and `sung.py` say which key comes next, and how soon that is known.
"""

import math
from collections import deque
from collections.abc import Callable, Collection
from statistics import median

from patricia.tracking import played
from patricia.tracking.consonants import OPENING, ConsonantFinder
from patricia.tracking.contour import LONGEST_SCOOP, WIDEST_SWING
from patricia.tracking.readings import HOP_SECONDS, PitchReading, hops_in
from patricia.tracking.sung import LATEST, Aim, AimFinder, Manner

_DIP_DB, _RISE_DB, _TAIL_DB, _GONE_DB = 10, 10, 16, 35
_PEAK_FALL_DB, _TROUGH_RISE_DB = 12 * HOP_SECONDS, 30 * HOP_SECONDS

_HYSTERESIS = 0.26
"""How much nearer another key must be, in semitones."""
_SAME_PITCH = 0.3
"""A note that was given a key other than its nearest keeps it, while it stays this close to where it was."""
_FALLING_DB = 4
_LONGEST_GAP = hops_in(0.03)
_SHORTEST_SYLLABLE = hops_in(0.05)
_LONGEST_LEAD_SECONDS = 0.15
"""From a new pitch that is known during a voiced consonant, to its vowel."""


class Envelope:
    """Follows a sound's level, to tell when it starts, stops and is struck again."""

    def __init__(self, gate: float) -> None:
        """Sound under `gate`, in dB of full scale, is silence."""
        self.is_struck = False
        """It has just risen sharply out of a dip, as between two notes on one key."""
        self._gate = self._level = self._peak = gate
        self._trough = math.inf

    def hear(self, reading: PitchReading) -> None:
        decibels = self._level = reading.decibels
        # A breath on the microphone can be far louder than the note after it, so only a pitch sets the peak.
        pitched = decibels if reading.hertz else self._gate
        self._peak = max(pitched, self._peak - _PEAK_FALL_DB)
        self._trough = min(self._trough + _TROUGH_RISE_DB, max(decibels, self._gate) if self.is_tail else math.inf)
        self.is_struck = decibels > self._trough + _RISE_DB
        if self.is_struck:  # so that a soft note is not measured against a loud one before it
            self._peak, self._trough = pitched, math.inf

    @property
    def is_in_dip(self) -> bool:
        return self._level < self._peak - _DIP_DB

    @property
    def is_tail(self) -> bool:
        return self._level < self._peak - _TAIL_DB

    @property
    def is_silent(self) -> bool:
        return self._level < max(self._gate, self._peak - _GONE_DB)


class NoteFinder:
    """Turns a stream of readings into the key that is meant."""

    def __init__(self, nearest: Callable[[float], int], gate: float) -> None:
        """`nearest` gives the key for a pitch."""
        self.key: int | None = None
        self.count = 0
        """Of the notes so far, which tells a key from the same key struck again."""
        self.began = 0.0
        """When the latest note's sound began, which is before it could be known."""
        self._nearest, self._envelope = nearest, Envelope(gate)
        self._mouth, self._manner, self._aims = ConsonantFinder(), Manner(), AimFinder(nearest)
        self._unplaced: deque[float] = deque(maxlen=LONGEST_SCOOP)
        """The latest pitches, since one was the key's or a syllable began."""
        self._recent: deque[played.Moment] = deque(maxlen=hops_in(0.06))
        self._is_note_due = True
        """The next pitch is a new note whatever its key. The last key may sound on until it is known."""
        self._gap = self._held_for = 0
        self._held_sum = self._centre = self._vowel_due_by = 0.0

    @property
    def pitch(self) -> float | None:
        return self._recent[-1][1] if self._recent else None

    def expect(self, keys: Collection[int]) -> None:
        """Favour these keys until the next note has begun."""
        self._aims.written = keys

    def hear(self, reading: PitchReading, pitch: float | None) -> None:
        """Take the next reading. `pitch` is the reading as a fractional key."""
        envelope = self._envelope
        self._hear_onsets(reading)
        if envelope.is_silent or (self._is_note_due and envelope.is_tail):
            pitch = None
        if pitch is not None and self.key is None and not self._unplaced:
            self._manner.attack()
        self._manner.hear(reading, pitch)
        self._recent.append((reading, pitch))
        self._gap = self._gap + 1 if pitch is None else 0
        if pitch is None:
            # A rough patch at full level is more likely the same note than a rest.
            if self._gap >= _LONGEST_GAP * (1 if envelope.is_in_dip else 4):
                self._after_gap(reading.time)
        elif self.key is None or self._is_note_due:
            self._unplaced.append(pitch)
            self._begin(reading.time, self._new_note())
        elif self._holds(self.key, pitch):
            self._unplaced.clear()
            self._held_sum, self._held_for = self._held_sum + pitch, self._held_for + 1
        else:
            self._unplaced.append(pitch)
            self._change(reading.time, self.key)

    def commit(self) -> None:
        """Start a new note on the pitch of this moment, since the player has pressed a trigger."""
        if self.pitch is not None:
            self._begin_within_sound(self._recent[-1][0].time, self._aims.of_pitch(self.pitch))

    def _hear_onsets(self, reading: PitchReading) -> None:
        """Make a new note due, if the sound has been struck again or a syllable has begun."""
        mouth, manner = self._mouth, self._manner
        self._envelope.hear(reading)
        consonant = mouth.hear(reading)
        if consonant and consonant.is_plain:
            manner.attack()
        if not manner.is_phrase:
            if self._envelope.is_struck:
                self._end()
        elif consonant and reading.time < self._vowel_due_by:
            self._vowel_due_by = 0.0
        elif consonant:
            self._begin(reading.time, self._short_note() if self._is_note_due else None)
            self._is_note_due = True
            self._unplaced.clear()
        elif mouth.is_opening and self._is_note_due:
            while len(self._unplaced) > OPENING:  # they were a consonant's
                self._unplaced.popleft()

    def _holds(self, key: int, pitch: float) -> bool:
        is_nearest = abs(pitch - key) - abs(pitch - self._nearest(pitch)) < _HYSTERESIS
        return is_nearest or (abs(pitch - self._centre) < _SAME_PITCH and self._nearest(self._centre) != key)

    def _new_note(self) -> Aim | None:
        """The note that is due, once it is known. A first one may be a long swoop, so it waits unless it is written."""
        pitches = list(self._unplaced)
        if self._manner.is_phrase:
            return self._aims.of_syllable(pitches) or (self._short_note() if self._mouth.is_shut else None)
        aim = self._aims.of_syllable(pitches) if self._aims.written else None
        if aim and self._aims.is_written(aim.key):
            return aim
        pitch = played.opening_pitch(pitches, self._recent)
        return None if pitch is None else self._aims.of_pitch(pitch)

    def _change(self, now: float, key: int) -> None:
        """Move to another key with no new syllable, once the pitch has."""
        pitches, mouth, is_sung = list(self._unplaced), self._mouth, self._manner.is_sung
        is_falling = self._recent[-1][0].decibels < self._recent[0][0].decibels - _FALLING_DB
        if is_falling or (is_sung and (mouth.is_in_consonant or mouth.is_opening)):
            return
        aim = None
        if played.has_leapt(pitches, self._recent, sheerly=is_sung):
            aim = self._aims.of_pitch(pitches[-1])
            if is_sung:
                self._manner.leap()
        elif self._envelope.is_tail:
            return
        elif is_sung:
            aim = self._aims.of_slur(key, pitches)
        elif (pitch := played.slid_pitch(key, pitches)) is not None:
            aim = self._aims.of_pitch(pitch)
        if aim and aim.key != key and not (is_sung and self._holds(key, aim.centre)):
            self._begin_within_sound(now, aim)
        elif aim and (not is_sung or len(pitches) >= LATEST):
            self._unplaced.clear()

    def _after_gap(self, now: float) -> None:
        aim = self._short_note()
        if aim and (self._is_note_due or (self._manner.is_phrase and abs(aim.centre - self._centre) > WIDEST_SWING)):
            self._begin(now, aim)
            self._gap = 0
        else:
            self._end()

    def _short_note(self) -> Aim | None:
        """One that is over before it could settle: better late than never."""
        middle = median(self._unplaced or [0])
        least = _SHORTEST_SYLLABLE if self._manner.is_phrase else played.SHORTEST_NOTE
        is_note = sum(abs(pitch - middle) < 0.5 for pitch in self._unplaced) >= least
        return self._aims.of_pitch(middle) if is_note else None

    def _begin_within_sound(self, now: float, aim: Aim) -> None:
        """If that is during a consonant, its vowel is the same note and not another."""
        self._begin(now, aim)
        self._vowel_due_by = now + _LONGEST_LEAD_SECONDS if self._mouth.is_in_dip else 0.0

    def _begin(self, now: float, aim: Aim | None) -> None:
        """Start that note, if there is one."""
        if aim:
            self.began = now - (len(self._unplaced) + self._gap) * HOP_SECONDS
            self._end()
            self.key, self.count, self._centre = aim.key, self.count + 1, aim.centre
            self._is_note_due, self._aims.written = False, ()

    def _end(self) -> None:
        if self._held_for > played.SHORTEST_NOTE:
            self._aims.remember(self._held_sum / self._held_for, self._held_for)
        self.key, self._is_note_due = None, True
        self._held_sum, self._held_for, self._vowel_due_by = 0.0, 0, 0.0
        self._unplaced.clear()
