"""Rendering with scsynth's non-real-time mode."""

import re
import struct
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from itertools import count
from pathlib import Path
from types import TracebackType
from typing import Self

import numpy as np
from supriya.contexts.requests import AllocateReadBuffer, FreeGroupChildren, Request, RequestBundle, SetNodeControl

from patricia.io.audio import RENDER_RATE
from patricia.io.progress import Progress
from patricia.io.scratch import scratch_folder
from patricia.server.gesture_buffer import gesture_rows
from patricia.server.programs import find_scsynth
from patricia.server.sampler import BUFFERS, Sampler
from patricia.server.score_run import CHANNELS, OUTPUT, STANDARD_INPUT, ScoreRun
from patricia.voice.frames import SAMPLE_RATE as VOICE_RATE
from patricia.voice.frames import Floats

_COMMANDS = "commands.osc"
_FADE_SECONDS = 0.1
_BUFFER_READ = re.compile(rb"/b_allocRead\0+,isii\0{3}(.{4})", re.DOTALL)
_BLOCK_FRAMES = 1 << 13  # larger blocks fall out of the cache as they are encoded
_BANK_SAMPLES = 1 << 28  # scsynth counts frames in 32 bits


class _Bank:
    """Many sounds in one file: thousands of small files would cost more than the singing does.

    It is a Sun audio file, whose header needs no length. soundfile would wait for the disk on closing it.
    """

    def __init__(self, path: Path, channels: int = 1) -> None:
        self.name = Path(path.name)
        self.frames = 0
        self.file = path.open("wb")
        data_offset, unknown_length, floats = 24, -1, 6
        self.file.write(struct.pack(">4s5i", b".snd", data_offset, unknown_length, floats, VOICE_RATE, channels))

    def add(self, samples: Floats) -> int:
        """Returns the frame at which they start. They can be read at once."""
        self.file.write(samples.astype(">f4").data)
        self.file.flush()
        self.frames += len(samples)
        return self.frames - len(samples)


class OfflineSampler(Sampler):
    """A sampler for files. It writes cues to disk in order of time, then has scsynth render them."""

    sample_rate = RENDER_RATE

    def __init__(self, folder: Path | None = None) -> None:
        """A `folder` outlives this object, and whatever was written there before is carried on.

        With none, scsynth renders on another core while the cues are still coming, where the system allows that.
        """
        super().__init__(group=1)
        self._scsynth = find_scsynth()
        self._opened = ExitStack()
        self._folder = folder or self._opened.enter_context(scratch_folder())
        self._bank: _Bank | None = None
        self._gestures: int | None = None
        self._free_buffers: list[int] = []
        whole, self._latest, self._buffer_count = _survey(self._folder / _COMMANDS)
        self._commands = (self._folder / _COMMANDS).open("ab")
        self._commands.truncate(whole)
        self._run: ScoreRun | None = None
        if folder is None and STANDARD_INPUT.exists():
            self._start_run(STANDARD_INPUT, BUFFERS)
        if not whole:
            for request in self.synthdefs():
                self._send(0, [request])
            self._send(0, self.nodes())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        with self._opened:
            self.close()

    def flush(self) -> None:
        """Hand the commands to the system. It has their sounds already."""
        self._commands.flush()

    def run_until(self, seconds: float) -> None:
        self._send(seconds, [])
        self.flush()

    def fade_out(self) -> float:
        """End whatever still sounds at the last cue. Returns the time by which all is silent."""
        self._send(self._latest, [SetNodeControl(self.group, [("cut", _FADE_SECONDS)])])
        return self._latest + 2 * _FADE_SECONDS

    def close(self) -> None:
        try:
            self._close_bank()
        finally:
            self._commands.close()

    def render(
        self,
        seconds: float,
        progress: Progress = lambda share: None,
        meanwhile: Callable[[Self], None] | None = None,
    ) -> None:
        """`meanwhile` may read the blocks as they come, before it is known whether scsynth has failed."""
        # SuperCollider 3.14 unloads its plug-ins before it frees the synths that are left, and a room then crashes it.
        self._send(seconds, [FreeGroupChildren([0])])
        self.close()
        run = self._run
        if run is None or run.buffers < self._buffer_count:
            run = self._start_run(Path(_COMMANDS), max(BUFFERS, self._buffer_count))
        if meanwhile:
            run.wait_for(0)
            if (self._folder / OUTPUT).exists():
                meanwhile(self)
        run.finish(seconds, progress)

    def blocks(self) -> Iterator[Floats]:
        """The rendered audio, a piece at a time, with a column for each channel. It waits for scsynth."""
        # Leaving the `with` block of this sampler closes the file, even if the reader gives up half-way.
        with self._opened.enter_context((self._folder / OUTPUT).open("rb")) as file:
            for end in count(_BLOCK_FRAMES, _BLOCK_FRAMES):
                if self._run:
                    self._run.wait_for(end / RENDER_RATE)
                if not len(block := np.fromfile(file, (np.float32, CHANNELS), _BLOCK_FRAMES)):
                    return
                yield block

    def _load(self, now: float, samples: Floats) -> int:
        if self._bank is None or self._bank.frames > _BANK_SAMPLES:
            self._close_bank()
            self._bank = _Bank(self._folder / f"{self._started}.au")
        self.reclaim(now)
        if not self._free_buffers:
            self._free_buffers.append(self._buffer_count)
            self._buffer_count += 1
        buffer = self._free_buffers.pop()
        self._send(now, [AllocateReadBuffer(buffer, self._bank.name, self._bank.add(samples), len(samples))])
        return buffer

    def _gesture_buffer(self, now: float) -> int:
        if self._gestures is None:
            rows = gesture_rows()
            bank = _Bank(self._folder / "gestures.au", channels=rows.shape[1])
            with bank.file:
                bank.add(rows)
            self._gestures, self._buffer_count = self._buffer_count, self._buffer_count + 1
            self._send(now, [AllocateReadBuffer(self._gestures, bank.name, 0, len(rows))])
        return self._gestures

    def _unload(self, node: int, buffer: int) -> None:
        self._free_buffers.append(buffer)

    def _send(self, now: float, requests: Sequence[Request]) -> None:
        self._latest = max(self._latest, now)
        datagram = RequestBundle(requests, timestamp=self._latest).to_osc().to_datagram(realtime=False)
        datagram = struct.pack(">i", len(datagram)) + datagram
        self._commands.write(datagram)
        if self._run and self._buffer_count <= self._run.buffers:  # or else it starts again at the end, with more
            self._run.feed(datagram)

    def _start_run(self, score: Path, buffers: int) -> ScoreRun:
        if self._run:
            self._run.stop()
        self._run = ScoreRun(self._scsynth, self._folder, score, buffers)
        self._opened.callback(self._run.stop)
        return self._run

    def _close_bank(self) -> None:
        if self._bank:
            self._bank.file.close()


def _survey(commands: Path) -> tuple[int, float, int]:
    """Of a file that may have been cut off: the bytes of its whole bundles, the last one's time, and buffers used."""
    whole, latest, buffers = 0, 0.0, 0
    before = whole, latest
    if commands.exists():
        with commands.open("rb") as file:
            while (size := int.from_bytes(header := file.read(4))) and len(bundle := file.read(size)) == size:
                before = whole, latest
                whole, latest = file.tell(), int.from_bytes(bundle[8:16]) / 2**32
                if found := _BUFFER_READ.search(bundle):
                    buffers = max(buffers, int.from_bytes(found[1]) + 1)
        if header == bytes(4):  # a power cut can leave zeros, which may have begun inside the last bundle
            whole, latest = before
    return whole, latest, buffers
