"""One sung line of a track. Each chord is planned as it comes near, with the tempo, voice and words of that moment."""

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from patricia.lyrics.phonemes import VOCABLE, Syllable, carried_on, opened
from patricia.score.expression import Expression
from patricia.score.part import Note, expression_of
from patricia.sequencing.clocks import Clock
from patricia.sequencing.tunes import EXACTLY, Chord, Source
from patricia.singing.breaths import LONGEST_BREATH, with_room_to_breathe
from patricia.singing.cues import SOONEST_HANDOVER, Change, Cue, Cut, Onset, Release, TimedCue
from patricia.singing.cursor import Cursor
from patricia.singing.phrasing import LONGEST_LEAD, Sung, breath_before, diction_for, join, onset_of, release_time
from patricia.voice.base import Voice

END_SECONDS = 0.06
TOO_LATE_SECONDS = 0.25
"""After a stall, notes that are this long past are left out, rather than sung in a burst."""

_NEAR_SECONDS = LONGEST_LEAD + LONGEST_BREATH
_LONGEST_JOIN_SECONDS = 0.3
_SENDING_SECONDS, _LEAST_LEAD = 0.012, 0.02
_RELEASE_AHEAD_SECONDS = 0.03
"""A release is sent at the last moment, since a note that joins on may still come."""
_MIDDLE_PULL = 0.25
_NOTES_KEPT = 32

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


@dataclass(frozen=True)
class Moment:
    """What a line needs to know in a turn."""

    now: float
    until: float
    """Cues up to this time are wanted."""
    clock: Clock
    controllers: Expression
    longest_lead: float = LONGEST_LEAD


@dataclass(eq=False)
class _Voiced:
    """A note that is planned or sounding."""

    written: Note
    sung: Sung
    onset: Onset
    expression: Expression
    closing: float = 0.0
    """Seconds from its release to its end."""
    is_over: bool = False


