"""Keeping a server under the stage: booting our own, or attaching to another, and again if it goes."""

import os
import socket
import time
from collections.abc import Callable
from contextlib import suppress

from supriya.contexts.requests import QueryStatus, Quit

from patricia.errors import PatriciaError
from patricia.server import jack
from patricia.server.child import Child
from patricia.server.link import Link, NoAnswer
from patricia.server.live_stage import LiveStage, Load
from patricia.server.microphone import Microphone
from patricia.server.options import ServerOptions
from patricia.server.programs import find_scsynth, find_supernova
from patricia.singer.cues import Cue

_BOOT_SECONDS = 15
_DEAD_SECONDS = 1.5
_RETRY_SECONDS = 1.0
_LOOPBACK = "127.0.0.1"
_WIRING = {
    "SC_JACK_DEFAULT_OUTPUTS": "system:playback_1,system:playback_2",
    "SC_JACK_DEFAULT_INPUTS": "system:capture_1,system:capture_2",
}


class Engine:
    def __init__(self, options: ServerOptions, notify: Callable[[str], None]) -> None:
        self._options, self._notify, self._address = options, notify, options.address
        self._program = None if self._address else find_supernova() if options.supernova else find_scsynth()
        self._jack = jack.Jack(options, notify) if self._program and jack.IS_NEEDED else None
        self._process: Child | None = None
        self._link: Link | None = None
        self._stage: LiveStage | None = None
        self._left_behind: LiveStage | None = None
        self._retry_at = 0.0
        self.jack_restarts = 0
        self.microphone: Microphone | None = None
        try:
            self._connect()
        except BaseException:
            self.close()
            raise

    @property
    def name(self) -> str:
        return self._program.stem if self._program else f"scsynth at {self._options.server}"

    @property
    def load(self) -> Load | None:
        """None while the server is away."""
        return self._stage.load if self._stage else None

    @property
    def shares_clock(self) -> bool:
        """Whether cues may be sent ahead of their time."""
        return bool(self._link and self._link.is_local)

    @property
    def is_uploading(self) -> bool:
        return bool(self._stage and self._stage.is_uploading)

    @property
    def silent_at(self) -> float:
        return self._stage.silent_at if self._stage else 0.0

    def perform(self, time: float, cue: Cue) -> None:
        if self._stage:
            with suppress(NoAnswer):  # `tend` will find it gone
                self._stage.perform(time, cue)

    def tend(self, now: float) -> None:
        if stage := self._stage:
            stage.tend(now)
            has_exited = self._process and not self._process.is_running
            if has_exited or stage.was_swept or stage.unanswered_seconds > _DEAD_SECONDS:
                again = "Booting it again" if self._program else "Waiting for it"
                self._notify(f"{self.name} has stopped. {again}; the lyrics keep their place.")
                self._stage, self._left_behind, self._retry_at = None, None if self._program else stage, now
                self._close_microphone()
        if not self._stage and now >= self._retry_at:
            self._recover()

    def close(self) -> None:
        self._close_microphone()
        if self._stage:
            self._stage.fade_out()
        if not self._program and (stage := self._stage or self._left_behind):
            with suppress(NoAnswer):
                stage.clear()
        self._stage = self._left_behind = None
        self._stop_process(patience=2.0)
        if self._link:
            self._link.close()
        if self._jack:
            self._jack.release()
            self._jack = None

    def _recover(self) -> None:
        try:
            self._stop_process(patience=0.0)
            if self._jack and self._jack.ensure_running():
                self.jack_restarts += 1
            self._connect()
        except PatriciaError as error:
            if self._program:
                self._notify(str(error))
            self._retry_at = time.monotonic() + _RETRY_SECONDS * (5 if self._program else 1)
        else:
            self._notify(f"{self.name} is back.")

    def _connect(self) -> None:
        if self._address:
            self._link = self._link or Link(*self._address)
            _ask_status(self._link, 0.3 if self._left_behind else 2.0)
            if self._left_behind:
                self._left_behind.clear()
            list(self._link.replies())  # whatever it said to the stage before
        else:
            self._link = self._boot()
        self._left_behind = stage = LiveStage(self._link)
        stage.open()
        if self._options.listens:
            self.microphone = Microphone(self._link.twin(), stage.tap_node, stage.group)
        self._stage, self._left_behind = stage, None

    def _boot(self) -> Link:
        options, port = self._options, _free_port()
        command = [str(self._program), "-u", str(port), "-B", _LOOPBACK, "-R", "0", "-D", "0", "-o", "2"]
        command += ["-i", "2" if options.listens else "0"]
        if self._jack:
            command = [*self._jack.launcher, *command]
        else:
            command += ["-Z", str(options.period)] if options.period else []
            command += ["-H", options.device] if options.device else []
        wiring = {name: os.environ.get(name, ports) for name, ports in _WIRING.items()}
        self._process = Child(command, {**wiring, "JACK_NO_START_SERVER": "1"})
        if self._link:
            self._link.close()
        self._link = Link(_LOOPBACK, port)
        deadline = time.monotonic() + _BOOT_SECONDS
        while self._process.is_running and time.monotonic() < deadline:
            with suppress(NoAnswer):
                _ask_status(self._link, 0.05)
                return self._link
        raise PatriciaError(f"{self.name} did not start ({self._process.last_words()}). Run `patricia doctor`.")

    def _close_microphone(self) -> None:
        if self.microphone:
            self.microphone.close()
            self.microphone = None

    def _stop_process(self, patience: float) -> None:
        if self._process:
            if self._link:
                self._link.send(Quit())  # unlike a signal, this lets it leave JACK in good order
            self._process.stop(patience, already_asked=True)
            self._process = None


def _ask_status(link: Link, seconds: float) -> None:
    link.ask([QueryStatus()], lambda reply: reply.address == "/status.reply", seconds)


def _free_port() -> int:
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.bind((_LOOPBACK, 0))
        return int(probe.getsockname()[1])
