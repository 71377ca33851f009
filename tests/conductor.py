"""A sequencer on a pretend clock, and the vowels that its cues would sing."""

from typing import NamedTuple

from patricia.lyrics.read import parse_lyric
from patricia.playback.line import KeyboardLine
from patricia.playback.sources import PartSource
from patricia.playback.sung_line import SungLine
from patricia.score.expression import Expression
from patricia.score.formats.typed_notes import typed_score
from patricia.score.perform import perform
from patricia.score.song import Song
from patricia.sequencing.items import score_of_items
from patricia.sequencing.sequencer import Sequencer
from patricia.sequencing.track import Track
from patricia.singing.cues import Cut, Onset, Release
from patricia.singing.cursor import Cursor
from patricia.voice.catalogue import load_voice

VOICE = load_voice("patricia")


class Vowel(NamedTuple):
    time: float
    key: float
    syllable: str
    is_joined: bool


class Conductor:
    """Takes a function for each time at which something is to be done, and checks that every note is ended."""

    def __init__(self, actions, until, ahead=0.2, stalled=(0, 0)):
        self.notices, self.cues, self.controllers, self.now = [], [], Expression(), 0.0
        self.sequencer = Sequencer(self.notices.append)
        waiting = sorted(actions.items() if isinstance(actions, dict) else actions, key=lambda each: each[0])
        for step in range(round(until * 500)):
            self.now = step / 500
            while waiting and waiting[0][0] <= self.now:
                self.cues += [(self.now, cue) for cue in waiting.pop(0)[1](self) or ()]
            if not stalled[0] <= self.now < stalled[1]:
                due = self.sequencer.due(self.now, self.now + ahead, lambda: self.controllers)
                assert all(time >= self.now for time, cue in due if isinstance(cue, Onset))
                self.cues += due
        self.is_playing, sounding = self.sequencer.is_playing, set()
        for cue in [*(cue for _, cue in self.cues), *self.sequencer.stop()]:
            if isinstance(cue, Onset):
                sounding = sounding - {cue.takes_over} | {cue.note}
            elif isinstance(cue, Release | Cut):
                sounding.discard(cue.note)
        assert not sounding

    @property
    def vowels(self):
        onsets = [(time, cue) for time, cue in self.cues if isinstance(cue, Onset)]
        return sorted(
            Vowel(round(time + cue.lead, 3), cue.key, "".join((*cue.diction.onset, cue.diction.vowel)), cue.joined)
            for time, cue in onsets
        )

    @property
    def notes(self):
        return [(vowel.time, vowel.key) for vowel in self.vowels]

    def times_of(self, *keys):
        return [vowel.time for vowel in self.vowels if vowel.key in keys]


def play(music, loop=False, track="main", words="l-a", tempo=None):
    def act(conductor):
        is_song = isinstance(music, Song)
        song = (
            music if is_song else perform(typed_score(music, 120) if isinstance(music, str) else score_of_items(music))
        )
        cursor, new = None if is_song else Cursor(parse_lyric(words)), Track(track, [], song, loop, is_song)
        sources = [(part, PartSource(part, new.length, loop)) for part in song.parts]
        new.lines = [
            SungLine(track, each, VOICE, cursor) if part.is_sung else KeyboardLine(each) for part, each in sources
        ]
        conductor.sequencer.play(conductor.now, new, tempo)

    return act


def set_tempo(tempo):
    return lambda conductor: conductor.sequencer.set_tempo(conductor.now, tempo)
