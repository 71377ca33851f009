"""Keeping a server under the sampler: booting our own, or attaching to another, and again if it goes."""

import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from dataclasses import replace

from supriya import AddAction
from supriya.contexts.requests import FreeGroupChildren, QueryStatus, Quit

from patricia.errors import PatriciaError, ServerError
from patricia.io import clock
from patricia.score.rooms import NO_ROOM, Room
from patricia.server import jack
from patricia.server.child import Child, tries_while_starting
from patricia.server.devices import device_arguments, find_device, pipewire_devices
from patricia.server.jack_database import SHARED_MEMORY
from patricia.server.libjack import requests
from patricia.server.link import LOOPBACK, Link, NoAnswer, free_port
from patricia.server.live_sampler import LiveSampler, Load, NoPlace
from patricia.server.microphone import Microphone
from patricia.server.options import ServerOptions
from patricia.server.patchbay import Patchbay
from patricia.server.programs import find_scsynth, find_supernova
from patricia.singing.cues import Cue
from patricia.translation import tr

_DEAD_SECONDS = 1.5
_RETRY_SECONDS = 1.0


class Engine:
    """A live sampler on a server that is kept running. Cues that come while it is away are dropped.

    It is brought back on another thread, so that keys, tracks and a take go on in time meanwhile.
    """

    def __init__(self, options: ServerOptions, notify: Callable[[str], None]) -> None:
        self._options, self._notify, self._address = options, notify, options.address
        self._program = None if self._address else find_supernova() if options.supernova else find_scsynth()
        self._jack = jack.Jack(options, notify) if self._program and jack.IS_NEEDED else None
        self._process: Child | None = None
        self._link: Link | None = None
        self._sampler: LiveSampler | None = None
        self._left_behind: LiveSampler | None = None
        self._recovery: Future[LiveSampler] | None = None
        self._retry_at, self._placing = 0.0, options.placing
        self.room = NO_ROOM
        self._last_problem, self._is_closing = "", False
        self._patchbay: Patchbay | None = None
        self._device_arguments: list[str] = []
        self.microphone: Microphone | None = None
        try:
            self._choose_device()
            self._adopt(self._connect())
        except BaseException:
            self.close()
            raise

    @property
    def name(self) -> str:
        return self._program.stem if self._program else tr("scsynth at {server}", server=self._options.server)

    @property
    def output(self) -> str | None:
        """The device that the sound goes to: empty if there is none, and None if that is not known."""
        return self._patchbay.output if self._patchbay else None

    @property
    def is_on_pipewire(self) -> bool:
        return bool(self._jack and self._jack.is_pipewire)

    @property
    def load(self) -> Load | None:
        """The server's CPU load. None while the server is away."""
        return self._sampler.load if self._sampler else None

    @property
    def shares_clock(self) -> bool:
        """Whether cues may be sent ahead of their time."""
        return bool(self._link and self._link.is_local)

    @property
    def is_recovering(self) -> bool:
        return self._recovery is not None

    @property
    def is_uploading(self) -> bool:
        return bool(self._sampler and self._sampler.is_uploading)

    @property
    def silent_at(self) -> float:
        return self._sampler.silent_at if self._sampler else 0.0

    def level(self) -> float:
        return self._sampler.level() if self._sampler else 0.0

    def perform(self, time: float, cue: Cue) -> None:
        if isinstance(cue, Room):
            self.room = cue
        if self._sampler:
            with suppress(NoAnswer):  # `tend` will find it gone
                self._sampler.perform(time, cue)

    def tend(self, now: float) -> None:
        if sampler := self._sampler:
            sampler.tend(now)
            has_exited = self._process and not self._process.is_running
            if has_exited or sampler.was_swept or sampler.unanswered_seconds > _DEAD_SECONDS:
                again = tr("Booting it again") if self._program else tr("Waiting for it")
                self._notify(
                    tr("{name} has stopped. {again}; the lyrics keep their place.", name=self.name, again=again)
                )
                self._sampler, self._left_behind, self._retry_at = None, None if self._program else sampler, now
                self._close_microphone()
        if (recovery := self._recovery) and recovery.done():
            self._recovery = None
            self._conclude(recovery)
        elif not (self._sampler or recovery) and now >= self._retry_at:
            self._recovery = Future()
            threading.Thread(target=self._recover, args=[self._recovery], name="patricia-boot", daemon=True).start()

    def close(self) -> None:
        self._is_closing = True
        if self._recovery:
            wait([self._recovery])
        self._close_microphone()
        if self._sampler:
            self._sampler.fade_out()
        if not self._program and (sampler := self._sampler or self._left_behind):
            with suppress(NoAnswer):
                sampler.clear()
        self._sampler = self._left_behind = None
        self._stop_process(patience=0.0 if self._jack and requests().is_frozen else 2.0)
        if self._link:
            self._link.close()
        if self._jack:
            self._jack.release()
            self._jack = None

    def _recover(self, recovery: Future[LiveSampler]) -> None:
        try:
            self._stop_process(patience=0.0)
            if self._jack:
                self._jack.ensure_running()
            recovery.set_result(self._connect())
        except BaseException as error:
            recovery.set_exception(error)

    def _conclude(self, recovery: Future[LiveSampler]) -> None:
        try:
            self._adopt(recovery.result())
        except PatriciaError as error:
            if isinstance(error, NoPlace) and self._placing.target:
                self._notify(tr("The `target` is gone, so the voice now goes before all else on the server."))
                self._placing = replace(self._placing, target=0, action=AddAction.ADD_TO_HEAD)
            if self._program and str(error) != self._last_problem:
                self._notify(str(error))
            is_slow = self._program and not isinstance(error, jack.ServerAway)
            self._last_problem, self._retry_at = str(error), clock.now() + _RETRY_SECONDS * (3 if is_slow else 1)
        else:
            self._last_problem = ""
            self._notify(tr("{name} is back.", name=self.name))

    def _choose_device(self) -> None:
        device = self._options.device
        if self._jack:
            with self._jack.client() as client:
                chosen = device and client and client.is_pipewire and find_device(device, pipewire_devices(client))
            name = "supernova" if self._options.supernova else "SuperCollider"
            self._patchbay = Patchbay(name, chosen.name if chosen else None, self._notify)
        elif device:
            self._device_arguments = device_arguments(device, self._options.listens)

    def _connect(self) -> LiveSampler:
        if self._address:
            self._link = self._link or Link(*self._address)
            _ask_status(self._link, 0.3 if self._left_behind else 2.0)
            if self._left_behind:
                self._left_behind.clear()
            list(self._link.replies())  # whatever it said to the sampler before
        else:
            self._link = self._boot()
        self._left_behind = sampler = LiveSampler(self._link, self._placing)
        sampler.open()
        if self._options.listens:
            self.microphone = Microphone(self._link.twin(), sampler.tap_node, sampler.group)
        return sampler

    def _adopt(self, sampler: LiveSampler) -> None:
        sampler.perform(clock.now(), self.room)
        self._sampler, self._left_behind = sampler, None

    def _boot(self) -> Link:
        options, port = self._options, free_port()
        command = [str(self._program), "-u", str(port), "-B", LOOPBACK, "-R", "0", "-D", "0", "-o", "2"]
        command += ["-i", "2" if options.listens else "0"]
        if self._jack and self._patchbay:
            client = ":" * options.supernova + self._patchbay.choose_name()  # supernova wants SERVER:CLIENT
            command = [*self._jack.launcher, *command, "-H", client]
        else:
            command += [*(["-Z", str(options.period)] if options.period else []), *self._device_arguments]
        memory = [SHARED_MEMORY / f"SuperColliderServer_{port}"] if sys.platform == "linux" else []
        self._process = Child(command, self._jack.environment if self._jack else {}, leftovers=memory)
        if self._link:
            self._link.close()
        self._link = Link(LOOPBACK, port)
        for _ in tries_while_starting(self.name):
            if self._is_closing or not self._process.is_running:
                break
            with suppress(NoAnswer):
                _ask_status(self._link, 0.05)
                if self._patchbay:
                    self._patchbay.start()
                return self._link
        raise ServerError(
            "{name} did not start ({said}). Run `patricia doctor`.", name=self.name, said=self._process.last_words()
        )

    def _close_microphone(self) -> None:
        if self.microphone:
            self.microphone.close()
            self.microphone = None

    def _stop_process(self, patience: float) -> None:
        if self._patchbay:
            self._patchbay.stop()
        if self._process:
            if self._link:
                # Unlike a signal, this lets it leave JACK in good order. 3.14 would crash on a room that is left.
                self._link.send(FreeGroupChildren([0]), Quit())
            self._process.stop(patience, already_asked=True)
            self._process = None


def _ask_status(link: Link, seconds: float) -> None:
    link.ask([QueryStatus()], lambda reply: reply.address == "/status.reply", seconds)
