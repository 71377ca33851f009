"""Singing keys as they come, with neither a note's length nor the next key known."""

import math
from collections.abc import Container, Hashable, Iterable
from dataclasses import dataclass, replace
from itertools import count

from patricia.lyrics.phonemes import Syllable, carried_on, opened
from patricia.score.expression import Expression, gain_of
from patricia.score.model import DEFAULT_VELOCITY
from patricia.singing.articulations import Articulations
from patricia.singing.cues import Change, Cue, Cut, Onset, Origin, Release, new_note_id
from patricia.singing.diction import diction_of
from patricia.singing.foresight import Foresight, Window
from patricia.singing.guide import Due
from patricia.singing.hands import End, Hands, Press, Start, Step
from patricia.singing.preutterance import Preutterance
from patricia.singing.shaping import NoteContext, Shape, seed_of, shape_of
from patricia.singing.touch import LEAD_SHARE, VELOCITY_STEPS, Touch
from patricia.voice.base import Diction, Voice

_LEADS = (0.03, 0.045, 0.06, 0.08, 0.1, 0.12)
"""The time allowed from key to vowel in quick playing. A few fixed steps let a prepared syllable be found again."""
_MOST_SETTLING = 0.08
"""A key that is let go waits for this."""
_VOWEL_LEAVING, _VOWEL_ARRIVING = 0.03, 0.04
"""For a held note whose vowel follows a hand."""
_FADE_SECONDS, _QUICKEST_FADE = 0.05, 0.015
_CLOSURE = 0.03
"""The silence between two detached syllables, without which a "t" or a "p" is not heard as one."""
_STILL_VOWEL = 0.035
"""For so long after its release, a note has not begun to fade."""
_HURRIED_END = 0.02
"""About as much of a consonant follows its key."""
_MIDDLE_PULL = 0.2


@dataclass(frozen=True)
class Key:
    """A key that was struck, with all that decides how it sounds."""

    press: Press
    velocity: float
    syllable: Syllable
    voice: Voice
    expression: Expression
    keeps_syllable: bool = False
    """It carries on the syllable that is sounding, which therefore must not close."""
    is_free: bool = False
    """Its syllable was spelled out by hand."""


@dataclass(eq=False)
class _SungNote:
    onset: Onset
    """Not the one that is sent, which comes to hold its samples."""
    key: Key
    started_at: float
    settled_at: float
    """When its vowel is steady."""
    middle: float
    """The pitch that its phrase has moved around."""
    joinable_until: float = math.inf
    """When its vowel is over. A key that is struck before then goes on from that vowel."""
    tail_at: float = math.inf
    """When it leaves its vowel, once it has been let go."""
    silent_at: float = math.inf
    has_given_way: bool = False
    """The next syllable's consonant has taken over from it."""


