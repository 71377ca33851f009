"""The processes of a show, and the ways to end them in its middle."""

import os
import subprocess
import sys
import time
from contextlib import ExitStack, closing, suppress
from pathlib import Path

import psutil

from benchmarks.soak.page import OpenPage
from benchmarks.soak.playing import PERIOD
from benchmarks.soak.rig import Rig
from tests.studio import descendants, is_alive, running

PATIENCE_SECONDS = 60

_PLAYERS_DELAY_SECONDS = 4
_ROOT = Path(__file__).parents[2]


class Stopped(Exception):
    """The show cannot go on."""


class Stage:
    """Patricia starts JACK itself, and again when it is killed, unless that is the player's job."""

    def __init__(self, server, folder, is_players_jack):
        self._is_players_jack = is_players_jack
        self._server, self._folder, self._opened = server, folder, ExitStack()
        self._players_jackd = self._singer = self.rig = None
        self.notices = folder / "notices.txt"
        self.notices.touch()

    def open(self, lyrics, seed):
        if self._is_players_jack:
            self._start_jackd()
            self.rig = Rig(self._server)  # which waits for it
        with self.notices.open("w") as notices:
            self._singer = subprocess.Popen(
                [sys.executable, "-m", "benchmarks.soak.singer", lyrics, str(seed)],
                cwd=self._folder,
                env={**os.environ, "PYTHONPATH": str(_ROOT), "PATRICIA_HOME": str(self._folder / "home")},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=notices,
                text=True,
            )
        self.python = psutil.Process(self._singer.pid)
        if not (url := self._singer.stdout.readline().strip()):
            raise Stopped(f"Patricia did not start: {self.notices.read_text()}")
        self.page = self._opened.enter_context(closing(OpenPage(url)))
        self.rig = self.rig or Rig(self._server)
        self.await_ready()

    @property
    def scsynth(self):
        return self.wait_for(lambda: descendants(self.python.pid, "scsynth"), "scsynth")[0]

    def wait_for(self, probe, what, seconds=PATIENCE_SECONDS):
        if not (found := self.within(seconds, probe)):
            raise Stopped(f"there was no {what} after {seconds:.0f} s")
        return found

    def within(self, seconds, probe):
        deadline = time.monotonic() + seconds
        while not (found := probe()) and time.monotonic() < deadline:
            if self._singer.poll() is not None:
                raise Stopped(f"Patricia ended, with status {self._singer.returncode}")
            time.sleep(0.1)
        return found

    def await_ready(self):
        self.wait_for(lambda: self.rig.is_patched() and self.page.has_server, "keyboard and server")

    def kill_scsynth(self):
        self._kill(self.scsynth)

    def kill_jackd(self):
        """Returns once there is another, with a keyboard on it."""
        scsynth = self.scsynth
        self._kill(self._players_jackd or descendants(self.python.pid, "jackd")[0])
        self.rig.discard()
        self.rig = None
        self.wait_for(lambda: not is_alive(scsynth), "end to the scsynth that lost its JACK")
        if self._is_players_jack:
            time.sleep(_PLAYERS_DELAY_SECONDS)
            if descendants(self.python.pid, "jackd"):
                raise Stopped("Patricia started a JACK server in place of the player's")
            self._start_jackd()
        self.rig = Rig(self._server)

    def end(self):
        """Close the singer. Returns its exit status, and the names of the processes that it left running."""
        children = self.python.children(recursive=True)
        self._close_rig()
        self._singer.stdin.close()
        with suppress(subprocess.TimeoutExpired):
            self._singer.wait(PATIENCE_SECONDS)
        return self._singer.returncode, [child.name() for child in children if is_alive(child)]

    def close(self):
        with self._opened:
            self._close_rig()
            if self._singer:
                self._singer.kill()
                self._singer.wait()

    def _close_rig(self):
        if rig := self.rig:
            self.rig = None
            with suppress(OSError, EOFError):
                rig.close()
            rig.discard()

    def _start_jackd(self):
        # Without -S, JACK itself drops the keys of a period for which a client is late.
        command = ["jackd", "-n", self._server, "-R", "-S", "-d", "dummy", "-r", "48000", "-p", str(PERIOD)]
        self._players_jackd = psutil.Process(self._opened.enter_context(running(command)).pid)

    def _kill(self, process):
        process.kill()
        self.wait_for(lambda: not is_alive(process), "end to a killed process")
        if process is self._players_jackd:
            process.wait()  # JACK takes a zombie for a server that runs
