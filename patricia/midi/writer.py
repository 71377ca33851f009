"""A standard MIDI file, written as it is played, so that its length costs no memory."""

import struct
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import mido
from mido.midifiles.meta import encode_variable_int

from patricia.errors import OutputError
from patricia.io.files import replacing
from patricia.translation import tr

MIDI_SUFFIXES = (".mid", ".midi")

_TICKS_A_BEAT = 960
_TICKS_A_SECOND = 2 * _TICKS_A_BEAT  # at MIDI's default tempo
_HEADER = struct.pack(">4sIHHH4s", b"MThd", 6, 0, 1, _TICKS_A_BEAT, b"MTrk")


class MidiWriter:
    """Adds timed messages to the one track of an open file."""

    def __init__(self, file: BinaryIO) -> None:
        self._file, self._tick = file, 0

    def write(self, seconds: float, message: mido.Message | mido.MetaMessage) -> None:
        tick = max(self._tick, round(seconds * _TICKS_A_SECOND))
        self._file.write(bytes(encode_variable_int(tick - self._tick) + message.bytes()))
        self._tick = tick


def check_midi_name(path: Path) -> None:
    if path.suffix.lower() not in MIDI_SUFFIXES:
        raise OutputError(tr("{path}: not a MIDI file's name. End it in .mid.", path=path))


@contextmanager
def writing_midi(path: Path) -> Iterator[MidiWriter]:
    check_midi_name(path)
    with replacing(path) as draft, draft.open("wb") as file:
        start = file.write(_HEADER + bytes(4))
        yield (writer := MidiWriter(file))
        writer.write(0, mido.MetaMessage("end_of_track"))
        length = file.tell() - start
        file.seek(len(_HEADER))
        file.write(struct.pack(">I", length))
