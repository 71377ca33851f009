"""A sung line. Each chord is planned as it comes near, with the tempo, the voice and the words of that moment."""

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from statistics import fmean
from typing import Generic, TypeVar

from patricia.lyrics.phonemes import VOCABLE, Syllable, carried_on, opened
from patricia.playback.breaths import LONGEST_BREATH, Phrase
from patricia.playback.clocks import Clock
from patricia.playback.line import Line, Moment
from patricia.playback.phrasing import (
    LONGEST_LEAD,
    Sung,
    breath_before,
    diction_for,
    join,
    onset_of,
    release_time,
    within,
)
from patricia.playback.sources import CHORDS_AROUND, Chord, Source
from patricia.score.expression import Expression
from patricia.score.model import EXACTLY, ScoreNote
from patricia.score.part import Note, runs_into
from patricia.singing.cues import SOONEST_HANDOVER, Breath, Change, Onset, Release, TimedCue
from patricia.singing.cursor import Cursor
from patricia.singing.shaping import seed_of
from patricia.voice.base import Voice

_NEAR_SECONDS = LONGEST_LEAD + LONGEST_BREATH
_LONGEST_JOIN_SECONDS = 0.3
_SENDING_SECONDS, _LEAST_LEAD = 0.012, 0.02
_RELEASE_AHEAD_SECONDS = 0.03
"""A release is sent at the last moment, since a note that joins on may still come."""
_HOLD_SECONDS = 1.0
"""How long a singer holds a note past its end, while waiting for a soloist."""

_Value = TypeVar("_Value")


class Changing(Generic[_Value]):
    """A value that can be changed from a beat on."""

    def __init__(self, value: _Value) -> None:
        self._values = [(-math.inf, value)]

    @property
    def latest(self) -> _Value:
        return self._values[-1][1]

    def at(self, beat: float) -> _Value:
        return next((value for start, value in reversed(self._values) if start <= beat + EXACTLY), self._values[0][1])

    def change(self, beat: float, value: _Value) -> None:
        self._values = [*[each for each in self._values if each[0] < beat][-2:], (beat, value)]


@dataclass(eq=False)
class _Voiced:
    """A note that is planned or sounding."""

    sung: Sung
    onset: Onset
    expression: Expression
    closing: float = 0.0
    """Seconds from its release to its end."""
    is_over: bool = False

    @property
    def in_beats(self) -> ScoreNote:
        return self.sung.note.in_beats


