"""Live singing: events in, cues out."""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from typing import cast

from patricia.lyrics.phonemes import Syllable, carried_on, opened
from patricia.midi import status
from patricia.midi.controllers import (
    ALL_SOUND_OFF,
    CONSONANT,
    ENDS_ALL_NOTES,
    KEEP_SYLLABLE,
    PEDALS,
    RESET_CONTROLLERS,
    SOSTENUTO,
    SUSTAIN,
)
from patricia.midi.events import Control, NoteOff, NoteOn, Played
from patricia.score.model import DEFAULT_VELOCITY
from patricia.singing.channels import DRUMS, Channels
from patricia.singing.chords import Chords
from patricia.singing.cues import Cue, TimedCue
from patricia.singing.cursor import Cursor
from patricia.singing.fingers import Fingers, KeyName
from patricia.singing.guide import Due, Guide
from patricia.singing.hands import Press
from patricia.singing.keys import Key
from patricia.singing.left_hand import LeftHand
from patricia.singing.legato import Legato
from patricia.singing.mouth import Mouth, consonant_value
from patricia.singing.touch import Touch
from patricia.translation import tr
from patricia.voice.base import Voice


class Performer:
    """Gives each key its syllable, voice and expression, and has it sung, played or ignored."""

    def __init__(
        self,
        cursor: Cursor,
        voices: Sequence[Voice],
        notify: Callable[[str], None],
        touch: Touch | None = None,
        transpose: int = 0,
        mouth: Mouth | None = None,
    ) -> None:
        self.cursor = cursor
        self.mouth = mouth
        """For free singing. While there is one, keys take their syllables from it, and the lyric waits."""
        self.voices = voices
        """One for each channel."""
        self.touch = touch or Touch()
        self.channels = Channels(self.touch.mpe)
        self.transpose = transpose
        self.channel = 0
        """Of the latest key."""
        self.latest: Key | None = None
        self.written: Syllable | None = None
        """The syllable that the latest event took, as it is written; None if it took none."""
        self.guide: Guide | None = None
        """Without one, keys are counted."""
        self.has_two_hands = True
        """False where the notes come from a voice or a theremin, which cannot also play an accompaniment."""
        self._notify = notify
        self._chords, self._legato, self._left_hand = Chords(), Legato(self.touch), LeftHand()
        self._fingers = Fingers(self.channels)
        self._played: set[KeyName] = set()
        self._explained: set[str] = set()

    @property
    def voice(self) -> Voice:
        """That of the latest key's channel."""
        return self.voices[self.channels.zone_of(self.channel)]

    def ignores(self, channel: int) -> bool:
        return channel == DRUMS == self.channels.zone_of(channel) and not self.touch.sings_drums

    def is_for_singer(self, note: NoteOn) -> bool:
        """Whether a key is neither a drum pad nor under the split."""
        return not self.ignores(note.channel) and note.key >= (self.touch.split or 0)

    def is_left_hand(self, event: Played) -> bool:
        """Whether a key, when it was last struck, was played on the plain keyboard."""
        return not isinstance(event, Control) and (event.channel, event.key) in self._played

    def play(self, now: float, event: Played) -> list[Cue]:
        self.written = None
        match event:
            case NoteOff(key=key, channel=channel):
                return self._let_go(now, (channel, key))
            case NoteOn() if self.ignores(event.channel):
                self._explain(tr("Channel 10 is for drums, and is not sung. To sing, set the keyboard to channel 1."))
            case NoteOn():
                return self._strike(now, event)
            case Control() if not self.ignores(event.channel):
                return self._control(now, event)
        return []

    def follow_mouth(self, now: float, is_letting_go: bool = False) -> list[Cue]:
        """Take the held notes to what the mouth has become, if that is due. `written` is then their syllable."""
        mouth, latest, self.written = self.mouth, self.latest, None
        if not (mouth and latest and (mouth.has_ending_alone if is_letting_go else now >= mouth.changes_at)):
            return []
        if not (self.sounding() and self._legato.is_settled(now)):
            return []
        self.written = mouth.for_held(now, latest.syllable)
        if not self.written:
            return []
        self.latest = replace(latest, syllable=self.written, keeps_syllable=False)
        return self._legato.respell(now, self.written)

    @property
    def is_changing(self) -> bool:
        """Whether a held note has yet to follow the mouth."""
        return bool(self.mouth and math.isfinite(self.mouth.changes_at) and self.sounding())

    def sounding(self) -> list[Press]:
        return self._legato.sounding()

    def lifting_hands(self) -> list[Control | NoteOff]:
        """The events that would end every note, for when the keyboard is no longer there to send them."""
        pedals = [
            Control(status.CONTROL, (pedal, 0), channel)
            for channel in range(len(self.voices))
            for pedal in PEDALS
            if self.channels.zone_of(channel) == channel and self.channels.is_on(channel, pedal)
        ]
        return [*pedals, *(NoteOff(key, channel) for channel, key in self._names(self._legato.held()))]

    def reset(self, now: float) -> None:
        """Put every controller and zone as it was at the start. The hands must have been lifted."""
        self.channels = Channels(self.touch.mpe)
        self._fingers = Fingers(self.channels)
        if self.mouth:
            self.mouth.take(now, CONSONANT, consonant_value(None))

    def foresee(self, now: float, until: float) -> Iterator[TimedCue]:
        """Yield the consonants that start early, or are given up, from now until then if no key moves."""
        return (
            self._legato.foresee(now, until, self._upcoming(), self._due)
            if self._legato.may_foresee(self._due)
            else iter(())
        )

    def expect_no_key(self, now: float) -> list[Cue]:
        """Take note that the playing has been stopped, so that its last release foretells nothing."""
        return self._legato.expect_no_key(now)

    @property
    def is_foreseeing(self) -> bool:
        """Whether `foresee` has something to do, sooner or later."""
        return self._legato.may_foresee(self._due) and self._legato.next_turn(self._upcoming(), self._due) < math.inf

    def anticipate(self) -> bool:
        """Do a piece of the work for the next key. False once none is left."""
        return self._legato.anticipate(self._upcoming())

    @property
    def _due(self) -> Due | None:
        return self.guide.next_key if self.guide else None

    def _upcoming(self) -> Key:
        """The next key, as far as it can be known."""
        velocity = self.latest.velocity if self.latest else DEFAULT_VELOCITY
        syllable, expression = (self.mouth or self.cursor).upcoming, self.channels.expression(self.channel)
        keeps = self.channels.is_on(self.channel, KEEP_SYLLABLE)
        return Key(Press(None, 0), velocity, syllable, self.voice, expression, keeps, is_free=bool(self.mouth))

    def _strike(self, now: float, note: NoteOn) -> list[Cue]:
        name, pitch, zone = (note.channel, note.key), note.key + self.transpose, self.channels.zone_of(note.channel)
        self._fingers.strike(name, self._names(self._legato.presses()))
        expression = self._fingers.expression(name)
        guide = self.guide if self.is_for_singer(note) else None
        index = guide.hear(now, note.key, note.velocity) if guide else self.cursor.index
        is_accompaniment = bool(guide and guide.was_accompaniment and self.has_two_hands)
        if is_accompaniment or not self.is_for_singer(note):
            self._played.add(name)
            return self._left_hand.strike(name, zone, pitch, note.velocity, expression)
        self._played.discard(name)
        if self._chords.is_bounce(now, name):
            return []
        starts_chord = self._chords.strike(now, name, note.key, note.velocity)
        keeps = self.channels.is_on(note.channel, KEEP_SYLLABLE) or index is None
        if self.latest and not starts_chord:
            syllable, keeps = self.latest.syllable, self.latest.keeps_syllable
        elif self.mouth:
            syllable = self.mouth.for_key(now)
            keeps = self._only_changes_pitch(syllable, pitch)
            self.written = None if keeps else syllable
        elif self.latest and keeps:
            syllable = carried_on(self.latest.syllable)
        elif index is None:
            syllable = carried_on(opened(self.cursor.upcoming))
        else:
            syllable, keeps = self._take_syllable(index), False
        self.channel = note.channel
        press = Press(
            name, pitch, note.channel, zone, slides=expression.glide > 0, is_melody=bool(self.guide) and not keeps
        )
        self.latest = Key(press, note.velocity, syllable, self.voice, expression, keeps, is_free=bool(self.mouth))
        return self._legato.strike(now, self.latest, starts_chord)

    def _only_changes_pitch(self, syllable: Syllable, pitch: float) -> bool:
        """A bare vowel that goes on to another key is a melisma. On the same key it is attacked again."""
        if not self.latest or self.latest.press.pitch == pitch or self.latest.syllable.coda:
            return False
        return syllable.phonemes == (self.latest.syllable.vowel,)

    def _take_syllable(self, index: int) -> Syllable:
        self.cursor.index, self.written = index, self.cursor.lyric.syllables[index]
        syllable = self.cursor.advance()
        if self.cursor.index == 0 and not self.cursor.repeats:
            self._notify(tr("End of the lyrics. The next key starts them again."))
        return syllable

    def _let_go(self, now: float, name: KeyName) -> list[Cue]:
        self._chords.lift(name)
        self._fingers.lift(name)
        if name in self._fingers.caught:
            return []
        is_pedal_down = self.channels.is_on(name[0], SUSTAIN)
        return self._legato.let_go(now, name, is_pedal_down) + self._left_hand.let_go(name, is_pedal_down)

    def _control(self, now: float, control: Control) -> list[Cue]:
        channels, channel = self.channels, control.channel
        had_sostenuto = channels.is_on(channel, SOSTENUTO)
        rezoned = channels.take(control)
        cues = self._silence(now, [name for name in self._names(self._legato.presses()) if name[0] in rezoned])
        names = self._on_channel(channel, self._legato.presses())
        number = control.data[0] if control.kind == status.CONTROL else None
        if control.kind == status.KEY_PRESSURE:
            self._fingers.press((channel, control.data[0]), control.data[1])
        elif number == RESET_CONTROLLERS:
            self._fingers.relax(names)
        cues += [cue for name in names for cue in self._legato.express(name, self._fingers.expression(name))]
        if number is None:
            return cues
        if self.mouth:
            self.mouth.take(now, number, control.data[1])
        if number == ALL_SOUND_OFF:
            cues += self._silence(now, names)
        elif number in ENDS_ALL_NOTES:
            cues += [cue for name in names for cue in self._let_go(now, name)]
            cues += self.expect_no_key(now) if names else []
        elif number == SOSTENUTO and channels.is_on(channel, SOSTENUTO) and not had_sostenuto:
            self._fingers.catch(self._on_channel(channel, self.sounding()))
        if muted_by := channels.muted_by(channel):
            self._explain(
                tr("CC {muted_by} has muted the voice. Raise that knob, slider or pedal to hear it.", muted_by=muted_by)
            )
        return cues + self._follow_pedals(now)

    def _follow_pedals(self, now: float) -> list[Cue]:
        """End the notes that no pedal holds any longer."""
        fingers, presses = self._fingers, self._legato.presses()
        freed = sorted(name for name in fingers.caught if not self.channels.is_on(name[0], SOSTENUTO))
        fingers.free(freed)
        self._legato.reserve(fingers.caught)
        cues = [cue for name in freed if not fingers.is_down(name) for cue in self._let_go(now, name)]
        for zone in {press.zone for press in presses} | self._left_hand.zones():
            if not self.channels.is_on(zone, SUSTAIN):
                cues += self._legato.lift_pedal(now, zone) + self._left_hand.lift_pedal(zone)
        return cues

    def _silence(self, now: float, names: list[KeyName]) -> list[Cue]:
        """Cut these keys' notes short, whatever holds them."""
        self._fingers.free(names)
        cues = self._legato.silence(names) + self._left_hand.silence([*names])
        return cues + [cue for name in names for cue in self._let_go(now, name)]

    def _on_channel(self, channel: int, presses: Sequence[Press]) -> list[KeyName]:
        """Of those keys and the left hand's, the ones that a channel's messages reach."""
        return [name for name in self._names(presses) if channel in (name[0], self.channels.zone_of(name[0]))]

    def _names(self, presses: Sequence[Press]) -> list[KeyName]:
        """Those keys, and the left hand's. Keys that wait come first, so that ending all of them resumes none."""
        names: list[Hashable] = [*(press.name for press in presses), *self._left_hand.names()]
        return cast(list[KeyName], list(dict.fromkeys(names)))

    def _explain(self, puzzle: str) -> None:
        if puzzle not in self._explained:
            self._explained.add(puzzle)
            self._notify(puzzle)
