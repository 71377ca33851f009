"""A song as a standard MIDI file: the conductor's track, then one for each part. Its notes are as performed."""

import math
import struct
import zlib
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from pathlib import Path

from patricia.midi import smf, status
from patricia.midi.smf import TrackEvent
from patricia.score.expression import Expression
from patricia.score.formats.export.bars import completes, verse_starts, written_out
from patricia.score.formats.export.controllers import channel_expression, controller_messages, headroom_for
from patricia.score.formats.export.lyrics import written_syllables
from patricia.score.formats.export.reading_back import read_back
from patricia.score.formats.export.record import record_of, recorded_score
from patricia.score.formats.export.spelling import signature_of
from patricia.score.formats.midi import read as any_midi
from patricia.score.formats.table import MIDI_EXPORT_MARK, ReadOptions
from patricia.score.model import Changes, Score, ScoreBar, ScorePart
from patricia.score.perform import perform
from patricia.score.timing import Meter

CHOIR_PROGRAM, PIANO_PROGRAM = 52, 0
CHANNELS = (*range(9), *range(10, 16))
"""All but the drums'."""

_TICKS_A_BEAT = 960
_MARKER, _PORT = 0x06, 0x21
_LONGEST_BEAT = 0xFFFFFF
"""Microseconds."""
_CLOCKS_A_BEAT = 24
_RELEASE_VELOCITY = 64

title_in = any_midi.title_in


def write(score: Score, path: Path) -> bytes:
    score = written_out(score)
    parts = [part.in_beats for part in perform(score).parts]
    expressions = list(map(channel_expression, parts))
    headroom = headroom_for(expressions)
    events = [_conductor(score), *(_track(score, i, part, expressions[i], headroom) for i, part in enumerate(parts))]
    tracks = [sorted(track, key=lambda event: event.tick) for track in events]
    record = record_of(score, _checksum(tracks, _TICKS_A_BEAT))
    tracks[0].insert(1, _event(0, smf.SEQUENCER, MIDI_EXPORT_MARK + record.encode()))
    end = _tick(score.bars[-1].end_beat)
    header = struct.pack(">4sIHHH", b"MThd", 6, 1, len(tracks), _TICKS_A_BEAT)
    return header + b"".join(_chunk(track, end) for track in tracks)


def read(data: bytes, path: Path, options: ReadOptions) -> Score:
    return read_back(_recorded(data, path), path, options, lambda: any_midi.read(data, path, options))


def is_unchanged(data: bytes, path: Path) -> bool:
    return _recorded(data, path) is not None


def _recorded(data: bytes, path: Path) -> Score | None:
    midi = smf.parse_midi(data, path)
    record = next((event.data for track in midi.tracks for event in track if _is_record(event)), b"")
    text = record.removeprefix(MIDI_EXPORT_MARK).decode(errors="replace")
    return recorded_score(text, _checksum(midi.tracks, midi.ticks_a_beat))


def _is_record(event: TrackEvent) -> bool:
    return event.kind == smf.SEQUENCER and event.data.startswith(MIDI_EXPORT_MARK)


def _checksum(tracks: Sequence[Sequence[TrackEvent]], ticks_a_beat: int) -> int:
    """Of all that a musician can edit. The order of events on one tick does not count."""
    named = (smf.TRACK_NAME, smf.LYRIC, smf.TEMPO, smf.METER, smf.KEY_SIGNATURE)
    return ticks_a_beat + sum(
        zlib.crc32(f"{number} {event.tick} {event.kind} {event.channel} ".encode() + event.data)
        for number, track in enumerate(tracks)
        for event in track
        if event.kind >= status.NOTE_OFF or event.kind in named
    )


def _conductor(score: Score) -> Iterator[TrackEvent]:
    yield _event(0, smf.TRACK_NAME, _encoded(score.title))
    yield from _meters(score.bars)
    key, length = None, 0
    for bar in score.bars:
        if bar.key not in (None, key):
            key = bar.key
            yield _event(bar.beat, smf.KEY_SIGNATURE, struct.pack("bB", signature_of(key or 0), 0))
    for beat, tempo in score.clock.changes:
        before, length = length, max(1, min(_LONGEST_BEAT, round(60e6 / tempo)))
        if length != before:
            yield _event(beat, smf.TEMPO, length.to_bytes(3))
    for index, verse in verse_starts(score.bars).items():
        yield _event(score.bars[index].beat, _MARKER, str(verse).encode())


