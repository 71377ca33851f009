"""A MIDI file's events on one clock that counts beats, whatever its type and however its ticks are timed."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain, islice

from patricia.midi import smf, status
from patricia.midi.events import Reset
from patricia.midi.system import system_events
from patricia.score.limits import MOST_NOTES
from patricia.score.model import ScoreBar, regular_bars
from patricia.score.timing import DEFAULT_TEMPO, Meter, OpeningTempo, TempoMap
from patricia.score.words import TOGETHER_BEATS

Track = list[smf.TrackEvent]

_FINE_TICKS_A_BEAT = 960_000
_FRESH_START = (
    smf.TrackEvent(0, smf.SYSTEM_EXCLUSIVE, 0, b"\x7e\x7f\x09\x01\xf7"),
    smf.TrackEvent(0, smf.TEMPO, 0, round(60e6 / DEFAULT_TEMPO).to_bytes(3)),
    smf.TrackEvent(0, smf.METER, 0, b"\x04\x02"),
)
"""General MIDI's System On, with the default tempo and meter."""


def is_system_on(event: smf.TrackEvent) -> bool:
    return event.kind == smf.SYSTEM_EXCLUSIVE and system_events([status.SYSEX, *event.data]) == [Reset()]


def is_strike(event: smf.TrackEvent) -> bool:
    return event.kind == status.NOTE_ON and event.data[1] > 0


def playing_order(event: smf.TrackEvent) -> tuple[int, bool]:
    """Tracks have no order within a tick, so a reset comes first, and does not undo what is set up beside it."""
    return event.tick, event.kind != smf.SYSTEM_EXCLUSIVE


class Timeline:
    """A file's tracks side by side, with their tempo and their bars."""

    def __init__(self, midi: smf.MidiFile) -> None:
        self.ticks_a_beat, self.karaoke = midi.ticks_a_beat, midi.karaoke
        self.tracks = [_end_to_end(midi.tracks)] if midi.sequential else midi.tracks
        if midi.ticks_a_second:
            self.ticks_a_beat = _FINE_TICKS_A_BEAT
            *self.tracks, self.karaoke = _in_beats([*self.tracks, self.karaoke], midi.ticks_a_second)
        self.events = sorted(chain(*self.tracks), key=playing_order)
        self._strikes = [event.tick for event in self.events if is_strike(event)] or [0]
        changes = [(self.beat(tick), tempo) for tick, tempo in _tempos(self.events)]
        self.tempo = TempoMap(changes)
        opening = [tempo for beat, tempo in changes if beat <= self.beat(self._strikes[0])]
        self.opening_tempo = OpeningTempo(opening[-1]) if opening else OpeningTempo(is_assumed=True)

    def beat(self, tick: int) -> Fraction:
        return Fraction(tick, self.ticks_a_beat)

    def seconds(self, tick: int) -> float:
        return self.tempo.time_of(tick / self.ticks_a_beat)

    def bars(self, last_tick: int) -> tuple[ScoreBar, ...]:
        meters = {
            self.beat(e.tick): Meter(e.data[0], 2 ** e.data[1])
            for e in self.events
            if e.kind == smf.METER and len(e.data) > 1 and e.data[0] and e.data[1] < 7
        }
        # A last note that ends a moment late opens no bar.
        until = max(last_tick / self.ticks_a_beat - TOGETHER_BEATS, (self._strikes[-1] + 1) / self.ticks_a_beat)
        bars = list(islice(regular_bars(meters, until), MOST_NOTES))
        # MIDI has no pickups, so notation programs write one as a first bar in a shorter meter.
        if len(bars) > 1 and bars[0].beats < bars[1].meter.beats:
            bars[0] = replace(bars[0], meter=bars[1].meter, is_pickup=True)
        keys = [event for event in self.events if event.kind == smf.KEY_SIGNATURE and event.data]
        for i, bar in enumerate(bars):
            latest = bisect_right(keys, bar.beat * self.ticks_a_beat, key=lambda event: event.tick) - 1
            if latest >= 0:
                bars[i] = replace(bar, key=int.from_bytes(keys[latest].data[:1], signed=True))
        return tuple(bars)


def _tempos(events: Iterable[smf.TrackEvent]) -> list[tuple[int, float]]:
    microseconds = ((event.tick, int.from_bytes(event.data[:3])) for event in events if event.kind == smf.TEMPO)
    return [(tick, 60e6 / length) for tick, length in microseconds if length]


def _end_to_end(sequences: Sequence[Track]) -> Track:
    """Each sequence of a type 2 file stands alone, and keeps nothing of the one before."""
    joined: Track = []
    for sequence in sequences:
        offset = joined[-1].tick if joined else 0
        events = [*_FRESH_START, *sequence] if offset else sequence
        joined += [event._replace(tick=event.tick + offset) for event in events]
    return joined


def _in_beats(tracks: Sequence[Track], ticks_a_second: float) -> list[Track]:
    """Turn ticks of film into ticks of a beat. The tempo says where the beats fall, and moves no note."""
    changes = [(0.0, DEFAULT_TEMPO)]
    last_tick = 0
    for tick, tempo in sorted(_tempos(chain(*tracks)), key=lambda change: change[0]):
        beat, before = changes[-1]
        changes.append((beat + (tick - last_tick) / ticks_a_second * before / 60, tempo))
        last_tick = tick
    clock = TempoMap(changes)
    return [
        [e._replace(tick=round(clock.beat_at(e.tick / ticks_a_second) * _FINE_TICKS_A_BEAT)) for e in track]
        for track in tracks
    ]