class SungLine(Line):
    """Sings a source's chords. Consonants start early, so that each vowel lands on its beat."""

    def __init__(self, name: str, source: Source, voice: Voice, words: Cursor | None = None) -> None:
        """With no `words`, the notes have their own."""
        super().__init__(source)
        self.voice, self.words = Changing(voice), Changing(words)
        self._name, self._first_turn = name, math.inf
        self._places: deque[tuple[Cursor | None, int]] = deque(maxlen=self._sent.maxlen)
        """For each chord that was sent, its cursor and that cursor's place before it."""
        self._planned: list[_Voiced] = []
        self._latest: list[_Voiced] = []
        self._sounding: list[_Voiced] = []
        self._breath: Breath | None = None
        self._has_breathed, self._phrase, self._syllable = False, Phrase(), VOCABLE

    def is_idle(self, limit: float = math.inf) -> bool:
        return not self._sounding and super().is_idle(limit)

    def due(self, moment: Moment) -> Iterator[TimedCue]:
        """It starts one chord at most, so that a key never waits behind many."""
        self._first_turn = min(self._first_turn, moment.now)
        self._prepare(moment)
        if self._planned and self._planned[0].in_beats.beat < moment.limit:
            yield from self._starts(moment)
        for note in self._sounding:
            yield from self._steering(moment, note)
        self._sounding = [note for note in self._sounding if not note.is_over]

    def next_turn(self, moment: Moment) -> float:
        times, chord = [math.inf], self._upcoming()
        if self._planned:
            times.append(min(self._start_times(self._time_for(self._waiting[0], moment))))
        elif chord:
            times.append(moment.clock.time_of(chord[0].beat) - _NEAR_SECONDS)
        for note in self._sounding:
            beat = self._beat_in(note, moment)
            change = min([self.source.next_change(beat), *(at for at in note.in_beats.changes if at > beat + EXACTLY)])
            if change < note.in_beats.end - 2 * EXACTLY:
                times.append(moment.clock.time_of(change))
            times.append(self._release_time(note, moment))
        return min(times)

    def move(self, origin: float, beat: float) -> int:
        """The words go to those that belong there."""
        self.voice, self.words = Changing(self.voice.latest), Changing(self.words.latest)
        skipped, cursor = super().move(origin, beat), self.words.latest
        if cursor:
            cursor.index = skipped % len(cursor.lyric.syllables)
        return skipped

    def _silenced(self) -> list[int]:
        notes = [*self._sounding, *self._latest]
        self._sounding, self._latest, self._planned, self._phrase = [], [], [], Phrase()
        return sorted({each for note in notes for each in (note.sung.id, note.onset.takes_over) if each})

    def _pass(self, time: float) -> None:
        chord = self._waiting[0]
        self._syllable, cursor = self._whole_syllable(self._written_syllable(chord)), self.words.at(chord[0].beat)
        self._places.append((cursor, cursor.index if cursor else 0))
        if cursor:
            cursor.advance()
        self._planned, self._has_breathed = [], False
        super()._pass(time)

    def _take_back(self) -> None:
        cursor, index = self._places.pop()
        if cursor:
            cursor.index = index
        super()._take_back()

    def _prepare(self, moment: Moment) -> None:
        """Plan the next chord if it is near, or plan it again if anything has changed."""
        clock, near = moment.clock, moment.clock.beat_at(moment.until + _NEAR_SECONDS)
        self._fetch(near)
        chord = self._next_in_time(moment)
        is_near = chord and chord[0].beat <= near
        if chord and is_near and len(self._waiting) < 2:
            self._fetch(clock.beat_at(clock.time_of(chord[0].end) + _LONGEST_JOIN_SECONDS))
        if not (self._is_stale or (is_near and not self._planned)):
            return
        self._is_stale = False
        for note in () if moment.is_fixed else self._sounding:
            note.sung.note = self._timed(clock, note.in_beats, note.sung.note.syllable)
        for note in self._latest:
            next_time = clock.time_of(chord[0].beat if chord else self.end)
            note.sung.until_next, note.sung.next_pitch = next_time - note.sung.note.start, None
        self._planned = self._plan(moment, chord) if chord and is_near else []
        for note in self._sounding:
            note.closing = note.sung.note.end - release_time(note.sung, note.onset.articulation)

    def _timed(self, clock: Clock, note: ScoreNote, syllable: Syllable) -> Note:
        start = clock.time_of(note.beat)
        return Note(start, clock.time_of(min(note.end, self.end)) - start, note.pitch, note.velocity, syllable, note)

    def _written_syllable(self, chord: Chord, after: Chord | None = None) -> Syllable:
        cursor = self.words.at(chord[0].beat)
        if not cursor:
            return chord[0].syllable
        is_second = after is not None and self.words.at(after[0].beat) is cursor
        return cursor.lyric.syllables[(cursor.index + is_second) % len(cursor.lyric.syllables)]

    def _whole_syllable(self, written: Syllable) -> Syllable:
        return replace(written, phonemes=carried_on(self._syllable).phonemes) if written.is_hold else written

    def _plan(self, moment: Moment, chord: Chord) -> list[_Voiced]:
        clock, voice, following = moment.clock, self.voice.at(chord[0].beat), self._upcoming(1)
        written = self._written_syllable(chord)
        notes = [self._timed(clock, note, written) for note in chord]
        next_written = self._written_syllable(following, chord) if following else VOCABLE
        after = [self._timed(clock, note, next_written) for note in following or ()]
        phrase = self._phrase.with_note(notes[0])
        end = phrase.breath_at(after[0], voice.settings.style.is_plain) if after else None
        if end is not None:
            for i, note in enumerate(notes):
                if runs_into(note, after[0]):
                    notes[i] = self._timed(clock, replace(note.in_beats, end=clock.beat_at(end)), written)
        syllable = self._whole_syllable(written)
        syllable = opened(syllable) if after and after[0].syllable.is_hold else syllable

        start, before = notes[0].start, [each.sung.note for each in self._latest]
        since_last = start - before[0].start if before else math.inf
        until_next = (after[0].start if after else clock.time_of(self.end)) - start
        coming = (self._upcoming(place) for place in range(1, CHORDS_AROUND + 1))
        middle = fmean([*phrase.pitches, *(each[0].pitch for each in coming if each)])
        plan = [Sung(note, syllable, since_last, until_next, middle + note.pitch - chord[0].pitch) for note in notes]
        join([each.sung for each in self._latest if not each.is_over], plan)
        join(plan, [Sung(note, syllable, 0, 0) for note in after])

        voiced = [self._voiced(moment, voice, sung) for sung in plan]
        opening = clock.time_of(0) if moment.is_fixed else self._first_turn  # no one breathes over a count-in
        silent_from = max((each.sung.note.end for each in (*self._latest, *self._sounding)), default=opening)
        needs_none = self._has_breathed or chord[0].nuance.breath is False
        self._breath = None if needs_none else breath_before(voiced[0].onset, start - silent_from)
        return voiced

    def _voiced(self, moment: Moment, voice: Voice, sung: Sung) -> _Voiced:
        diction, note = diction_for(sung, voice), sung.note.in_beats
        if not moment.is_fixed:
            time_left = max(sung.note.start - moment.now - _SENDING_SECONDS, _LEAST_LEAD)
            lead = min(diction.most_lead, moment.longest_lead, time_left)
            # It always has its ending, since what was to follow it may be stopped or replaced.
            diction = replace(diction, coda=sung.syllable.coda, most_lead=lead)
        elif sung.note.start - self._first_turn < LONGEST_LEAD:
            diction = within(sung.note.start - self._first_turn, sung, diction, voice)
        expression = note.expression_at(note.beat, self.source.expression_at(note.beat))
        # Bare notes are known by their track too, so that two tracks of the same notes are two singers.
        seed = seed_of(*note.id, self._name if self.words.at(note.beat) else "")
        return _Voiced(sung, onset_of(sung, voice, diction, expression, self._name, seed), expression)

    def _start_times(self, vowel_at: float) -> tuple[float, float]:
        """Return when the planned chord's breath starts, if it is still to come, and when its first sound does."""
        breath_at = vowel_at - self._planned[0].onset.lead - self._breath.seconds if self._breath else math.inf
        return breath_at, vowel_at - max(note.onset.lead for note in self._planned)

    def _starts(self, moment: Moment) -> Iterator[TimedCue]:
        first, vowel_at = self._planned[0], self._time_for(self._waiting[0], moment)
        breath_at, sounds_at = self._start_times(vowel_at)
        if self._breath and breath_at <= moment.until:
            breath, self._breath, self._has_breathed = self._breath, None, True
            if breath_at >= moment.now - 1e-6:
                yield breath_at, replace(breath, expression=breath.expression.under(moment.controllers))
        if sounds_at > moment.until:
            return
        for note in self._planned:
            sung, own_vowel_at = note.sung, max(vowel_at, moment.clock.time_of(note.in_beats.beat))
            soonest = max(moment.now, sung.before.sounds_at + SOONEST_HANDOVER if sung.before else -math.inf)
            sung.sounds_at = max(soonest, own_vowel_at - note.onset.lead)
            sung.settled_at, sung.before = sung.sounds_at + note.onset.articulation.head, None
            note.expression = note.expression.under(moment.controllers)
            yield sung.sounds_at, replace(note.onset, expression=note.expression)
        taken_over = {note.onset.takes_over for note in self._planned}
        self._latest, self._phrase = self._planned, self._phrase.with_note(first.sung.note)
        self._sounding = [note for note in self._sounding if note.sung.id not in taken_over] + self._latest
        self._pass(first.sung.sounds_at + first.onset.lead)
        self._prepare(moment)

    def _steering(self, moment: Moment, note: _Voiced) -> Iterator[TimedCue]:
        beat = self._beat_in(note, moment)
        expression = note.in_beats.expression_at(beat, self.source.expression_at(beat)).under(moment.controllers)
        if expression is not note.expression and expression != note.expression:
            note.expression = expression
            yield max(moment.now, note.sung.sounds_at), Change(note.sung.id, expression)
        time = self._release_time(note, moment)
        if time <= min(moment.until, moment.now + _RELEASE_AHEAD_SECONDS):
            note.is_over = True
            self._is_stale |= note.sung.continued
            yield time, Release(note.sung.id)

    def _beat_in(self, note: _Voiced, moment: Moment) -> float:
        return min(max(moment.clock.beat_at(moment.now), note.in_beats.beat), note.in_beats.end - 2 * EXACTLY)

    def _release_time(self, note: _Voiced, moment: Moment) -> float:
        end = moment.clock.time_of(min(note.in_beats.end, self.end))
        if note.sung.continued and note in self._latest and self._planned:
            return math.inf if self._planned[0].in_beats.beat < moment.limit else end + _HOLD_SECONDS
        return max(note.sung.sounds_at, end - note.closing)