def _meters(bars: Sequence[ScoreBar]) -> Iterator[TrackEvent]:
    """MIDI has no pickups, so a bar of another length gets a meter of its own."""
    current = None
    for index, bar in enumerate(bars):
        if index and completes(bars[index - 1], bar):
            continue
        is_last = index + 1 == len(bars)
        is_whole = bar.beats <= bar.meter.beats if is_last else completes(bar, bars[index + 1])
        beats = bar.meter.beats if is_whole else bar.beats
        meter = _meter_of(beats, bar.meter.unit)
        if meter != current:
            click = min(255, max(1, round(_CLOCKS_A_BEAT * meter.beats / meter.pulses)))
            yield _event(bar.beat, smf.METER, bytes((meter.count, meter.unit.bit_length() - 1, click, 8)))
        current = meter if meter.beats == beats else None  # a meter that is stated again starts a new bar


def _meter_of(beats: Fraction, usual_unit: int) -> Meter:
    units = [unit for unit in (1, 2, 4, 8, 16, 32, 64) if unit >= min(usual_unit, 64)]
    unit = next((unit for unit in units if (beats * unit / 4).denominator == 1), units[0])
    return Meter(min(255, math.ceil(beats * unit / 4)), unit)


def _track(score: Score, index: int, part: ScorePart, changes: Changes, headroom: Expression) -> Iterator[TrackEvent]:
    """On one tick, notes end first, and start last."""
    port, channel = index // len(CHANNELS), CHANNELS[index % len(CHANNELS)]
    yield _event(0, smf.TRACK_NAME, _encoded(part.name))
    if len(score.parts) > len(CHANNELS):
        yield _event(0, _PORT, bytes([port % 128]))
    yield _event(0, status.PROGRAM, bytes([CHOIR_PROGRAM if part.is_sung else PIANO_PROGRAM]), channel)
    sounding = [note for note in part.notes if note.velocity > 0]
    for note in sounding:
        tick = max(_tick(note.end), _tick(note.beat) + 1)
        yield TrackEvent(tick, status.NOTE_OFF, channel, bytes((round(note.pitch), _RELEASE_VELOCITY)))
    yield from (_event(beat, kind, data, channel) for beat, kind, data in controller_messages(changes, headroom))
    for notes, written in written_syllables(score, part):
        yield _event(notes[0].beat, smf.LYRIC, _encoded(written.text + ("-" if written.is_continued else " ")))
    for note in sounding:
        yield _event(note.beat, status.NOTE_ON, bytes((round(note.pitch), min(127, note.velocity))), channel)


def _encoded(text: str) -> bytes:
    return text.encode(errors="replace")  # a title may come from a file's name, which need not be valid text


def _tick(beat: float) -> int:
    return max(0, round(beat * _TICKS_A_BEAT))


def _event(beat: float, kind: int, data: bytes, channel: int = 0) -> TrackEvent:
    return TrackEvent(_tick(beat), kind, channel, data)


def _chunk(events: Iterable[TrackEvent], end: int) -> bytes:
    body, now = bytearray(), 0
    for tick, kind, channel, data in events:
        opening = bytes([kind | channel]) if kind >= status.NOTE_OFF else bytes((smf.META, kind)) + _number(len(data))
        body += _number(tick - now) + opening + data
        now = tick
    body += _number(max(0, end - now)) + bytes((smf.META, smf.END_OF_TRACK, 0))
    return struct.pack(">4sI", b"MTrk", len(body)) + body


def _number(value: int) -> bytes:
    """Seven bits to a byte, with the top bit set in all but the last."""
    digits = [value & 0x7F]
    while value := value >> 7:
        digits.append(value & 0x7F | 0x80)
    return bytes(reversed(digits))
