"""Songs from MIDI files: one part for each channel of each track."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from pathlib import Path

from patricia.doubts import Doubt, Place, doubt
from patricia.errors import InputError, counted_notes
from patricia.io.files import decode
from patricia.midi import smf, status
from patricia.midi.take_events import is_ours
from patricia.score.casting.naming import as_lines_of
from patricia.score.casting.sections import kind_of, sections_in
from patricia.score.expression import Controllers, Expression
from patricia.score.formats.midi.placing import WordPlacer
from patricia.score.formats.midi.strokes import strokes_in
from patricia.score.formats.midi.take import read_take
from patricia.score.formats.midi.words import karaoke_title, lyric_tracks
from patricia.score.formats.table import ReadOptions
from patricia.score.limits import MOST_NOTES, check_size
from patricia.score.model import PartKind, Score, ScoreBar, ScoreNote, ScorePart, regular_bars
from patricia.score.timing import Meter, OpeningTempo, TempoMap
from patricia.score.underlay.slots import slots_of

_DRUM_CHANNEL = 9
_SINGLE_SHARE = 0.9
"""A track with more single notes than this is one line."""
_SHORTEST_SECONDS = 0.01


class _Timeline:
    def __init__(self, midi: smf.MidiFile) -> None:
        self.ticks_a_beat = midi.ticks_a_beat
        self.tracks = _end_to_end(midi.tracks) if midi.sequential else midi.tracks
        self.events = sorted((event for track in self.tracks for event in track), key=lambda event: event.tick)
        microseconds = [(e.tick, int.from_bytes(e.data[:3], "big")) for e in self.events if e.kind == smf.TEMPO]
        changes = [(self.beat(tick), 60e6 / length) for tick, length in microseconds if length]
        changes = [(Fraction(0), midi.fixed_tempo)] if midi.fixed_tempo else changes
        self.tempo = TempoMap(changes)
        first_note = self.beat(next((event.tick for event in self.events if event.kind == status.NOTE_ON), 0))
        opening = [tempo for beat, tempo in changes if beat <= first_note]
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
        bars = list(islice(regular_bars(meters, self.beat(last_tick)), MOST_NOTES))
        # MIDI has no pickups, so notation programs write one as a first bar in a shorter meter.
        if len(bars) > 1 and bars[0].beats < bars[1].meter.beats:
            bars[0] = replace(bars[0], meter=bars[1].meter, is_pickup=True)
        keys = [event for event in self.events if event.kind == smf.KEY_SIGNATURE and event.data]
        for i, bar in enumerate(bars):
            latest = bisect_right(keys, bar.beat * self.ticks_a_beat, key=lambda event: event.tick) - 1
            if latest >= 0:
                bars[i] = replace(bar, key=int.from_bytes(keys[latest].data[:1], signed=True))
        return tuple(bars)


def timed_messages(data: bytes, path: Path) -> list[tuple[float, bytes]]:
    """What a keyboard would have sent, drums apart."""
    midi = smf.parse_midi(data, path)
    if any(is_ours(event) for track in midi.tracks for event in track[:1]):
        midi = replace(midi, tracks=midi.tracks[:1])  # a take's other tracks hold what accompanied its keys
    timeline = _Timeline(midi)
    events = [event for event in timeline.events if event.kind >= status.NOTE_OFF and event.channel != _DRUM_CHANNEL]
    check_size(path, sum(e.kind == status.NOTE_ON for e in events), timeline.seconds(events[-1].tick) if events else 0)
    return [(timeline.seconds(e.tick), bytes([e.kind | e.channel]) + e.data) for e in events]


def read(data: bytes, path: Path, options: ReadOptions) -> Score:
    if (options.verse or 1) > 1 and not options.lyric:
        raise InputError(
            "{path}: there is no verse {verse}. A MIDI file has several only with --lyrics.",
            path=path,
            verse=options.verse,
        )
    midi, doubts = smf.parse_midi(data, path), list[Doubt]()
    score = read_take(midi, path, options, doubts) or _score_of(midi, path, doubts)
    return replace(score, doubts=(*doubts, *score.doubts))


def title_in(data: bytes, path: Path) -> str:
    return _title(smf.parse_midi(data, path).tracks)


def _score_of(midi: smf.MidiFile, path: Path, doubts: list[Doubt]) -> Score:
    timeline = _Timeline(midi)
    tracks = timeline.tracks
    played = [event for event in timeline.events if event.kind in (status.NOTE_ON, status.NOTE_OFF)]
    check_size(path, len(played) // 2, 0)
    programs = {event.channel: event.data[0] for event in reversed(timeline.events) if event.kind == status.PROGRAM}
    parts: list[ScorePart] = []
    homes: list[int] = []
    for number, (track, channels) in enumerate(zip(tracks, _by_channel(tracks, path), strict=True)):
        for channel, events in channels.items():
            notes, unreleased = _notes_of(events, track[-1].tick, timeline)
            name = _name_of(track) or f"Track {number + 1}"
            # The one track of a type 0 file is named after the song, which says nothing of its channels.
            kind = kind_of(name if len(channels) == 1 and len(tracks) > 1 else "", programs.get(channel))
            name += f", channel {channel + 1}" if len(channels) > 1 else ""
            expression = tuple(_expression_of(events, timeline.ticks_a_beat))
            parts.append(ScorePart(name, tuple(notes), expression=expression, kind=kind))
            homes.append(number)
            if unreleased:
                held = doubt(
                    "unreleased-notes",
                    "{name}: {notes} with no note-off, held to the track's end.",
                    place=Place(part=name),
                    name=name,
                    notes=counted_notes(unreleased),
                )
                doubts.append(held)
    if not parts:
        if any(event.kind == status.NOTE_ON for event in played):
            raise InputError(
                "{path}: the MIDI file has no notes but drums (channel 10). Export it with the melody.", path=path
            )
        raise InputError("{path}: the MIDI file has no notes. Export it with the melody.", path=path)
    score = Score(_title(tracks) or path.stem, tuple(parts), (), timeline.tempo, timeline.opening_tempo, is_cast=False)
    check_size(path, 0, score.seconds)
    score = replace(score, bars=timeline.bars(played[-1].tick))
    score = WordPlacer(score, homes).placed(lyric_tracks(tracks, timeline.seconds))
    return score.with_parts(line for part in score.parts for line in _sections_of(score, part))


def _title(tracks: list[list[smf.TrackEvent]]) -> str:
    """The first track's name is the song's, unless that track is one part among others."""
    first = tracks[0] if tracks else []
    is_a_part = len(tracks) > 1 and any(e.kind == status.NOTE_ON and e.channel != _DRUM_CHANNEL for e in first)
    return karaoke_title(tracks) or ("" if is_a_part else _name_of(first))


def _by_channel(tracks: list[list[smf.TrackEvent]], path: Path) -> list[dict[int, list[smf.TrackEvent]]]:
    """Each track's channels that have notes, drums apart, with the controllers that tracks of no notes send them."""
    played: list[dict[int, list[smf.TrackEvent]]] = []
    shared: defaultdict[int, list[smf.TrackEvent]] = defaultdict(list)
    for track in tracks:
        channels: defaultdict[int, list[smf.TrackEvent]] = defaultdict(list)
        for event in track:
            if event.kind >= status.NOTE_OFF and event.channel != _DRUM_CHANNEL:
                channels[event.channel].append(event)
        for channel in list(channels):
            if not any(event.kind == status.NOTE_ON and event.data[1] for event in channels[channel]):
                shared[channel] += channels.pop(channel)
        played.append(channels)
    if sum(len(shared[channel]) for channels in played for channel in channels) > smf.MOST_EVENTS:
        raise InputError(
            "{path}: more than the limit of {most:,} events. Split the file.", path=path, most=smf.MOST_EVENTS
        )
    return [
        {n: sorted(shared[n] + channels[n], key=lambda event: event.tick) for n in sorted(channels)}
        for channels in played
    ]


