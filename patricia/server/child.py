"""Starting a program that cannot outlive us, and waiting for it. Windows Defender can hold scsynth up for a minute."""

import logging
import os
import signal
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from patricia.errors import ServerError, reason_of
from patricia.io import clock
from patricia.translation import tr

APART: dict[str, Any] = {"start_new_session": True}
"""Arguments for Popen, so that Ctrl-C and a notebook's interrupt reach us alone."""
if sys.platform == "win32":
    APART = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW}

_MOST_LINES = 500

# The guard's standard input closes however this process ends, SIGKILL included. Linux's parent-death
# signal would not do: it is Linux's alone, and fires when the thread that started the child ends.
_GUARD = """
import os, signal, sys, time
sys.stdin.read()
pid = int(sys.argv[1])
try:
    os.kill(pid, signal.SIGTERM)
    if os.name == "nt":  # there it has ended already, and signal 0 is Ctrl-C
        sys.exit()
    os.kill(pid, signal.SIGCONT)
    for _ in range(40):
        time.sleep(0.05)
        os.kill(pid, 0)
    os.kill(pid, signal.SIGKILL)
except OSError:
    pass
for leftover in sys.argv[2:]:
    if os.path.exists(leftover):
        os.remove(leftover)
"""

_USUAL_SECONDS, _MOST_SECONDS = 5, 90

# A display keeps its notices until the server is there to be played. The log reaches the terminal at once.
_log = logging.getLogger("patricia")


def start_deaf_to_ctrl_c(command: Sequence[str], **options: Any) -> "subprocess.Popen[bytes]":
    """Start a program that Ctrl-C cannot end, even in the moment before it has left our process group."""
    if sys.platform == "win32":
        return subprocess.Popen(command, **options, **APART)
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})  # the program inherits this
    try:
        return subprocess.Popen(command, **options, **APART)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


class Child:
    """A running program, with its last lines of output."""

    def __init__(
        self,
        command: Sequence[str],
        environment: Mapping[str, str],
        *,
        errors_only: bool = False,
        leftovers: Sequence[Path] = (),
    ) -> None:
        """`errors_only` is for a program whose standard output would bury its last words.

        `leftovers` are files that it leaves behind if it is killed. They are removed after it.
        """
        self._leftovers = leftovers
        self._said: deque[str] = deque(maxlen=_MOST_LINES)
        try:
            self._process = subprocess.Popen(
                command,
                env={**os.environ, **environment},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL if errors_only else subprocess.PIPE,
                stderr=subprocess.PIPE if errors_only else subprocess.STDOUT,
                encoding="utf-8",  # which scsynth writes on Windows too
                errors="replace",
                **APART,
            )
        except OSError as error:
            raise ServerError(
                "{program}: cannot run it ({reason}). Install it again.", program=command[0], reason=reason_of(error)
            ) from None
        self._guard = subprocess.Popen(
            [sys.executable, "-I", "-S", "-c", _GUARD, str(self._process.pid), *leftovers],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            **APART,
        )
        self._reader = threading.Thread(target=self._read, name="patricia-child", daemon=True)
        self._reader.start()

    @property
    def is_running(self) -> bool:
        return self._process.poll() is None

    def first_words(self, until: str, tries: Iterable[None]) -> str:
        """All that it says up to those words, its end, or the last try."""
        for _ in tries:
            if not self._reader.is_alive() or until in "".join(list(self._said)):
                break
            self._reader.join(0.02)
        return "\n".join(list(self._said))

    def last_words(self, ignoring: tuple[str, ...] = ()) -> str:
        self._reader.join(0.2)
        lines = [line for line in list(self._said) if not line.startswith(ignoring)]
        return "; ".join(lines[-3:]) or tr("it said nothing")

    def stop(self, patience: float = 2.0, *, already_asked: bool = False) -> None:
        if not already_asked:
            self._process.terminate()
        if sys.platform != "win32":
            self._process.send_signal(signal.SIGCONT)  # one that is suspended could only be killed
        try:
            self._process.wait(patience)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        for leftover in self._leftovers:
            with suppress(OSError):
                leftover.unlink()
        self._guard.kill()
        self._guard.communicate()

    def _read(self) -> None:
        output = self._process.stdout or self._process.stderr
        assert output
        with output:
            for line in output:
                if line.strip():
                    self._said.append(line.strip())


def tries_while_starting(name: str) -> Iterator[None]:
    """Yield for each look at the server, until it has had long enough. If it is slow, the user is told."""
    began = clock.now()
    while clock.now() - began < _USUAL_SECONDS:
        yield
    waiting = tr("Waiting for {name} to start.", name=name)
    cause = tr("Windows Defender can take a minute to check it.")
    _log.warning(f"{waiting} {cause}" if sys.platform == "win32" else waiting)
    while clock.now() - began < _MOST_SECONDS:
        yield
