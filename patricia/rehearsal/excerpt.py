"""A range of a song's bars, and the count-in that leads to it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from patricia.score.model import KEYBOARD, Score, ScoreNote, ScorePart
from patricia.score.part import Part
from patricia.score.passage import passage_of
from patricia.score.perform import perform
from patricia.score.song import Song
from patricia.score.timing import TempoMap

_TICK_KEYS = (96, 91)
_STARTING_NOTE_SECONDS = 1.5


def only_bars(song: Song, wanted: str) -> Song:
    """A passage, less the parts that have nothing to practise in it."""
    passage = passage_of(song, wanted)
    return replace(passage, parts=tuple(part for part in passage.parts if part.notes))


@dataclass(frozen=True)
class CountIn:
    """The starting notes, and then ticks for a bar or more, up to the song's first beat."""

    seconds: float
    ticks: tuple[ScoreNote, ...]
    """A beat here is a second."""

    def for_sections(self, sections: Sequence[Part]) -> Part:
        pitches = sorted({part.notes[0].pitch for part in sections})
        given = (ScoreNote(0.0, self.ticks[0].beat * 0.85, pitch) for pitch in pitches)
        part = ScorePart("Count-in", (*given, *self.ticks), KEYBOARD)
        return perform(Score("", (part,), tempo=TempoMap([(0, 60)]))).parts[0]


def count_in_for(song: Song) -> CountIn:
    bar = song.bars[0]
    ticks_a_bar = bar.meter.pulses
    # A fermata or a reciting note in the first bar is no part of the tempo.
    marked = song.score.tempo
    beat_seconds = (marked.time_of(bar.end_beat) - marked.time_of(bar.beat)) / float(bar.beats)
    bar_seconds = beat_seconds * float(bar.meter.beats)
    length, step = bar_seconds + beat_seconds * max(float(bar.beats_before), 0.0), bar_seconds / ticks_a_bar
    ticks = (
        ScoreNote(i * step, i * step + 0.02, _TICK_KEYS[i % ticks_a_bar > 0], 110).moved(_STARTING_NOTE_SECONDS)
        for i in range(2 * ticks_a_bar)
        if i * step < length - 1e-6
    )
    return CountIn(_STARTING_NOTE_SECONDS + length, tuple(ticks))