class Line:
    """Sings a source's chords, each vowel on its beat."""

    def __init__(self, name: str, source: Source, voice: Voice, words: Cursor | None) -> None:
        """With no `words`, the notes have their own."""
        self.source, self.voice, self.words = source, Changing(voice), Changing(words)
        self.end = math.inf
        """The beat at which another takes over from it."""
        self.left_out = 0
        self._name, self._count = name, 0
        self._waiting: deque[Chord] = deque()
        self._sent: deque[tuple[Chord, Cursor | None, int]] = deque(maxlen=_NOTES_KEPT)
        """Each with its cursor's place before it."""
        self._planned: list[_Voiced] = []
        self._latest: list[_Voiced] = []
        self._sounding: list[_Voiced] = []
        self._since_breath: deque[Note] = deque(maxlen=_NOTES_KEPT)
        self._syllable, self._middle = VOCABLE, 0.0
        self._is_stale, self._has_breathed = True, False

    @property
    def sent_until(self) -> float:
        """The beat of the latest chord that can no longer be changed."""
        return self._sent[-1][0][0].start if self._sent else -math.inf

    @property
    def is_sounding(self) -> bool:
        return bool(self._sounding or self._upcoming(0))

    def replan(self) -> None:
        self._is_stale = True

    def due(self, moment: Moment) -> Iterator[TimedCue]:
        """It starts one chord at most, so that a key never waits behind many."""
        self._prepare(moment)
        if self._planned:
            yield from self._starts(moment)
            self._prepare(moment)
        for note in self._sounding:
            yield from self._steering(moment, note)
        self._sounding = [note for note in self._sounding if not note.is_over]

    def hush(self, beat: float = math.inf) -> list[Cue]:
        """End what sounds. What was sent for `beat` or later is to be sung again."""
        notes = [*self._sounding, *self._latest]
        ids = {note.sung.id for note in notes} | {note.onset.takes_over for note in notes if note.onset.takes_over}
        while self._sent and self.sent_until >= beat - EXACTLY:
            chord, cursor, index = self._sent.pop()
            self._waiting.appendleft(chord)
            if cursor:
                cursor.index = index
        self._sounding, self._latest, self._planned, self._is_stale = [], [], [], True
        self._since_breath.clear()
        return [Cut(each, END_SECONDS) for each in sorted(ids)]

    def move(self, origin: float, beat: float) -> None:
        """Go on from another beat, with the words that belong there. It must have been hushed."""
        self.voice, self.words = Changing(self.voice.latest), Changing(self.words.latest)
        self._waiting.clear()
        self._sent.clear()
        skipped = self.source.move(origin, beat)
        if cursor := self.words.latest:
            cursor.index = skipped % len(cursor.lyric.syllables)

    def _upcoming(self, place: int) -> Chord | None:
        chord = self._waiting[place] if place < len(self._waiting) else None
        return chord if chord and chord[0].start < self.end - EXACTLY else None

    def _prepare(self, moment: Moment) -> None:
        clock, near = moment.clock, moment.clock.beat_at(moment.until + _NEAR_SECONDS)
        self._fetch(near)
        while (chord := self._upcoming(0)) and clock.time_of(chord[0].start) < moment.now - TOO_LATE_SECONDS:
            self._pass()
            self.left_out += 1
        is_near = chord and chord[0].start <= near
        if chord and is_near and len(self._waiting) < 2:
            self._fetch(clock.beat_at(clock.time_of(chord[0].end) + _LONGEST_JOIN_SECONDS))
        if self._is_stale or (is_near and not self._planned):
            self._is_stale = False
            self._retime(clock, chord)
            self._planned = self._plan(moment, chord) if chord and is_near else []
            for note in self._sounding:
                note.closing = note.sung.note.end - release_time(note.sung, note.onset.articulation)

    def _fetch(self, until: float) -> None:
        if chords := self.source.take(min(until, self.end)):
            self._is_stale |= len(self._waiting) < 2
            self._waiting += chords

    def _retime(self, clock: Clock, following: Chord | None) -> None:
        for note in self._sounding:
            note.sung.note = self._timed(clock, note.written, note.sung.note.syllable)
        for note in self._latest:
            next_beat = following[0].start if following else self.end
            note.sung.until_next, note.sung.next_pitch = clock.time_of(next_beat) - note.sung.note.start, None

    def _timed(self, clock: Clock, note: Note, syllable: Syllable) -> Note:
        start = clock.time_of(note.start)
        return Note(start, clock.time_of(min(note.end, self.end)) - start, note.pitch, note.velocity, syllable)

    def _written_syllable(self, chord: Chord, after: Chord | None = None) -> Syllable:
        if not (cursor := self.words.at(chord[0].start)):
            return chord[0].syllable
        is_second = after is not None and self.words.at(after[0].start) is cursor
        return cursor.lyric.syllables[(cursor.index + is_second) % len(cursor.lyric.syllables)]

    def _whole_syllable(self, written: Syllable) -> Syllable:
        return replace(written, phonemes=carried_on(self._syllable).phonemes) if written.is_hold else written

    def _plan(self, moment: Moment, chord: Chord) -> list[_Voiced]:
        clock, voice, following = moment.clock, self.voice.at(chord[0].start), self._upcoming(1)
        written = self._written_syllable(chord)
        next_written = self._written_syllable(following, chord) if following else VOCABLE
        after = [self._timed(clock, note, next_written) for note in following or ()]
        if after and not voice.settings.style.is_plain:
            chord = self._with_breath(clock, chord, written, after[0])
        syllable = self._whole_syllable(written)
        syllable = opened(syllable) if after and after[0].syllable.is_hold else syllable
        start, last = clock.time_of(chord[0].start), self._latest[0].sung.note if self._latest else None
        since_last = start - last.start if last else math.inf
        until_next = (after[0].start if after else clock.time_of(self.end)) - start
        notes = [Sung(self._timed(clock, note, written), syllable, since_last, until_next) for note in chord]
        notes[0].rest_before = start - max((each.sung.note.end for each in self._latest), default=-math.inf)
        join([each.sung for each in self._latest if not each.is_over], notes)
        join(notes, [Sung(note, syllable, 0, 0) for note in after])
        return [self._voiced(moment, voice, *pair, chord[0].pitch) for pair in zip(chord, notes, strict=True)]

    def _with_breath(self, clock: Clock, chord: Chord, written: Syllable, after: Note) -> Chord:
        note = self._timed(clock, chord[0], written)
        end = with_room_to_breathe([*self._since_breath, note, after])[-2].end if written.ends_word else note.end
        return chord if end == note.end else [replace(n, duration=clock.beat_at(end) - n.start) for n in chord]

    def _voiced(self, moment: Moment, voice: Voice, written: Note, sung: Sung, lowest: float) -> _Voiced:
        sung.middle = (self._middle or lowest) + written.pitch - lowest
        diction, time_left = diction_for(sung, voice), sung.note.start - moment.now - _SENDING_SECONDS
        lead = min(diction.most_lead, moment.longest_lead, max(time_left, _LEAST_LEAD))
        # It always has its ending, since what was to follow it may be stopped or replaced.
        diction = replace(diction, coda=sung.syllable.coda, most_lead=lead)
        expression = expression_of(written, written.start, self.source.expression_at(written.start))
        onset = onset_of(sung, voice, diction, expression, self._name, (self._count, written.pitch))
        return _Voiced(written, sung, onset, expression)

    def _starts(self, moment: Moment) -> Iterator[TimedCue]:
        first = self._planned[0]
        vowel_at = moment.clock.time_of(first.written.start)
        if not self._has_breathed and (breath := breath_before(first.sung, first.onset)):
            time = vowel_at - first.onset.lead - breath.seconds
            self._has_breathed = time <= moment.until
            if moment.now <= time <= moment.until:
                yield time, replace(breath, expression=breath.expression.under(moment.controllers))
        if vowel_at - max(note.onset.lead for note in self._planned) > moment.until:
            return
        for note in self._planned:
            sung = note.sung
            soonest = max(moment.now, sung.before.sounds_at + SOONEST_HANDOVER if sung.before else -math.inf)
            sung.sounds_at = max(soonest, moment.clock.time_of(note.written.start) - note.onset.lead)
            sung.settled_at, sung.before = sung.sounds_at + note.onset.articulation.head, None
            note.expression = note.expression.under(moment.controllers)
            yield sung.sounds_at, replace(note.onset, expression=note.expression)
        taken_over = {note.onset.takes_over for note in self._planned}
        self._latest = self._planned
        self._sounding = [note for note in self._sounding if note.sung.id not in taken_over] + self._latest
        if not first.onset.takes_over:
            self._since_breath.clear()
        self._since_breath.append(first.sung.note)
        self._middle += (_MIDDLE_PULL if self._middle else 1) * (first.written.pitch - self._middle)
        self._pass()

    def _pass(self) -> None:
        chord = self._waiting.popleft()
        self._syllable, cursor = self._whole_syllable(self._written_syllable(chord)), self.words.at(chord[0].start)
        self._sent.append((chord, cursor, cursor.index if cursor else 0))
        if cursor:
            cursor.advance()
        self._count, self._planned, self._is_stale, self._has_breathed = self._count + 1, [], True, False

    def _steering(self, moment: Moment, note: _Voiced) -> Iterator[TimedCue]:
        written, sung = note.written, note.sung
        beat = min(max(moment.clock.beat_at(moment.now), written.start), written.end - 2 * EXACTLY)
        expression = expression_of(written, beat, self.source.expression_at(beat)).under(moment.controllers)
        if expression != note.expression:
            note.expression = expression
            yield max(moment.now, sung.sounds_at), Change(sung.id, expression)
        is_joined = sung.continued and note in self._latest and self._planned
        time = max(sung.sounds_at, moment.clock.time_of(min(written.end, self.end)) - note.closing)
        if not is_joined and time <= min(moment.until, moment.now + _RELEASE_AHEAD_SECONDS):
            note.is_over = True
            yield time, Release(sung.id)
