"""Rendering with scsynth's non-real-time mode, from a score of commands to a file of floats."""

import re
import struct
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from itertools import count
from pathlib import Path
from typing import Self

import numpy as np
from supriya.contexts.requests import AllocateReadBuffer, FreeGroupChildren, Request, RequestBundle, SetNodeControl

from patricia.errors import ServerError, reason_of
from patricia.io.audio import USUAL_FORMAT, AudioFormat
from patricia.io.progress import Progress
from patricia.io.scratch import scratch_folder
from patricia.server.child import start_deaf_to_ctrl_c
from patricia.server.controls import gesture_rows
from patricia.server.programs import find_scsynth
from patricia.server.sampler import BUFFERS, Sampler
from patricia.server.synthdefs import NAMES, ReceiveCompiled
from patricia.translation import tr
from patricia.voice.frames import SAMPLE_RATE as VOICE_RATE
from patricia.voice.frames import Floats

_COMMANDS = "commands.osc"
_FADE_SECONDS = 0.1
_BUFFER_READ = re.compile(rb"/b_allocRead\0+,isii\0{3}(.{4})", re.DOTALL)
_BLOCK_FRAMES = 1 << 13  # larger blocks fall out of the cache as they are encoded
_BANK_SAMPLES = 1 << 28  # scsynth counts frames in 32 bits

CHANNELS = 2
OUTPUT = "out.raw"
STANDARD_INPUT = Path("/dev/stdin")

_FRAME_BYTES = CHANNELS * 4
_PIPE_BYTES = 1 << 20
_SECONDS_A_REPORT = 1.0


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


class ScoreRun:
    """scsynth at work in a folder. Its score is a file there, or else is fed to it as it is written."""

    def __init__(self, scsynth: Path, folder: Path, score: Path, buffers: int, rate: int) -> None:
        self.buffers, self._folder, self._rate = buffers, folder, rate
        sizes = ["-b", str(buffers), "-n", str(4096 + buffers), "-m", str(65_536 + 32 * buffers)]
        command = [str(scsynth), "-D", "0", "-i", "0", "-o", str(CHANNELS), *sizes]
        command += ["-N", str(score), "_", OUTPUT, str(rate), "raw", "float"]
        (folder / OUTPUT).unlink(missing_ok=True)  # its size says how far this run has got
        with (folder / "log.txt").open("wb") as log:
            try:
                self._process = start_deaf_to_ctrl_c(command, cwd=folder, stdin=subprocess.PIPE, stdout=log, stderr=log)
            except OSError as error:
                raise ServerError(
                    "{scsynth}: cannot run it ({reason}). Install scsynth again.",
                    scsynth=scsynth,
                    reason=reason_of(error),
                ) from None
        assert self._process.stdin
        self._input = self._process.stdin
        if sys.platform == "linux":
            import fcntl

            with suppress(OSError):  # a wider pipe lets the score run well ahead of scsynth
                fcntl.fcntl(self._input, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)

    def feed(self, commands: bytes) -> None:
        with suppress(OSError):  # if it has died, `finish` says why
            self._input.write(commands)

    def wait_for(self, seconds: float) -> bool:
        """End the score, and wait until so much is rendered. False if scsynth has ended instead."""
        self._close_input()
        while self._process.poll() is None:
            if self._seconds_done() >= seconds:
                return True
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(0.005)
        return False

    def finish(self, seconds: float, progress: Progress) -> None:
        while self.wait_for(self._seconds_done() + _SECONDS_A_REPORT):
            progress(self._seconds_done() / seconds)
        said: deque[str] = deque(maxlen=3)
        failures: list[str] = []
        with (self._folder / "log.txt").open(errors="replace") as log:
            for line in map(str.strip, log):
                if line and not line.startswith("nextOSCPacket"):
                    said.append(line)
                    if not failures and _is_failure(line):
                        failures = [line]
        # scsynth exits with 0 even when it has left notes out, or run out of disk.
        if self._process.returncode or failures or self._seconds_done() < seconds - 0.01:
            raise ServerError(
                "scsynth failed to render ({said}). Check that it is version 3.10 or later, and that "
                "{folder} has room.",
                said="; ".join(failures or said) or tr("it said nothing"),
                folder=self._folder.parents[1],
            )

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()  # Windows removes no file that it still has open
        self._close_input()

    def _close_input(self) -> None:
        with suppress(OSError):
            self._input.close()

    def _seconds_done(self) -> float:
        output = self._folder / OUTPUT
        return output.stat().st_size / (self._rate * _FRAME_BYTES) if output.exists() else -1.0


class OfflineSampler(Sampler):
    """A sampler for files. It writes cues to disk in order of time, then has scsynth render them."""

    def __init__(self, folder: Path | None = None, audio_format: AudioFormat = USUAL_FORMAT) -> None:
        """A `folder` outlives this object, and whatever was written there before is carried on.

        With none, scsynth renders on another core while the cues are still coming, where the system allows that.
        """
        super().__init__(group=1)
        self.audio_format, self.sample_rate = audio_format, audio_format.rate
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
            for name in NAMES:
                self._send(0, [ReceiveCompiled(name)])
            self._send(0, self.nodes())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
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
                    self._run.wait_for(end / self.sample_rate)
                if not len(block := np.fromfile(file, (np.float32, CHANNELS), _BLOCK_FRAMES)):
                    return
                yield self.audio_format.from_stereo(block)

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
        self._run = ScoreRun(self._scsynth, self._folder, score, buffers, self.sample_rate)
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


def _is_failure(line: str) -> bool:
    # A note may have ended by itself just before it is told to.
    stale = "/n_set" in line and "not found" in line
    return not stale and any(sign in line for sign in ("FAILURE", "could not be opened", "exception", "alloc failed"))
