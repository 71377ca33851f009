"""Songs from MIDI files: one part for each channel of each track."""

from collections import defaultdict
from fractions import Fraction
from itertools import islice
from pathlib import Path

from patricia.errors import PatriciaError, counted
from patricia.files import decode
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.read import parse_lyric
from patricia.score import smf
from patricia.score.midi_notes import expression_of, notes_of
from patricia.score.song import MOST_NOTES, Part, Song, check_size, chords_of
from patricia.score.timing import Meter, TempoMap, regular_bars

_DRUM_CHANNEL = 9


def read_midi(data: bytes, path: Path, accent: str | None) -> tuple[Song, list[Lyric | None]]:
    """The song with no words on its notes yet, and each part's lyric."""
    midi = smf.parse_midi(data, path)
    tracks = _end_to_end(midi.tracks) if midi.sequential else midi.tracks
    everything = sorted((event for track in tracks for event in track), key=lambda event: event.tick)

    def beat(tick: int) -> Fraction:
        return Fraction(tick, midi.ticks_a_beat)

    def seconds(tick: int) -> float:
        return tempo.seconds(beat(tick))

    microseconds = [(e.tick, int.from_bytes(e.data[:3], "big")) for e in everything if e.kind == smf.TEMPO]
    changes = [(beat(tick), 60e6 / length) for tick, length in microseconds if length]
    tempo = TempoMap([(Fraction(0), midi.fixed_tempo)] if midi.fixed_tempo else changes)
    meters = {
        beat(e.tick): Meter(e.data[0], 2 ** e.data[1])
        for e in everything
        if e.kind == smf.METER and len(e.data) > 1 and e.data[0] and e.data[1] < 7
    }
    played = [event for event in everything if event.kind in (smf.NOTE_ON, smf.NOTE_OFF)]
    check_size(path, len(played) // 2, 0)

    parts: list[Part] = []
    warnings: list[str] = []
    for number, track in enumerate(tracks, 1):
        channels: defaultdict[int, list[smf.Event]] = defaultdict(list)
        for event in track:
            if event.kind >= smf.NOTE_OFF and event.channel != _DRUM_CHANNEL:
                channels[event.channel].append(event)
        for channel, events in sorted(channels.items()):
            notes, unreleased = notes_of(events, track[-1].tick, seconds)
            name = _name_of(track) or f"Track {number}"
            name += f", channel {channel + 1}" if len(channels) > 1 else ""
            if notes:
                parts.append(Part(name, tuple(notes), expression=tuple(expression_of(events, seconds))))
            if unreleased:
                warnings.append(f"{name}: {counted(unreleased, 'note')} with no note-off, held to the track's end.")
    if not parts:
        drums = " but drums (channel 10)" if any(event.kind == smf.NOTE_ON for event in played) else ""
        raise PatriciaError(f"{path}: the MIDI file has no notes{drums}. Export it with the melody.")
    check_size(path, 0, max(note.end for part in parts for note in part.notes))
    bars = islice(regular_bars(meters, tempo, beat(played[-1].tick)), MOST_NOTES)
    song = Song(_name_of(tracks[0]) or path.stem, tuple(parts), tuple(bars), tuple(warnings))
    texts = {seconds(event.tick): decode(event.data) for event in everything if event.kind == smf.LYRIC}
    words = (" ".join(texts.get(chord[0].start, "_") for chord in chords_of(part.notes)) for part in parts)
    return song, [parse_lyric(text, str(path), accent=accent) if text[0] != "_" else None for text in words]


def _name_of(track: list[smf.Event]) -> str:
    names = (decode(event.data.replace(b"\0", b"")) for event in track if event.kind == smf.TRACK_NAME)
    return " ".join(next(names, "").split())


def _end_to_end(tracks: list[list[smf.Event]]) -> list[list[smf.Event]]:
    joined: list[smf.Event] = []
    for track in tracks:
        offset = joined[-1].tick if joined else 0
        joined += [event._replace(tick=event.tick + offset) for event in track]
    return [joined]
