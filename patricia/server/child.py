"""A program that we start, and that cannot outlive us."""

import os
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Mapping, Sequence

from patricia.errors import PatriciaError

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
    for _ in range(40):
        time.sleep(0.05)
        os.kill(pid, 0)
    os.kill(pid, signal.SIGKILL)
except OSError:
    pass
"""


class Child:
    def __init__(self, command: Sequence[str], environment: Mapping[str, str], *, errors_only: bool = False) -> None:
        """`errors_only` is for a program whose standard output would bury its last words."""
        self._said: deque[str] = deque(maxlen=20)
        try:
            # In a session of its own, Ctrl-C and a notebook's interrupt reach us alone.
            self._process = subprocess.Popen(
                command,
                env={**os.environ, **environment},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL if errors_only else subprocess.PIPE,
                stderr=subprocess.PIPE if errors_only else subprocess.STDOUT,
                text=True,
                errors="replace",
                start_new_session=True,
            )
        except OSError as error:
            raise PatriciaError(f"{command[0]}: cannot run it ({error.strerror}). Install it again.") from None
        self._guard = subprocess.Popen(
            [sys.executable, "-I", "-S", "-c", _GUARD, str(self._process.pid)],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        self._reader = threading.Thread(target=self._read, name="patricia-child", daemon=True)
        self._reader.start()

    @property
    def is_running(self) -> bool:
        return self._process.poll() is None

    def last_words(self, ignoring: tuple[str, ...] = ()) -> str:
        self._reader.join(0.2)
        return "; ".join([line for line in list(self._said) if not line.startswith(ignoring)][-3:]) or "it said nothing"

    def stop(self, patience: float = 2.0, *, already_asked: bool = False) -> None:
        if not already_asked:
            self._process.terminate()
        try:
            self._process.wait(patience)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        self._guard.kill()
        self._guard.communicate()

    def _read(self) -> None:
        output = self._process.stdout or self._process.stderr
        assert output
        with output:
            for line in output:
                if line.strip():
                    self._said.append(line.strip())