def _sections_of(score: Score, part: ScorePart) -> list[ScorePart]:
    """Share a track that is named for two sections, as "Tenor e Baixo" is, between them by pitch."""
    slots = slots_of(score, part) if part.kind is PartKind.VOICE and len(sections_in(part.name)) == 2 else []
    if not slots or len(slots) > _SINGLE_SHARE * len(part.notes):
        return [part]
    lines: tuple[list[ScoreNote], list[ScoreNote]] = [], []
    for slot in slots:
        high, *others = sorted(slot.notes, key=lambda note: -note.pitch)
        free = [line for line in lines if not line or line[-1].end < (high.beat + high.end) / 2]
        if others and len(free) != 1:
            lines[0].append(high)
            lines[1].extend(others)
        else:
            for line in free or lines[1:]:
                line.extend(slot.notes)
    return as_lines_of(part.name, [replace(part, notes=tuple(sorted(line, key=lambda n: n.beat))) for line in lines])


def _name_of(track: list[smf.TrackEvent]) -> str:
    names = (decode(event.data.replace(b"\0", b"")) for event in track if event.kind == smf.TRACK_NAME)
    return " ".join(next(names, "").split()).strip(":")


def _end_to_end(tracks: list[list[smf.TrackEvent]]) -> list[list[smf.TrackEvent]]:
    joined: list[smf.TrackEvent] = []
    for track in tracks:
        offset = joined[-1].tick if joined else 0
        joined += [event._replace(tick=event.tick + offset) for event in track]
    return [joined]


def _notes_of(events: Sequence[smf.TrackEvent], last_tick: int, timeline: _Timeline) -> tuple[list[ScoreNote], int]:
    """The notes, and how many of them were never released and so run to `last_tick`."""
    strokes, unreleased = strokes_in(events)
    notes = []
    for stroke in strokes:
        end_tick = last_tick if stroke.end is None else stroke.end
        beat, end = stroke.tick / timeline.ticks_a_beat, end_tick / timeline.ticks_a_beat
        shortest = _SHORTEST_SECONDS * timeline.tempo.tempo_at(beat) / 60
        own = stroke.expression_until(end_tick)
        notes.append(ScoreNote(beat, max(end, beat + shortest), stroke.key, stroke.velocity, expression=own))
    return notes, unreleased


def _expression_of(events: Iterable[smf.TrackEvent], ticks_a_beat: int) -> list[tuple[float, Expression]]:
    controllers, changes, last = Controllers(), [], Expression()
    for event in events:
        if controllers.take(event.kind, event.data) and controllers.expression != last:
            last = controllers.expression
            changes.append((event.tick / ticks_a_beat, last))
    if not any(expression.room for _, expression in changes):  # notation programs write a CC 91 of 0 unasked
        return [(beat, replace(expression, room=None)) for beat, expression in changes]
    return changes
