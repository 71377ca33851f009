"""The bytes of a standard MIDI file, as events.

mido is not used here: it refuses a whole file over an event that is of no matter to us,
such as an impossible key signature, and cannot say where a damaged file goes wrong.
"""

import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from patricia.errors import InputError
from patricia.midi.status import PRESSURE, PROGRAM
from patricia.translation import tr, tr_later

META = 0xFF
TEXT, TRACK_NAME, LYRIC, END_OF_TRACK, TEMPO, METER, SEQUENCER = 0x01, 0x03, 0x05, 0x2F, 0x51, 0x58, 0x7F
KEY_SIGNATURE = 0x59
SYSTEM_EXCLUSIVE = -1
"""A kind of event that is neither a channel's nor a meta event. Its data lacks the opening status byte."""
MOST_EVENTS = 3_000_000

_SYSEX, _ESCAPE = 0xF0, 0xF7
_SYSTEM_DATA_BYTES = {0xF1: 1, 0xF2: 2, 0xF3: 1}
_TRUE_FRAME_RATES = {29: 30_000 / 1001}
_CHUNK = re.compile(rb"MThd|MTrk|XFKM")
_FIX = tr_later("Export it again.")


class TrackEvent(NamedTuple):
    """One message in a track, at its tick from the track's start."""

    tick: int
    kind: int
    """A channel message's status without its channel, or a meta event's type."""
    channel: int
    data: bytes


@dataclass(frozen=True)
class MidiFile:
    """A file's tracks, and how their ticks are timed."""

    tracks: list[list[TrackEvent]]
    ticks_a_beat: int
    ticks_a_second: float | None
    """Where ticks count frames of film, and so do not follow the tempo."""
    sequential: bool
    """Type 2: the tracks are played one after another."""
    karaoke: list[TrackEvent]
    """The words that a Yamaha XF file keeps in a chunk of their own, after its tracks."""


def is_midi(data: bytes) -> bool:
    return data.startswith(b"MThd") or (data.startswith(b"RIFF") and data[8:12] == b"RMID")


def parse_midi(data: bytes, path: Path) -> MidiFile:
    if not is_midi(data) or b"MThd" not in data:
        raise InputError("{path}: not a MIDI file, since it does not start with MThd. {fix}", path=path, fix=tr(_FIX))
    chunks = _chunks(data[data.index(b"MThd") :], path)
    header = next(chunks, (b"", b""))[1]
    if len(header) < 6:
        raise InputError("{path}: the MIDI file is cut off in its header. {fix}", path=path, fix=tr(_FIX))
    kind, count, division = struct.unpack(">HHH", header[:6])
    frames = 256 - (division >> 8) if division & 0x8000 else 0
    ticks_a_beat = frames * (division & 0xFF) if frames else division
    if kind > 2 or not ticks_a_beat:
        raise InputError("{path}: the MIDI file's header is damaged. {fix}", path=path, fix=tr(_FIX))
    tracks: list[list[TrackEvent]] = []
    room = MOST_EVENTS
    while len(tracks) < count:
        name, body = next(chunks, (None, b""))
        if name is None:
            raise InputError(
                "{path}: the MIDI file is cut off before track {track}. {fix}",
                path=path,
                track=len(tracks) + 1,
                fix=tr(_FIX),
            )
        if name == b"MTrk":
            tracks.append(_events(body, tr("{path}, track {track}", path=path, track=len(tracks) + 1), room))
            room -= len(tracks[-1])
    ticks_a_second = _TRUE_FRAME_RATES.get(frames, frames) * (division & 0xFF) if frames else None
    karaoke = next((body for name, body in chunks if name == b"XFKM"), b"") if b"XFKM" in data else b""
    return MidiFile(tracks, ticks_a_beat, ticks_a_second, kind == 2, _events(karaoke, f"{path}, XFKM", room))


def _chunks(data: bytes, path: Path) -> Iterator[tuple[bytes, bytes]]:
    """Each chunk's name and body. Bytes that make no chunk, such as padding, are passed over."""
    at = 0
    while at + 8 <= len(data):
        name, size = struct.unpack_from(">4sI", data, at)
        if not (_CHUNK.fullmatch(name) or (name.isalnum() and at + 8 + size <= len(data))):
            following = _CHUNK.search(data, at)
            at = following.start() if following else len(data)
            continue
        at += 8 + size
        if at > len(data):
            raise InputError(
                "{path}: the MIDI file is cut off at byte {count:,} of {at:,}. {fix}",
                path=path,
                count=len(data),
                at=at,
                fix=tr(_FIX),
            )
        yield name, data[at - size : at]


def _events(body: bytes, place: str, room: int) -> list[TrackEvent]:
    events: list[TrackEvent] = []
    at = tick = running = 0

    def take(count: int) -> bytes:
        nonlocal at
        at += count
        if at > len(body):
            raise InputError(
                "{place}: the track is cut off in an event, at tick {tick}. {fix}", place=place, tick=tick, fix=tr(_FIX)
            )
        return body[at - count : at]

    def damaged() -> InputError:
        return InputError("{place}: the track is damaged at tick {tick}. {fix}", place=place, tick=tick, fix=tr(_FIX))

    def number() -> int:
        value = 0
        for _ in range(4):
            (byte,) = take(1)
            value = value << 7 | byte & 0x7F
            if byte < 0x80:
                return value
        raise damaged()

    while at < len(body) and not (events and events[-1].kind == END_OF_TRACK):
        if len(events) >= room:
            raise InputError(
                "{place}: more than the limit of {most:,} events. Split the file.", place=place, most=MOST_EVENTS
            )
        tick += number()
        (status,) = take(1)
        if status < 0x80:
            status, at = running, at - 1
        if status == META:
            kind = take(1)[0] & 0x7F
            events.append(TrackEvent(tick, kind, 0, take(number())))
        elif status == _SYSEX:
            events.append(TrackEvent(tick, SYSTEM_EXCLUSIVE, 0, take(number())))
        elif status == _ESCAPE:
            take(number())
        elif status > _SYSEX:
            take(_SYSTEM_DATA_BYTES.get(status, 0))
        else:
            running, kind = status, status & 0xF0
            data = take(1 if kind in (PROGRAM, PRESSURE) else 2)
            if not status or max(data) > 0x7F:
                raise damaged()
            events.append(TrackEvent(tick, kind, status & 0x0F, data))
    return events
