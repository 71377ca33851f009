"""Live singing: events in, cues out."""

from collections.abc import Callable, Sequence
from typing import cast

from patricia.lyrics.phonemes import Syllable
from patricia.score import smf
from patricia.score.expression import ALL_SOUND_OFF, ENDS_ALL_NOTES, KEEP_SYLLABLE, SUSTAIN, Controllers
from patricia.singer.cues import Cue
from patricia.singer.cursor import Cursor
from patricia.singer.diction import carried_on, opened
from patricia.singer.events import Control, NoteOff, NoteOn
from patricia.singer.legato import Key, Legato
from patricia.voice.base import Voice

_Name = tuple[int, float]
"""A channel and a key."""


class Performer:
    def __init__(self, cursor: Cursor, voices: Sequence[Voice], notify: Callable[[str], None]) -> None:
        self.cursor = cursor
        self.voices = voices
        """One for each channel."""
        self.transpose = 0
        self.channel = 0
        """Of the latest key."""
        self.latest: Key | None = None
        self.written: Syllable | None = None
        """What the latest key took from the lyric, as it is written there; None if it took nothing."""
        self.guide: Callable[[float, float], int | None] | None = None
        """Given a time and a key, says which syllable is sung, or None to stay on the last. Else keys are counted."""
        self._notify = notify
        self._controllers = [Controllers() for _ in voices]
        self._legato = Legato()
        self._pedalled: set[_Name] = set()

    def play(self, now: float, event: NoteOn | NoteOff | Control) -> list[Cue]:
        match event:
            case NoteOn():
                return self._strike(now, event)
            case NoteOff(key=key, channel=channel):
                return self._let_go(now, (channel, key))
            case Control():
                return self._control(now, event)

    def held(self) -> list[Key]:
        return self._legato.held()

    def lifting_hands(self) -> list[Control | NoteOff]:
        """The events that would end every note, for when the keyboard is no longer there to send them."""
        pedals = [
            Control(smf.CONTROL, (pedal, 0), channel)
            for channel, controllers in enumerate(self._controllers)
            for pedal in (SUSTAIN, KEEP_SYLLABLE)
            if controllers.is_on(pedal)
        ]
        names = (cast(_Name, key.name) for key in self.held())
        return [*pedals, *(NoteOff(key, channel) for channel, key in names)]

    def anticipate(self) -> None:
        self._legato.anticipate(self.cursor.upcoming, self.voices[self.channel])

    def _strike(self, now: float, note: NoteOn) -> list[Cue]:
        name, controllers = (note.channel, note.key), self._controllers[note.channel]
        self.written = None
        index = self.guide(now, note.key) if self.guide else self.cursor.index
        if self._legato.is_echo(now, name) and name not in self._pedalled:
            return []
        self._pedalled.discard(name)
        keeps = controllers.is_on(KEEP_SYLLABLE) or index is None
        if self.latest and self._legato.is_in_chord(now, name):
            syllable = self.latest.syllable
        elif self.latest and keeps:
            syllable = carried_on(self.latest.syllable)
        elif index is None:
            syllable = carried_on(opened(self.cursor.upcoming))
        else:
            self.cursor.index, self.written = index, self.cursor.lyric.syllables[index]
            syllable, keeps = self.cursor.advance(), False
            if self.cursor.index == 0:
                self._notify("End of the lyrics. The next key starts them again.")
        voice, self.channel = self.voices[note.channel], note.channel
        pitch = note.key + self.transpose
        self.latest = Key(name, pitch, note.velocity, syllable, voice, controllers.expression, keeps)
        return self._legato.strike(now, self.latest)

    def _let_go(self, now: float, name: _Name) -> list[Cue]:
        if self._controllers[name[0]].is_on(SUSTAIN):
            self._pedalled.add(name)
            return []
        return self._legato.let_go(now, name)

    def _control(self, now: float, control: Control) -> list[Cue]:
        channel, controllers = control.channel, self._controllers[control.channel]
        before = controllers.expression
        controllers.take(control.kind, control.data)
        number = control.data[0] if control.kind == smf.CONTROL else None
        names = [name for key in self._legato.heard() if (name := cast(_Name, key.name))[0] == channel]
        cues: list[Cue] = []
        if (expression := controllers.expression) != before:
            cues += [cue for name in names for cue in self._legato.express(name, expression)]
        if number == ALL_SOUND_OFF:
            cues += [cue for name in names for cue in self._legato.silence(name)]
        elif number in ENDS_ALL_NOTES:
            cues += [cue for name in names for cue in self._let_go(now, name)]
        if not controllers.is_on(SUSTAIN):
            lifted = {name for name in self._pedalled if name[0] == channel}
            self._pedalled -= lifted
            cues += [cue for name in lifted for cue in self._legato.let_go(now, name)]
        return cues
