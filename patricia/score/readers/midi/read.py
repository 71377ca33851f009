"""Songs from MIDI files: one part for each channel of each track."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from pathlib import Path

from patricia.errors import InputError, counted_notes
from patricia.io.files import decode
from patricia.midi import smf, status
from patricia.midi.take_events import is_ours
from patricia.score.part import Note, Part, chords_of
from patricia.score.readers.draft import Draft, DraftPart
from patricia.score.readers.midi.notes import expression_of, notes_of, slots_of
from patricia.score.readers.midi.placing import give_words
from patricia.score.readers.midi.words import karaoke_title, lyric_tracks
from patricia.score.readers.naming import as_lines_of
from patricia.score.sections import Kind, kind_of, sections_in
from patricia.score.song import MOST_NOTES, check_size
from patricia.score.timing import Bar, Meter, OpeningTempo, TempoMap, regular_bars
from patricia.translation import tr

_DRUM_CHANNEL = 9


class _Timeline:
    def __init__(self, midi: smf.MidiFile) -> None:
        self._ticks_a_beat = midi.ticks_a_beat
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
        return Fraction(tick, self._ticks_a_beat)

    def seconds(self, tick: int) -> float:
        return self.tempo.seconds(self.beat(tick))


def timed_messages(data: bytes, path: Path) -> list[tuple[float, bytes]]:
    """What a keyboard would have sent, drums apart."""
    midi = smf.parse_midi(data, path)
    if any(is_ours(event) for track in midi.tracks for event in track[:1]):
        midi = replace(midi, tracks=midi.tracks[:1])  # a take's other tracks hold what accompanied its keys
    timeline = _Timeline(midi)
    events = [event for event in timeline.events if event.kind >= status.NOTE_OFF and event.channel != _DRUM_CHANNEL]
    check_size(path, sum(e.kind == status.NOTE_ON for e in events), timeline.seconds(events[-1].tick) if events else 0)
    return [(timeline.seconds(e.tick), bytes([e.kind | e.channel]) + e.data) for e in events]


def read_midi(midi: smf.MidiFile, path: Path) -> Draft:
    timeline = _Timeline(midi)
    tracks, everything, beat, seconds = timeline.tracks, timeline.events, timeline.beat, timeline.seconds
    meters = {
        beat(e.tick): Meter(e.data[0], 2 ** e.data[1])
        for e in everything
        if e.kind == smf.METER and len(e.data) > 1 and e.data[0] and e.data[1] < 7
    }
    played = [event for event in everything if event.kind in (status.NOTE_ON, status.NOTE_OFF)]
    check_size(path, len(played) // 2, 0)

    programs = {event.channel: event.data[0] for event in reversed(everything) if event.kind == status.PROGRAM}
    parts: list[DraftPart] = []
    homes: list[int] = []
    warnings: list[str] = []
    for number, (track, channels) in enumerate(zip(tracks, _by_channel(tracks, path), strict=True)):
        for channel, events in channels.items():
            notes, unreleased = notes_of(events, track[-1].tick, seconds)
            name = _name_of(track) or f"Track {number + 1}"
            # The one track of a type 0 file is named after the song, which says nothing of its channels.
            kind = kind_of(name if len(channels) == 1 and len(tracks) > 1 else "", programs.get(channel))
            name += f", channel {channel + 1}" if len(channels) > 1 else ""
            part = Part(name, tuple(notes), expression=tuple(expression_of(events, seconds)))
            parts.append(DraftPart(part, kind, slots_of(notes, timeline.tempo)))
            homes.append(number)
            if unreleased:
                warnings.append(
                    tr(
                        "{name}: {notes} with no note-off, held to the track's end.",
                        name=name,
                        notes=counted_notes(unreleased),
                    )
                )
    if not parts:
        if any(event.kind == status.NOTE_ON for event in played):
            raise InputError(
                tr("{path}: the MIDI file has no notes but drums (channel 10). Export it with the melody.", path=path)
            )
        raise InputError(tr("{path}: the MIDI file has no notes. Export it with the melody.", path=path))
    check_size(path, 0, max(note.end for each in parts for note in each.part.notes))
    bars = _with_pickup(list(islice(regular_bars(meters, timeline.tempo, beat(played[-1].tick)), MOST_NOTES)))
    for number, words in lyric_tracks(tracks, seconds).items():
        give_words(words, number, parts, homes, bars, warnings)
    names_song = len(tracks) == 1 or 0 not in homes
    title = karaoke_title(tracks) or (names_song and _name_of(tracks[0])) or path.stem
    return Draft(
        title,
        [line for part in parts for line in _sections_of(part)],
        bars,
        warnings,
        timeline.tempo,
        timeline.opening_tempo,
    )


def _with_pickup(bars: list[Bar]) -> tuple[Bar, ...]:
    """MIDI has no pickups, so notation programs write one as a first bar in a shorter meter."""
    if len(bars) > 1 and bars[0].beats < bars[1].meter.beats:
        bars[0] = replace(bars[0], meter=bars[1].meter, is_pickup=True)
    return tuple(bars)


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
            tr("{path}: more than the limit of {most:,} events. Split the file.", path=path, most=smf.MOST_EVENTS)
        )
    return [
        {n: sorted(shared[n] + channels[n], key=lambda event: event.tick) for n in sorted(channels)}
        for channels in played
    ]


def _sections_of(draft: DraftPart) -> list[DraftPart]:
    """A track that is named for two sections, as "Tenor e Baixo" is, shared between them by pitch."""
    name, chords = draft.part.name, chords_of(draft.part.notes)
    if draft.kind is not Kind.VOICE or len(sections_in(name)) != 2 or len(chords) > 0.9 * len(draft.part.notes):
        return [draft]
    lines: tuple[list[Note], list[Note]] = [], []
    for chord in chords:
        high, *others = sorted(chord, key=lambda note: -note.pitch)
        free = [line for line in lines if not line or line[-1].end < high.start + high.duration / 2]
        if others and len(free) != 1:
            lines[0].append(high)
            lines[1].extend(others)
        else:
            for line in free or lines[1:]:
                line.extend(chord)
    shares = [
        replace(draft, part=replace(draft.part, notes=tuple(sorted(line, key=lambda n: n.start)))) for line in lines
    ]
    return as_lines_of(name, shares)


def _name_of(track: list[smf.TrackEvent]) -> str:
    names = (decode(event.data.replace(b"\0", b"")) for event in track if event.kind == smf.TRACK_NAME)
    return " ".join(next(names, "").split()).strip(":")


def _end_to_end(tracks: list[list[smf.TrackEvent]]) -> list[list[smf.TrackEvent]]:
    joined: list[smf.TrackEvent] = []
    for track in tracks:
        offset = joined[-1].tick if joined else 0
        joined += [event._replace(tick=event.tick + offset) for event in track]
    return [joined]
