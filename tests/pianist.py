"""A performer played by MIDI bytes on a pretend clock, and what its cues would have sounding."""

from patricia.lyrics.phonemes import NASAL_VOWELS, Syllable
from patricia.lyrics.read import parse_lyric
from patricia.midi.events import NoteOff
from patricia.midi.messages import Interpreter
from patricia.singing.cues import Change, Cut, KeyboardNote, Onset, Release
from patricia.singing.cursor import Cursor
from patricia.singing.mouth import consonant_value, vowel_value
from patricia.singing.performer import Performer
from patricia.singing.touch import Touch
from patricia.voice.catalogue import channel_voices

VOICES = channel_voices(None)


def key(at, length, pitch, velocity=90, channel=0):
    return [(at, [0x90 + channel, pitch, velocity]), (at + length, [0x80 + channel, pitch, 0])]


def knob(at, number, value, channel=0):
    return [(at, [0xB0 + channel, number, value])]


def vowel(at, name):
    return knob(at, 16, vowel_value(name[0] if name in NASAL_VOWELS else name)) + knob(at, 17, 127 * name.endswith("m"))


def tap(at, consonant):
    return knob(at, 18, consonant_value(consonant)) + knob(at + 0.005, 18, 0)


def spelling(at, phonemes):
    """The gestures for a syllable of free singing."""
    syllable = Syllable("", tuple(phonemes.split("-")))
    consonants = [*syllable.onset, *(f"-{each}" for each in syllable.coda)]
    taps = [message for i, each in enumerate(consonants) for message in tap(at + i / 100, each)]
    return taps + vowel(at + 0.006, syllable.vowel)


def tune(pitches, step=0.5, length=0.53, start=0.0, **options):
    return [message for i, pitch in enumerate(pitches) for message in key(start + i * step, length, pitch, **options)]


class Pianist:
    def __init__(self, *messages, lyric="l-a m-i-s2 t-u s-o", mouth=None, foresees=False, guide=None, **touch):
        """Unless it `foresees`, no consonant starts before its key."""
        self.notices, self.cues, self.syllables = [], [], 0
        self.performer = Performer(Cursor(parse_lyric(lyric)), VOICES, self.notices.append, Touch(**touch), mouth=mouth)
        self._foresees, self.performer.guide = foresees, guide
        self._interpreter, self._now = Interpreter(), 0.0
        for at, data in sorted((message for some in messages for message in some), key=lambda timed: timed[0]):
            self.send(at, data)

    def send(self, at, data):
        event, performer = self._interpreter.event_of(data), self.performer
        while performer.is_changing and self._now < at:
            self.cues += [(self._now, cue) for cue in performer.follow_mouth(self._now)]
            self._now += 0.001
        self.wait_until(at)
        self._now = at
        if isinstance(event, NoteOff):
            self.cues += [(at, cue) for cue in performer.follow_mouth(at, is_letting_go=True)]
        self.cues += [(at, cue) for cue in performer.play(at, event)]
        self.syllables += self.performer.written is not None

    def wait_until(self, time):
        """Give the performer its turns, in which a consonant may start or be given up."""
        self.cues += self.performer.foresee(self._now, time) if self._foresees else ()

    def onsets(self):
        return [cue for _, cue in self.cues if isinstance(cue, Onset)]

    def notes_at(self, time):
        """Each note that sounds, as the cue that started it with its expression as it is by then."""
        notes = {}
        for cue in (cue for at, cue in self.cues if at <= time):
            if isinstance(cue, Onset):
                notes.pop(cue.takes_over, None)
            if isinstance(cue, Onset | KeyboardNote):
                notes[cue.note] = cue, getattr(cue, "expression", None)
            elif isinstance(cue, Change):
                notes[cue.note] = notes[cue.note][0], cue.expression
            elif isinstance(cue, Release | Cut):
                notes.pop(cue.note, None)
        return list(notes.values())

    def keys_at(self, time, kind=Onset):
        return sorted(cue.key for cue, _ in self.notes_at(time) if isinstance(cue, kind))