class Legato:
    """Makes cues of what `Hands` decides, and joins each syllable to the one before."""

    def __init__(self, touch: Touch, keys_before: int = 0) -> None:
        """Each key varies by its place in the playing, which may be taken up after so many keys."""
        self._touch = touch
        self._hands, self._count = Hands(), count(keys_before)
        self._notes: dict[Press, _SungNote] = {}
        self._joined_from: dict[int, Syllable | None] = {}
        """For each zone in the present chord, what its first key went on from."""
        self._clear_at: dict[int, float] = {}
        """For each zone, when the notes that were let go before the present chord are out of its way."""
        self._struck_at, self._since_last, self._room = -math.inf, math.inf, math.inf
        self._chord: list[Press] = []
        """The keys of the latest chord."""
        self._articulations, self._foresight = Articulations(), Foresight()
        self._preutterance: Preutterance | None = None

    def strike(self, now: float, key: Key, starts_chord: bool) -> list[Cue]:
        if starts_chord:
            self._since_last, self._room = now - self._struck_at, self._room_for(now)
            self._struck_at, self._joined_from, self._chord = now, {}, []
            self._foresight.strike(now, key.syllable)
        self._chord.append(key.press)
        zone, is_first = key.press.zone, key.press.zone not in self._joined_from
        start, *others = self._hands.strike(now, key.press, starts_chord)
        assert isinstance(start, Start)
        before = self._joinable(now, start.after)
        joined_from = self._syllable_before(before, key) if start.after else self._joined_from.get(zone)
        self._joined_from.setdefault(zone, joined_from)
        taken = before if start.takes_over else None
        ending: list[_SungNote] = []
        if is_first:
            released = [note for note in self._released(zone) if note is not taken]
            self._clear_at[zone] = max((note.silent_at + _CLOSURE for note in released), default=now)
            ending = [note for note in released if now < note.silent_at]
        onset = self._after_consonant(now, key, is_in_chord=not is_first)
        fade = _FADE_SECONDS
        if not onset:
            diction, pause = self._diction(key, joined_from, self._room), 0.0
            if not joined_from:
                # The end of the last syllable would cover the consonant, so it gets the time that this can spare.
                spare = diction.most_lead - self._articulations.of(key.voice, diction).lead
                pause = max(0, min(self._clear_at[zone] - now, spare))
                fade = max(pause, _QUICKEST_FADE)
            onset = self._onset(now, key, diction, taken, pause=pause, is_in_chord=not is_first)
        elif taken:
            ending.append(taken)
        fades = [self._fade(now, note, fade) for note in ending]
        return [onset, *fades, *self._cues(now, others), *self._give_up(now)]

    def next_turn(self, upcoming: Key, due: Due | None = None) -> float:
        """Return when `foresee` next has something to do, if no key moves."""
        if self._preutterance:
            return self._preutterance.until
        window = self._window(upcoming, due)
        return window.opens if window else math.inf

    def foresee(self, now: float, upcoming: Key, due: Due | None = None) -> list[Cue]:
        """Start the next key's consonant if its time has come, or give up one that has waited too long."""
        if self._preutterance:
            return self._give_up(now)
        window = self._window(upcoming, due)
        if not window or now < window.opens:
            return []
        self._foresight.guess(now)
        if now >= window.closes:
            return []
        notes = self._chord_notes()
        is_joined = now <= min(note.tail_at + _STILL_VOWEL for note in notes) and notes[0].silent_at > now
        diction = self._waiting_diction(upcoming, notes[0].key.syllable if is_joined else None, window.opens)
        if not (diction.can_wait or self._bridges(notes[0], upcoming.syllable, diction)):
            return []
        sounds = [self._give_way(now, note, upcoming.voice, diction) for note in notes]
        self._preutterance = Preutterance(upcoming.syllable, upcoming.voice, diction, now, window.closes, sounds)
        return [replace(sound) for sound in sounds]

    def is_settled(self, now: float) -> bool:
        """Whether every note that sounds has reached its vowel."""
        return all(now >= self._notes[press].settled_at for press in self._hands.sounding())

    def respell(self, now: float, syllable: Syllable) -> list[Cue]:
        """Have the notes that sound go on to another syllable, with no new attack."""
        cues: list[Cue] = []
        for press in self._hands.sounding():
            before = self._notes[press]
            key = replace(before.key, syllable=syllable, keeps_syllable=not syllable.onset)
            diction = self._diction(key, self._syllable_before(before, key), math.inf)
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
            if self._preutterance and any(press.name == name for press in self._chord):
                cues += [Cut(sound.note, 0.01) for sound in self._preutterance.sounds]
                self._preutterance = None
            self._chord = [press for press in self._chord if press.name != name]
            cues += [Cut(note.onset.note, 0.01) for press, note in self._notes.items() if press.name == name]
        return cues

    def express(self, name: Hashable, expression: Expression) -> list[Cue]:
        notes = [n for press, n in self._notes.items() if press.name == name and n.key.expression != expression]
        for note in notes:
            note.key = replace(note.key, expression=expression)
        sounding = self._hands.sounding()
        return [Change(note.onset.note, expression) for note in notes if note.key.press in sounding]

    def sounding(self) -> list[Press]:
        return self._hands.sounding()

    def held(self) -> list[Press]:
        return self._hands.held()

    def presses(self) -> list[Press]:
        return self._hands.presses()

    def anticipate(self, upcoming: Key) -> bool:
        """Do one piece of the work that the next key may need, joined or not, hard or soft. False once none is left."""
        latest = next(reversed(self._notes.values()), None)
        for velocity in (upcoming.velocity, *VELOCITY_STEPS):
            for before in (latest.key.syllable if latest else None, None):
                diction = self._diction(replace(upcoming, velocity=velocity), before, self._room)
                if not self._articulations.has(upcoming.voice, diction):
                    self._articulations.of(upcoming.voice, diction).anticipate(upcoming.expression.tract)
                    return True
        return False

    def _cues(self, now: float, steps: Iterable[Step]) -> list[Cue]:
        cues = [self._end(now, step) if isinstance(step, End) else self._resume(now, step) for step in steps]
        known = set(self._hands.presses())
        self._notes = {press: note for press, note in self._notes.items() if press in known}
        if not set(self._chord) & set(self._hands.sounding()):
            self._foresight.release(now)
        return cues

    def _chord_notes(self) -> list[_SungNote]:
        """Those of the latest chord that sound, or else those that sounded last."""
        notes = [self._notes[press] for press in self._chord if press in self._notes]
        last_end = max((note.tail_at for note in notes), default=0)
        return [note for note in notes if note.tail_at >= last_end - _STILL_VOWEL]

    def _window(self, upcoming: Key, due: Due | None) -> Window | None:
        notes = self._chord_notes()
        if (
            not notes
            or self._touch.lookahead
            or upcoming.is_free
            or upcoming.keeps_syllable
            or upcoming.syllable.line == 0
        ):
            return None
        lead = self._touch.most_consonants() / 1000 - _HURRIED_END
        window = self._foresight.window(upcoming.syllable, due, lead)
        if not window:
            return None
        opens = max(window.opens, *(note.settled_at for note in notes))
        if opens > min(note.tail_at for note in notes) + _STILL_VOWEL:  # so the last syllable ends by itself
            opens = max(opens + lead / 2, *(note.silent_at for note in notes))
        return window._replace(opens=opens)

    @staticmethod
    def _bridges(note: _SungNote, upcoming: Syllable, diction: Diction) -> bool:
        """Whether a released vowel should wait for the key itself, since silence would break a word or a tap."""
        is_tied = bool(upcoming.onset or (upcoming.text and not note.key.syllable.ends_word))
        return is_tied and len(diction.before) == 1 and note.tail_at < math.inf

    def _waiting_diction(self, upcoming: Key, joined_from: Syllable | None, opens: float) -> Diction:
        room = self._room_for(opens + self._touch.most_consonants() / 1000)
        return replace(self._diction(replace(upcoming, velocity=DEFAULT_VELOCITY), joined_from, room), waits=True)

    def _give_way(self, now: float, note: _SungNote, voice: Voice, diction: Diction) -> Onset:
        """End a note, and return the sound of the next consonant on its pitch."""
        shape = replace(note.onset.shape.after(now - note.started_at), timbre=((0, 0),))
        sound = replace(note.onset, note=new_note_id(), voice=voice, expression=note.key.expression, shape=shape)
        sound = replace(sound, diction=diction, articulation=self._articulations.of(voice, diction))
        note.joinable_until, note.silent_at, note.has_given_way = -math.inf, min(note.silent_at, now), True
        return replace(sound, takes_over=note.onset.note) if diction.is_joined else sound

    def _after_consonant(self, now: float, key: Key, is_in_chord: bool) -> Onset | None:
        """Return a key's sound, if its consonant has started already."""
        waiting = self._preutterance
        if not waiting:
            return None
        if now > waiting.until or key.keeps_syllable or not waiting.is_for(key.syllable, key.voice):
            waiting.until = now
            return None
        diction, sound = waiting.answer(now, key.press.pitch)
        before = next((note for note in self._notes.values() if sound and note.onset.key == sound.key), None)
        onset = self._onset(now, key, diction, before if diction.before else None, is_in_chord=is_in_chord)
        return replace(onset, takes_over=sound.note, from_key=sound.key) if sound else onset

    def _give_up(self, now: float) -> list[Cue]:
        """If the consonant's time is over, let it die away. A key that is still down has its vowel again."""
        waiting = self._preutterance
        if not waiting or now < waiting.until:
            return []
        self._preutterance = None
        held = [press for press in self._hands.sounding() if self._notes[press].has_given_way]
        return [*(Release(sound.note) for sound in waiting.sounds), *(self._resume(now, Start(p)) for p in held)]

    def _end(self, now: float, end: End) -> Cue:
        note = self._notes[end.press]
        if not end.closes:
            return self._fade(now, note, _FADE_SECONDS)
        # A tail starts only once the head is over, however short the key was.
        note.tail_at = max(now, note.settled_at)
        note.joinable_until = min(note.joinable_until, note.tail_at + note.onset.articulation.closing)
        note.silent_at = min(note.silent_at, note.tail_at + note.onset.articulation.tail)
        return Release(note.onset.note)

    def _released(self, zone: int) -> list[_SungNote]:
        return [note for press, note in self._notes.items() if press.zone == zone and note.silent_at < math.inf]

    @staticmethod
    def _fade(now: float, note: _SungNote, seconds: float) -> Cut:
        note.tail_at, note.silent_at = min(note.tail_at, now), min(note.silent_at, now + seconds)
        note.joinable_until = min(note.joinable_until, note.silent_at)
        return Cut(note.onset.note, seconds)

    def _resume(self, now: float, start: Start) -> Cue:
        """A key that has waited sings the vowel of the key that it follows, or else its own, with no consonant."""
        key, before = self._notes[start.press].key, self._notes[start.after] if start.after else None
        syllable = carried_on(before.key.syllable if before else opened(key.syllable))
        key = replace(key, syllable=syllable, keeps_syllable=True)
        self._chord = [start.press if press is start.after else press for press in self._chord]
        return self._onset(now, key, self._diction(key, self._syllable_before(before, key), _LEADS[0]), before)

    def _onset(
        self,
        now: float,
        key: Key,
        diction: Diction,
        before: _SungNote | None,
        shape: Shape | None = None,
        pause: float = 0.0,
        is_in_chord: bool = False,
    ) -> Onset:
        articulation = self._articulations.of(key.voice, diction)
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
        self._notes[key.press] = _SungNote(onset, key, now, now + (pause + articulation.head), middle)
        takes_over, from_key = (before.onset.note, before.key.press.pitch) if before else (None, None)
        return replace(onset, takes_over=takes_over, from_key=from_key, pause=pause)

    def _joinable(self, now: float, press: Press | None) -> _SungNote | None:
        return self._notes[press] if press and now <= self._notes[press].joinable_until else None

    @staticmethod
    def _syllable_before(before: _SungNote | None, key: Key) -> Syllable | None:
        if before is None:
            return None
        return opened(before.key.syllable) if key.keeps_syllable else before.key.syllable

    def _room_for(self, now: float) -> float:
        # The next note is likely to be as short as the last, and its vowel must be heard.
        room = LEAD_SHARE * (now - self._struck_at)
        if room > _LEADS[-1]:
            return math.inf
        return max((lead for lead in _LEADS if lead <= room), default=_LEADS[0])

    def _diction(self, key: Key, joined_from: Syllable | None, room: float) -> Diction:
        lead, pace = self._touch.timing(key.velocity, room, key.is_free)
        diction = diction_of(key.syllable, joined_from)
        settling, restarts = min(_MOST_SETTLING, 0.6 * room), diction.restarts and not key.keeps_syllable
        return replace(diction, most_lead=lead, most_settling=settling, pace=pace, restarts=restarts)
