"""Recording a performance as it goes, into a journal on disk from which its file can be made at any later time."""

import json
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

import mido

from patricia.errors import reason_of
from patricia.io import clock
from patricia.io.audio import replacing_audio
from patricia.lyrics.phonemes import Syllable
from patricia.midi import status
from patricia.midi.controllers import SUSTAIN
from patricia.midi.events import Control, NoteOff, NoteOn, Played
from patricia.midi.messages import message_of
from patricia.midi.writer import writing_midi
from patricia.rendering import write_rendered
from patricia.server.offline import OfflineSampler
from patricia.singing.cues import Cue
from patricia.translation import tr

_MESSAGES = "messages.jsonl"
_ELECTRIC_PIANO = 4
_AFTER_SECONDS = 0.5
_TOUCH_SECONDS = 0.002


class Recorder:
    """Records nothing. Each kind of recording overrides what it needs."""

    def __init__(self) -> None:
        self._started_at = clock.now()

    def start(self, now: float) -> None:
        """Count the recording's time from now, when the instrument is ready."""
        self._started_at = now

    def played(self, now: float, event: Played, transpose: int = 0, sung: Syllable | None = None) -> None:
        """Record a key or a controller. `sung` is the syllable that a key took."""

    def played_under_split(self, now: float, event: Played, transpose: int) -> None:
        pass

    def respelled(self, now: float, keys: Sequence[NoteOn], sung: Syllable) -> None:
        """Record that these keys, which are held, have gone on to another syllable. They are transposed already."""

    def cued(self, now: float, cue: Cue) -> None:
        pass

    def tend(self, now: float) -> None:
        """Note that the performance has lasted until now."""

    def close(self) -> None:
        pass


class _Journal(Recorder):
    """A recording on disk. Each entry reaches the system at once, so that it outlives this process.

    A full disk stops only the entries, not the singing.
    """

    def __init__(self, on_first_key: Callable[[], None], notify: Callable[[str], None]) -> None:
        super().__init__()
        self._on_first_key, self._notify = on_first_key, notify
        self._has_key = self._has_failed = False

    def played(self, now: float, event: Played, transpose: int = 0, sung: Syllable | None = None) -> None:
        if isinstance(event, NoteOn) and not self._has_key:
            self._has_key = True
            self._enter(self._on_first_key)

    def played_under_split(self, now: float, event: Played, transpose: int) -> None:
        _Journal.played(self, now, event)

    def _enter(self, write: Callable[[], object]) -> None:
        try:
            if not self._has_failed:
                write()
        except OSError as error:
            self._has_failed = True
            self._notify(
                tr(
                    "The recording has stopped ({reason}). It is kept up to here. Make room on the disk.",
                    reason=reason_of(error),
                )
            )


class AudioJournal(_Journal):
    """A journal of cues, rendered at the end. So it works with a remote server, and has no drop-outs."""

    def __init__(self, folder: Path, on_first_key: Callable[[], None], notify: Callable[[str], None]) -> None:
        super().__init__(on_first_key, notify)
        self._sampler = OfflineSampler(folder)

    def cued(self, now: float, cue: Cue) -> None:
        self._enter(lambda: self._sampler.perform(now - self._started_at, cue))
        self._enter(self._sampler.flush)

    def tend(self, now: float) -> None:
        self._enter(lambda: self._sampler.run_until(now - self._started_at))

    def close(self) -> None:
        self.tend(clock.now() + _AFTER_SECONDS)
        with suppress(OSError):
            self._sampler.close()


class MidiJournal(_Journal):
    """A line of JSON for each entry: the seconds, then a message's bytes, a syllable, or nothing."""

    def __init__(self, folder: Path, on_first_key: Callable[[], None], notify: Callable[[str], None]) -> None:
        super().__init__(on_first_key, notify)
        self._file = (folder / _MESSAGES).open("wb", buffering=0)
        self._left_hand: int | None = None
        """Its channel, which is not the singer's, so that the file's reader takes it for an accompaniment."""
        self._pedal = 0
        self._down: set[tuple[int, float]] = set()

    def played(self, now: float, event: Played, transpose: int = 0, sung: Syllable | None = None) -> None:
        super().played(now, event)
        if sung and sung.text:
            self._write(now, sung.text + (" " if sung.ends_word else "-"))
        self._write(now, message_of(event, transpose).bytes())
        if not isinstance(event, Control):
            (self._down.add if isinstance(event, NoteOn) else self._down.discard)(
                (event.channel, event.key + transpose)
            )
        elif event.kind == status.CONTROL and event.data[0] == SUSTAIN:
            self._pedal = event.data[1]
            if self._left_hand is not None:
                self._write(now, [status.CONTROL | self._left_hand, SUSTAIN, self._pedal])

    def played_under_split(self, now: float, event: Played, transpose: int) -> None:
        super().played_under_split(now, event, transpose)
        if self._left_hand is None:
            self._left_hand = 14 if event.channel == 15 else 15
            self._write(now, [status.PROGRAM | self._left_hand, _ELECTRIC_PIANO])
            self._write(now, [status.CONTROL | self._left_hand, SUSTAIN, self._pedal])
        self._write(now, message_of(event, transpose).copy(channel=self._left_hand).bytes())

    def respelled(self, now: float, keys: Sequence[NoteOn], sung: Syllable) -> None:
        """A file has a syllable only where a note starts, so the keys are struck again."""
        for key in keys:
            is_down, lifted = (key.channel, key.key) in self._down, NoteOff(key.key, key.channel)
            if is_down:
                self.played(now, lifted)
            self.played(now, key, sung=sung if key is keys[0] else None)
            if not is_down:  # the pedal holds it
                self.played(now + _TOUCH_SECONDS, lifted)

    def tend(self, now: float) -> None:
        self._write(now, None)

    def close(self) -> None:
        self._file.close()

    def _write(self, now: float, what: list[int] | str | None) -> None:
        self._enter(lambda: self._file.write(json.dumps([round(now - self._started_at, 5), what]).encode() + b"\n"))


@contextmanager
def writer_of(folder: Path) -> Iterator[Callable[[Path], None]]:
    """Yield a function that writes a journal's performance to a file. The journal may have been cut off anywhere."""
    if os.path.lexists(folder / _MESSAGES):
        yield partial(_write_midi, folder / _MESSAGES)
        return
    with OfflineSampler(folder) as sampler:
        sampler.render(sampler.fade_out())

        def write(path: Path) -> None:
            with replacing_audio(path) as draft:
                write_rendered(sampler, draft)

        yield write


def _write_midi(journal: Path, path: Path) -> None:
    down: set[tuple[int, int]] = set()
    seconds = 0.0
    with writing_midi(path) as writer, journal.open("rb") as lines:
        for line in lines:
            if not line.endswith(b"]\n"):
                break
            seconds, what = json.loads(line)
            if isinstance(what, str):
                # mido writes text as Latin-1, which passes UTF-8's bytes through as they are.
                writer.write(seconds, mido.MetaMessage("lyrics", text=what.encode().decode("latin-1")))
            elif what:
                writer.write(seconds, message := mido.Message.from_bytes(what))
                if message.type in ("note_on", "note_off"):
                    (down.add if message.type == "note_on" else down.discard)((message.channel, message.note))
        for channel, key in sorted(down):
            writer.write(seconds, mido.Message("note_off", channel=channel, note=key))
