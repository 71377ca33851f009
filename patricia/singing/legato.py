"""Singing keys as they come, with neither a note's length nor the next key known."""

import math
from collections.abc import Container, Hashable, Iterable, Iterator
from dataclasses import replace
from itertools import count

from patricia.lyrics.phonemes import Syllable, carried_on, opened
from patricia.score.expression import Expression, gain_of
from patricia.singing.cues import Change, Cue, Cut, Onset, Origin, TimedCue, new_note_id
from patricia.singing.guide import Due
from patricia.singing.hands import End, Hands, Press, Start, Step
from patricia.singing.key_dictions import LEAST_ROOM, KeyDictions, room_after
from patricia.singing.keys import Key, SungKey
from patricia.singing.preutterance import Preutterance
from patricia.singing.shaping import NoteContext, Shape, seed_of, shape_of
from patricia.singing.touch import Touch
from patricia.voice.base import Diction

_VOWEL_LEAVING, _VOWEL_ARRIVING = 0.03, 0.04
"""For a held note whose vowel follows a hand."""
_FADE_SECONDS, _QUICKEST_FADE, _CUT_SECONDS = 0.05, 0.015, 0.01
_CLOSURE = 0.03
"""The silence between two detached syllables, without which a "t" or a "p" is not heard as one."""
_MIDDLE_PULL = 0.2


