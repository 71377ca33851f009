"""Patricia's own events in a MIDI take, which tell what was sung. docs/reference.md describes them.

MIDI has no place for phonemes, voices or a pitch between two keys. So a take holds the playing twice: as ordinary
messages for other programs, and as entries of JSON in sequencer-specific events.
"""

import json
import zlib
from typing import Any

from patricia.midi import smf, status

FORMAT = 2
TICKS_A_BEAT = 960
TakeEntry = dict[str, Any]

_PREFIX = b"\x7dPat"
"""The manufacturer's number that the standard leaves to non-commercial use, and our own letters after it."""


def packed(entry: TakeEntry) -> bytes:
    return _PREFIX + json.dumps(entry, separators=(",", ":")).encode()


def is_ours(event: smf.TrackEvent) -> bool:
    return event.kind == smf.SEQUENCER and event.data.startswith(_PREFIX)


def unpacked(event: smf.TrackEvent) -> object:
    return json.loads(event.data.removeprefix(_PREFIX))


def checksum_of(tick: int, kind: int, channel: int, data: bytes) -> int:
    """One ordinary event's share of a take's checksum, by which a reader knows that another program has edited it."""
    is_played = kind >= status.NOTE_OFF or kind in (smf.LYRIC, smf.TEMPO)
    return zlib.crc32(f"{tick} {kind} {channel} ".encode() + data) if is_played else 0
