"""Recording a performance: as audio, or as MIDI with its lyrics."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import mido

from patricia.audio import replacing_audio
from patricia.lyrics.phonemes import Syllable
from patricia.midi.messages import message_of
from patricia.midi.writer import MIDI_SUFFIXES, MidiWriter, writing_midi
from patricia.rendering import write_tape
from patricia.server.offline import Tape
from patricia.singer.cues import Cue
from patricia.singer.events import Control, NoteOff, NoteOn


class Recorder:
    """Records nothing. Each kind of recording overrides what it needs."""

    def __init__(self) -> None:
        self.started_at = time.monotonic()

    def played(self, now: float, event: NoteOn | NoteOff | Control, transpose: int, sung: Syllable | None) -> None:
        pass

    def cued(self, now: float, cue: Cue) -> None:
        pass


class _AudioRecorder(Recorder):
    """Keeps the cues and renders them at the end. So it works with a remote server, and has no drop-outs."""

    def __init__(self, tape: Tape) -> None:
        super().__init__()
        self._tape = tape

    def cued(self, now: float, cue: Cue) -> None:
        self._tape.perform(now - self.started_at, cue)


class _MidiRecorder(Recorder):
    def __init__(self, writer: MidiWriter) -> None:
        super().__init__()
        self._writer = writer

    def played(self, now: float, event: NoteOn | NoteOff | Control, transpose: int, sung: Syllable | None) -> None:
        if sung and sung.text:
            text = sung.text + (" " if sung.ends_word else "-")
            # mido writes text as Latin-1, which passes UTF-8's bytes through as they are.
            self._writer.write(now - self.started_at, mido.MetaMessage("lyrics", text=text.encode().decode("latin-1")))
        self._writer.write(now - self.started_at, message_of(event, transpose))


@contextmanager
def recording(path: Path | None) -> Iterator[Recorder]:
    """The file is written when the block ends, and its place is checked before the block starts."""
    if path is None:
        yield Recorder()
    elif path.suffix.lower() in MIDI_SUFFIXES:
        with writing_midi(path) as writer:
            yield _MidiRecorder(writer)
    else:
        with replacing_audio(path) as draft, Tape() as tape:
            yield (audio := _AudioRecorder(tape))
            tape.render(time.monotonic() - audio.started_at + 0.5)
            write_tape(tape, draft)
