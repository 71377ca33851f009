"""Telling a machine that stood still from a program that was late."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

# A core shared with one busy process keeps a sleeper waiting for a time slice or two, which is no stall.
_HELD_UP_SECONDS = 0.02
_SLEEPER = f"""
import os, sys, time
woke = time.time()
print(woke, woke, flush=True)
while os.getppid() == int(sys.argv[1]):
    time.sleep(0.002)
    due, woke = woke + 0.002, time.time()
    if woke - due > {_HELD_UP_SECONDS}:
        print(due, woke, flush=True)
"""


class MachineStalled(Exception):
    """A timing assertion failed over a stretch in which a stall was measured. Nothing else is run again."""


@contextmanager
def timing(measure_stall):
    """Marks timing assertions. `measure_stall` describes a stall in the stretch that they judge, if there was one."""
    try:
        yield
    except AssertionError as failure:
        if stall := measure_stall():
            raise MachineStalled(stall) from failure
        raise


class Witness:
    """A process that only sleeps. When it wakes late, any ordinary program on its cores could have been as late."""

    def __init__(self, process, log):
        self.process, self._log = process, log

    def stall(self, start, end):
        """The longest between two times of the calendar, in words. None if there was none."""
        waits = [tuple(map(float, line.split())) for line in self._log.read_text().split("\n")[:-1]]
        longest = max((min(woke, end) - max(due, start) for due, woke in waits), default=0)
        return f"a sleeping process woke {1000 * longest:.0f} ms late" if longest > _HELD_UP_SECONDS else None


@contextmanager
def witnessed():
    with tempfile.NamedTemporaryFile() as log:
        command = [sys.executable, "-I", "-S", "-c", _SLEEPER, str(os.getpid())]
        with subprocess.Popen(command, stdout=log) as process:
            try:
                while not Path(log.name).stat().st_size and process.poll() is None:  # until it has begun to watch
                    time.sleep(0.005)
                yield Witness(process, Path(log.name))
            finally:
                process.kill()
