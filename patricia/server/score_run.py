"""One run of scsynth in its non-real-time mode, from a score of commands to a file of floats."""

import subprocess
import sys
from collections import deque
from contextlib import suppress
from pathlib import Path

from supriya.scsynth import Options

from patricia.errors import ServerError, reason_of
from patricia.io.audio import RENDER_RATE
from patricia.io.progress import Progress
from patricia.server.child import start_deaf_to_ctrl_c
from patricia.translation import tr

CHANNELS = 2
OUTPUT = "out.raw"
STANDARD_INPUT = Path("/dev/stdin")

_BYTES_A_SECOND = RENDER_RATE * CHANNELS * 4
_PIPE_BYTES = 1 << 20
_SECONDS_A_REPORT = 1.0


class ScoreRun:
    """scsynth at work in a folder. Its score is a file there, or else is fed to it as it is written."""

    def __init__(self, scsynth: Path, folder: Path, score: Path, buffers: int) -> None:
        self.buffers, self._folder = buffers, folder
        options = Options(
            executable=str(scsynth),
            realtime=False,
            load_synthdefs=False,
            input_bus_channel_count=0,
            output_bus_channel_count=CHANNELS,
            buffer_count=buffers,
            maximum_node_count=4096 + buffers,
            memory_size=65_536 + 32 * buffers,
        )
        command = [*options.serialize(), "-N", str(score), "_", OUTPUT, str(RENDER_RATE), "raw", "float"]
        (folder / OUTPUT).unlink(missing_ok=True)  # its size says how far this run has got
        with (folder / "log.txt").open("wb") as log:
            try:
                self._process = start_deaf_to_ctrl_c(command, cwd=folder, stdin=subprocess.PIPE, stdout=log, stderr=log)
            except OSError as error:
                raise ServerError(
                    tr(
                        "{scsynth}: cannot run it ({reason}). Install scsynth again.",
                        scsynth=scsynth,
                        reason=reason_of(error),
                    )
                ) from None
        self._widen_input()

    def feed(self, commands: bytes) -> None:
        assert self._process.stdin
        with suppress(OSError):  # if it has died, `finish` says why
            self._process.stdin.write(commands)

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
                    failures = failures or [line] * _is_failure(line)
        # scsynth exits with 0 even when it has left notes out, or run out of disk.
        if self._process.returncode or failures or self._seconds_done() < seconds - 0.01:
            raise ServerError(
                tr(
                    "scsynth failed to render ({said}). Check that it is version 3.10 or later, and that "
                    "{folder} has room.",
                    said="; ".join(failures or said) or tr("it said nothing"),
                    folder=self._folder.parents[1],
                )
            )

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()  # Windows removes no file that it still has open
        self._close_input()

    def _widen_input(self) -> None:
        """Let the score run well ahead of scsynth, where the system allows."""
        assert self._process.stdin
        if sys.platform == "linux":
            import fcntl

            with suppress(OSError):
                fcntl.fcntl(self._process.stdin, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)

    def _close_input(self) -> None:
        assert self._process.stdin
        with suppress(OSError):
            self._process.stdin.close()

    def _seconds_done(self) -> float:
        output = self._folder / OUTPUT
        return output.stat().st_size / _BYTES_A_SECOND if output.exists() else -1.0


def _is_failure(line: str) -> bool:
    # A note may have ended by itself just before it is told to.
    stale = "/n_set" in line and "not found" in line
    return not stale and any(sign in line for sign in ("FAILURE", "could not be opened", "exception", "alloc failed"))
