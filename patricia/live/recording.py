"""Recording a performance: as audio, or as MIDI with its lyrics."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import mido

from patricia.audio import replacing_audio
from patricia.files import replacing
from patricia.lyrics.phonemes import Syllable
from patricia.midi.messages import message_of
from patricia.rendering import write_tape
from patricia.server.offline import Tape
from patricia.singer.cues import Cue
from patricia.singer.events import Control, NoteOff, NoteOn

_TICKS_A_BEAT = 960
_TICKS_A_SECOND = 2 * _TICKS_A_BEAT  # at MIDI's default tempo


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
    def __init__(self) -> None:
        super().__init__()
        self.track = mido.MidiTrack()
        self._tick = 0

    def played(self, now: float, event: NoteOn | NoteOff | Control, transpose: int, sung: Syllable | None) -> None:
        tick = max(self._tick, round((now - self.started_at) * _TICKS_A_SECOND))
        messages = [message_of(event, transpose)]
        if sung and sung.text:
            text = sung.text + (" " if sung.ends_word else "-")
            # mido writes text as Latin-1, which passes UTF-8's bytes through as they are.
            messages.insert(0, mido.MetaMessage("lyrics", text=text.encode().decode("latin-1")))
        messages[0].time, self._tick = tick - self._tick, tick
        self.track += messages


@contextmanager
def recording(path: Path | None) -> Iterator[Recorder]:
    """The file is written when the block ends, and its place is checked before the block starts."""
    if path is None:
        yield Recorder()
    elif path.suffix.lower() in (".mid", ".midi"):
        with replacing(path) as draft:
            yield (recorder := _MidiRecorder())
            mido.MidiFile(type=0, ticks_per_beat=_TICKS_A_BEAT, tracks=[recorder.track]).save(draft)
    else:
        with replacing_audio(path) as draft, Tape() as tape:
            yield (audio := _AudioRecorder(tape))
            tape.render(time.monotonic() - audio.started_at + 0.5)
            write_tape(tape, draft)
