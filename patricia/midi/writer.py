"""A standard MIDI file, written as it is played, so that its length costs no memory."""

import struct
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import mido
from mido.midifiles.meta import encode_variable_int

from patricia.errors import OutputError
from patricia.midi import smf
from patricia.midi.take_events import TICKS_A_BEAT, checksum_of

MIDI_SUFFIXES = (".mid", ".midi")

_TICKS_A_SECOND = 2 * TICKS_A_BEAT  # at MIDI's default tempo
_HEADER = struct.Struct(">4sIHHH")
_TRACK_HEADER = struct.Struct(">4sI")


class MidiWriter:
    """Adds timed events to an open file, one track after another."""

    def __init__(self, file: BinaryIO) -> None:
        self.checksum = 0
        """Of all that has been written."""
        self._file, self._tracks, self._tick, self._track_at = file, 0, 0, 0
        file.write(bytes(_HEADER.size))
        self._open_track()

    def write(self, seconds: float, message: mido.Message) -> None:
        first, *data = message.bytes()
        self._write(seconds, [first], first & 0xF0, first & 0x0F, bytes(data))

    def write_meta(self, seconds: float, kind: int, data: bytes) -> None:
        self._write(seconds, [smf.META, kind, *encode_variable_int(len(data))], kind, 0, data)

    def next_track(self) -> None:
        self._close_track()
        self._open_track()

    def finish(self) -> None:
        self._close_track()
        self._file.seek(0)
        self._file.write(_HEADER.pack(b"MThd", 6, self._tracks > 1, self._tracks, TICKS_A_BEAT))

    def _write(self, seconds: float, opening: Sequence[int], kind: int, channel: int, data: bytes) -> None:
        tick = max(self._tick, round(seconds * _TICKS_A_SECOND))
        self._file.write(bytes([*encode_variable_int(tick - self._tick), *opening]) + data)
        self._tick = tick
        self.checksum += checksum_of(tick, kind, channel, data)

    def _open_track(self) -> None:
        self._tick, self._track_at = 0, self._file.tell()
        self._tracks += 1
        self._file.write(bytes(_TRACK_HEADER.size))

    def _close_track(self) -> None:
        self.write_meta(0, smf.END_OF_TRACK, b"")
        end = self._file.tell()
        self._file.seek(self._track_at)
        self._file.write(_TRACK_HEADER.pack(b"MTrk", end - self._track_at - _TRACK_HEADER.size))
        self._file.seek(end)


def check_midi_name(path: Path) -> None:
    if path.suffix.lower() not in MIDI_SUFFIXES:
        raise OutputError("{path}: not a MIDI file's name. End it in .mid.", path=path)


@contextmanager
def writing_midi(draft: Path) -> Iterator[MidiWriter]:
    with draft.open("wb") as file:
        writer = MidiWriter(file)
        yield writer
        writer.finish()