class Legato:
    """Makes cues of what `Hands` decides, and joins each syllable to the one before."""

    def __init__(self, touch: Touch, keys_before: int = 0) -> None:
        """Each key varies by its place in the playing, which may be taken up after so many keys."""
        self._touch = touch
        self._hands, self._count = Hands(), count(keys_before)
        self._notes: dict[Press, SungKey] = {}
        self._joined_from: dict[int, Syllable | None] = {}
        """For each zone in the present chord, what its first key went on from."""
        self._clear_at: dict[int, float] = {}
        """For each zone, when the notes that were let go before the present chord are out of its way."""
        self._struck_at, self._since_last, self._room = -math.inf, math.inf, math.inf
        self._chord: list[Press] = []
        """The keys of the latest chord."""
        self._dictions = KeyDictions(touch)
        self._preutterance = Preutterance(self._dictions)

    def strike(self, now: float, key: Key, starts_chord: bool) -> list[Cue]:
        if starts_chord:
            self._since_last, self._room = now - self._struck_at, room_after(now - self._struck_at)
            self._struck_at, self._joined_from, self._chord = now, {}, []
            self._preutterance.foresight.strike(now, key.syllable)
        self._chord.append(key.press)
        zone, is_first = key.press.zone, key.press.zone not in self._joined_from
        start, *others = self._hands.strike(now, key.press, starts_chord)
        assert isinstance(start, Start)
        before = self._joinable(now, start.after)
        joined_from = self._syllable_before(before, key) if start.after else self._joined_from.get(zone)
        self._joined_from.setdefault(zone, joined_from)
        taken = before if start.takes_over else None
        ending: list[SungKey] = []
        if is_first:
            released = [note for note in self._released(zone) if note is not taken]
            self._clear_at[zone] = max((note.silent_at + _CLOSURE for note in released), default=now)
            ending = [note for note in released if now < note.silent_at]
        fade = _FADE_SECONDS
        if begun := self._preutterance.answer(now, key, self._room):
            left, gave_way, consonant = begun
            onset = self._onset(now, key, left, gave_way if left.before else None, is_in_chord=not is_first)
            onset = replace(onset, takes_over=consonant.note, from_key=consonant.key) if consonant else onset
            ending += [taken] if taken else []
        else:
            diction, pause = self._dictions.of(key, joined_from, self._room), 0.0
            if not joined_from:
                # The end of the last syllable would cover the consonant, so it gets the time that this can spare.
                spare = diction.most_lead - self._dictions.prepared(key.voice, diction).lead
                pause = max(0, min(self._clear_at[zone] - now, spare))
                fade = max(pause, _QUICKEST_FADE)
            onset = self._onset(now, key, diction, taken, pause=pause, is_in_chord=not is_first)
        return [onset, *(note.fade(now, fade) for note in ending), *self._cues(now, others), *self._give_up(now)]

    def may_foresee(self, due: Due | None) -> bool:
        """False if there is surely nothing for `foresee` to do until a key moves."""
        is_watching = self._preutterance.foresight.is_watching(due) and not self._touch.lookahead
        return is_watching or self._preutterance.is_waiting

    def next_turn(self, upcoming: Key, due: Due | None = None) -> float:
        """Return when `foresee` next has something to do, if no key moves."""
        return self._preutterance.next_turn(self._chord_notes(), upcoming, due)

    def foresee(self, now: float, until: float, upcoming: Key, due: Due | None = None) -> Iterator[TimedCue]:
        """Yield the consonants that start early, or are given up, from now until then if no key moves."""
        while (now := max(now, self.next_turn(upcoming, due))) <= until and now < math.inf:
            cues = self._give_up(now) + self._preutterance.start(now, self._chord_notes(), upcoming, due)
            yield from ((now, cue) for cue in cues)

    def expect_no_key(self, now: float) -> list[Cue]:
        self._preutterance.expect_no_key(now)
        return self._give_up(now)

    def is_settled(self, now: float) -> bool:
        """Whether every note that sounds has reached its vowel."""
        return all(now >= self._notes[press].settled_at for press in self._hands.sounding())

    def respell(self, now: float, syllable: Syllable) -> list[Cue]:
        """Have the notes that sound go on to another syllable, with no new attack."""
        cues: list[Cue] = []
        for press in self._hands.sounding():
            before = self._notes[press]
            key = replace(before.key, syllable=syllable, keeps_syllable=not syllable.onset)
            diction = self._dictions.of(key, self._syllable_before(before, key), math.inf)
            if key.keeps_syllable:
                diction = replace(diction, most_lead=_VOWEL_LEAVING, most_settling=_VOWEL_ARRIVING)
            cues.append(self._onset(now, key, diction, before, before.onset.shape.after(now - before.started_at)))
        return cues

    def let_go(self, now: float, name: Hashable, is_pedal_down: bool = False) -> list[Cue]:
        return self._cues(now, self._hands.lift(now, name, is_pedal_down))

    def lift_pedal(self, now: float, zone: int) -> list[Cue]:
        return self._cues(now, self._hands.lift_pedal(zone))

    def reserve(self, names: Container[Hashable]) -> None:
        self._hands.reserve(names)

    def silence(self, names: Iterable[Hashable]) -> list[Cue]:
        cues: list[Cue] = []
        for name in names:
            self._hands.forget(name)
            self._chord = [press for press in self._chord if press.name != name]
            cues += [Cut(self._sound_of(note), _CUT_SECONDS) for note in self._notes_of(name)]
        return cues

    def express(self, name: Hashable, expression: Expression) -> list[Cue]:
        notes = [note for note in self._notes_of(name) if note.key.expression != expression]
        for note in notes:
            note.key = replace(note.key, expression=expression)
        sounding = self._hands.sounding()
        return [Change(self._sound_of(note), expression) for note in notes if note.key.press in sounding]

    def sounding(self) -> list[Press]:
        return self._hands.sounding()

    def held(self) -> list[Press]:
        return self._hands.held()

    def presses(self) -> list[Press]:
        return self._hands.presses()

    def anticipate(self, upcoming: Key) -> bool:
        """Do one piece of the work that the next key may need. False once none is left."""
        latest = next(reversed(self._notes.values()), None)
        return self._dictions.anticipate(upcoming, latest.key.syllable if latest else None, self._room)

    def _cues(self, now: float, steps: Iterable[Step]) -> list[Cue]:
        cues = [self._end(now, step) if isinstance(step, End) else self._resume(now, step) for step in steps]
        known = set(self._hands.presses())
        self._notes = {press: note for press, note in self._notes.items() if press in known}
        if not set(self._chord) & set(self._hands.sounding()):
            self._preutterance.foresight.release(now)
        return cues

    def _chord_notes(self) -> list[SungKey]:
        return [self._notes[press] for press in self._chord if press in self._notes]

    def _notes_of(self, name: Hashable) -> list[SungKey]:
        return [note for press, note in self._notes.items() if press.name == name]

    def _sound_of(self, note: SungKey) -> int:
        return (self._preutterance.sound_after(note) or note.onset).note

    def _give_up(self, now: float) -> list[Cue]:
        """End a consonant that has waited in vain. A key that is still down then has its vowel again."""
        cues = self._preutterance.give_up(now)
        held = [press for press in self._hands.sounding() if self._notes[press].has_given_way] if cues else []
        return cues + [self._resume(now, Start(press)) for press in held]

    def _end(self, now: float, end: End) -> Cue:
        note = self._notes[end.press]
        return note.release(now) if end.closes else note.fade(now, _FADE_SECONDS)

    def _released(self, zone: int) -> list[SungKey]:
        return [note for press, note in self._notes.items() if press.zone == zone and note.silent_at < math.inf]

    def _resume(self, now: float, start: Start) -> Cue:
        """A key that has waited sings the vowel of the key that it follows, or else its own, with no consonant."""
        key, before = self._notes[start.press].key, self._notes[start.after] if start.after else None
        syllable = carried_on(before.key.syllable if before else opened(key.syllable))
        key = replace(key, syllable=syllable, keeps_syllable=True)
        self._chord = [start.press if press is start.after else press for press in self._chord]
        return self._onset(now, key, self._dictions.of(key, self._syllable_before(before, key), LEAST_ROOM), before)

    def _onset(
        self,
        now: float,
        key: Key,
        diction: Diction,
        before: SungKey | None,
        shape: Shape | None = None,
        pause: float = 0.0,
        is_in_chord: bool = False,
    ) -> Onset:
        articulation = self._dictions.prepared(key.voice, diction)
        self._notes.pop(key.press, None)  # so that the latest is last
        pitch, gain, settings = key.press.pitch, gain_of(key.velocity), key.voice.settings
        middle = before.middle + _MIDDLE_PULL * (pitch - before.middle) if before else pitch
        step = None if before is None else 0.0 if key.expression.glide else pitch - before.key.press.pitch
        place = NoteContext(pitch, key.syllable, pitch - middle, step, self._since_last)
        seed = seed_of(settings.name, next(self._count), pitch, key.syllable.phonemes)
        shape = shape or shape_of(place, pause + articulation.lead, settings, seed)
        line = f"Keys, channel {key.press.zone + 1}" if key.press.zone else "Keys"
        origin = Origin(line, key.syllable, self._touch.most_consonants(key.is_free), is_in_chord)
        onset = Onset(new_note_id(), key.voice, diction, articulation, pitch, gain, key.expression, shape, origin)
        self._notes[key.press] = SungKey(onset, key, now, now + (pause + articulation.head), middle)
        takes_over, from_key = (before.onset.note, before.key.press.pitch) if before else (None, None)
        return replace(onset, takes_over=takes_over, from_key=from_key, pause=pause)

    def _joinable(self, now: float, press: Press | None) -> SungKey | None:
        return self._notes[press] if press and now <= self._notes[press].joinable_until else None

    @staticmethod
    def _syllable_before(before: SungKey | None, key: Key) -> Syllable | None:
        if before is None:
            return None
        return opened(before.key.syllable) if key.keeps_syllable else before.key.syllable
