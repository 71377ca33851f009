"""JACK, which scsynth needs on Linux: the one that runs, PipeWire's, or else one of our own."""

import os
import re
import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from patricia.errors import PatriciaError, ServerError
from patricia.io import clock
from patricia.server import pipewire
from patricia.server.child import Child
from patricia.server.jack_database import repair_database
from patricia.server.libjack import PATIENCE_SECONDS, JackClient, JackFrozen, requests
from patricia.server.options import DEFAULT_PERIOD, ServerOptions
from patricia.translation import tr, tr_later

IS_NEEDED = sys.platform.startswith("linux")

DUMMY = "dummy"
HOST = "patricia-host"
"""The name of our client on a server that we started, by which another Patricia can tell it from a user's own."""

_START_SECONDS = 8
ON_DUMMY = tr_later("JACK runs on its dummy driver, so nothing will be heard.")

_SAID_AT_ANY_FAILURE = ("Cannot initialize driver", "JackServer::Open", "Failed to open server", "ALSA lib")


class ServerAway(ServerError):
    """The user's own audio server has stopped, and is waited for."""


class Jack:
    """A claim on a JACK server. All claims in a process share one, and one that we started stops with the last."""

    _lock = threading.RLock()
    _client: JackClient | None = None
    _ours: Child | None = None
    _users = ""
    """What to call the server, if it is the user's. We must not take its name or its card while it restarts."""
    _claims = 0
    servers_seen = 0
    """It grows when the server is a new one, on which every port has to be opened again."""
    servers_lost = 0

    def __init__(self, options: ServerOptions, notify: Callable[[str], None]) -> None:
        self._options, self._notify = options, notify
        self.is_pipewire = False
        self.launcher: list[str] = []
        """What a JACK program's command must start with."""
        requests().catch_up()
        with Jack._lock:
            if not self.ensure_running() and not self.is_pipewire and (options.period or options.device):
                notify(tr("JACK is already running, so its own period and device are used."))
            Jack._claims += 1

    @property
    def environment(self) -> dict[str, str]:
        """The variables for a JACK program.

        PipeWire's period is 1,024 frames unless a client asks for less.
        """
        asked = None if self._options.period else os.environ.get("PIPEWIRE_LATENCY")
        latency = asked or f"{self._options.period or DEFAULT_PERIOD}/48000"
        return {"JACK_NO_START_SERVER": "1", "PIPEWIRE_LATENCY": latency}

    def ensure_running(self) -> bool:
        """Make sure that there is a JACK server. Returns whether one had to be started.

        The last one is kept if it still runs. Otherwise the user's is looked for, and failing that one is started.
        But if the one that stopped was the user's, this raises `ServerAway`: ours would take its name and its card.
        """
        with Jack._lock:
            was_started = False
            if not (client := Jack._live_client()):
                Jack._stop_ours()
                if client := self._found():
                    Jack._users = "PipeWire" if client.is_pipewire else "" if client.sees(HOST) else "JACK"
                elif Jack._users:
                    raise ServerAway(
                        tr("{name} has stopped. Patricia goes on once it is started again.", name=Jack._users)
                    )
                else:
                    (Jack._ours, client), was_started = start_jackd(self._options, self._notify), True
                Jack._client, Jack.servers_seen = client, Jack.servers_seen + 1
            self.is_pipewire, self.launcher = client.is_pipewire, ["pw-jack"] * client.needs_pw_jack
            return was_started

    def release(self) -> None:
        with Jack._lock:
            Jack._claims -= 1
            if not Jack._claims:
                if Jack._client:
                    Jack._client.close()
                Jack._client, Jack._users = None, ""
                Jack._stop_ours()

    @staticmethod
    @contextmanager
    def client() -> Iterator[JackClient | None]:
        """The claims' client, which is None between servers. No other thread uses it during the block."""
        with Jack._lock:
            yield Jack._client

    @staticmethod
    @contextmanager
    def any_client() -> Iterator[JackClient | None]:
        """A client of whichever server runs, if one does. None is started."""
        with Jack._lock:
            if client := Jack._live_client():
                yield client
            elif client := JackClient.open("patricia-probe"):
                with closing(client):
                    yield client
            else:
                yield None

    def _found(self) -> JackClient | None:
        client = JackClient.open(f"patricia-{os.getpid()}", or_pipewire=self._options.device != DUMMY)
        # Beside PulseAudio, PipeWire runs for video alone, and has no sound card.
        is_deaf = client and client.needs_pw_jack and not client.ports(outputs=False, physical=True)
        if client and is_deaf and not Jack._users and sound_cards() and shutil.which("jackd"):
            client.close()
            return None
        return client

    @staticmethod
    def _live_client() -> JackClient | None:
        # A dead client must be closed before any other is opened, or JACK's library frees it behind our back.
        if Jack._client and not Jack._client.is_alive():
            Jack._client.close()
            Jack._client, Jack.servers_lost = None, Jack.servers_lost + 1
        return Jack._client

    @staticmethod
    def _stop_ours() -> None:
        if Jack._ours:
            Jack._ours.stop()
            Jack._ours = None


def is_denied_real_time() -> bool:
    """Whether the system refuses real-time priority.

    Tried on a thread that ends at once, since limits, capabilities and containers all have a say.
    """
    if sys.platform != "linux":
        return False
    with ThreadPoolExecutor(1) as thread:
        return bool(thread.submit(os.sched_setscheduler, 0, os.SCHED_FIFO, os.sched_param(1)).exception())


class JackLease:
    """Ties a MIDI port to the JACK server that it was opened on. For a back end other than JACK it never ends."""

    def __init__(self, backend: str) -> None:
        self._is_on_jack = backend == "jack"
        self._servers_seen, self._servers_lost = Jack.servers_seen, Jack.servers_lost

    @property
    def is_lost(self) -> bool:
        """The server has died. JACK's library then frees the port by itself, so it must not be touched."""
        return self._is_on_jack and self._servers_lost != Jack.servers_lost

    @property
    def has_new_server(self) -> bool:
        return self._is_on_jack and self._servers_seen != Jack.servers_seen

    def end(self, close: Callable[[], None]) -> None:
        """Close the port now, or if the server is frozen, whenever it thaws or dies.

        python-rtmidi keeps Python's lock while it waits for the server, which would freeze every thread.
        """
        if not self._is_on_jack:
            close()
            return
        with Jack.client() as client:
            if not self.is_lost:
                with suppress(JackFrozen):
                    _ask_anything(client)
                requests().tell(close)  # which is queued behind that question


def _ask_anything(client: JackClient | None) -> None:
    if client:
        client.is_alive()
    elif probe := JackClient.open("patricia-probe", seconds=PATIENCE_SECONDS):
        probe.close()


def sound_cards() -> list[str]:
    """ALSA's names for the cards that can play, such as hw:0."""
    devices = (re.fullmatch(r"pcmC(\d+)D\d+p", path.name) for path in Path("/dev/snd").glob("pcm*"))
    return sorted({f"hw:{match[1]}" for match in devices if match})


def start_jackd(options: ServerOptions, notify: Callable[[str], None]) -> tuple[Child, JackClient]:
    """Start our own on the device asked for, the first card that opens, or the dummy driver. Returns a client too."""
    wants_pipewire = not options.device and pipewire.is_running() and not pipewire.jack_library_folder()
    cure = tr(
        "PipeWire runs here, and Patricia needs its JACK library to sing through it. {install}",
        install=tr(pipewire.INSTALL),
    )
    if not shutil.which("jackd"):
        missing = tr("Live sound needs JACK, and jackd is not installed. On Debian or Ubuntu: sudo apt install jackd2.")
        raise ServerError(cure if wants_pipewire else missing)
    if options.device:
        return _boot(options.device, options)
    problem = tr("There is no sound card")
    for card in sound_cards():
        try:
            started = _boot(card, options)
        except PatriciaError as error:
            problem = tr("No sound card could be opened. {error}", error=error)
        else:
            if wants_pipewire:
                notify(tr("{cure} For now it has taken {card} from other programs.", cure=cure, card=card))
            return started
    if wants_pipewire:
        raise ServerError(cure)
    notify(f"{problem.rstrip('.')}. {tr(ON_DUMMY)}")
    return _boot(DUMMY, options)


def _boot(device: str, options: ServerOptions) -> tuple[Child, JackClient]:
    driver = ["-d", DUMMY] if device == DUMMY else ["-d", "alsa", "-d", device]
    if device != DUMMY and not options.listens:
        driver.append("-P")  # for playback alone, which more cards allow
    # With no desktop there is no one to ask for the card, and jackd would give up.
    headless = {} if os.environ.get("DBUS_SESSION_BUS_ADDRESS") else {"JACK_NO_AUDIO_RESERVATION": "1"}
    # With -S it waits for a client that is late. Otherwise it goes on, and the keys of that period are lost.
    command = ["jackd", "-R", "-S", *driver, "-r", "48000", "-p", str(options.period or DEFAULT_PERIOD)]
    deadline = clock.now() + _START_SECONDS
    while True:
        repair_database()
        jackd = Child(command, headless, errors_only=True)
        with ExitStack() as unless_it_runs:
            unless_it_runs.callback(jackd.stop)
            if client := _first_client(jackd, deadline):
                unless_it_runs.pop_all()
                return jackd, client
        cause = jackd.last_words(ignoring=_SAID_AT_ANY_FAILURE)
        # The server of a Patricia that was killed holds its name for a few seconds more.
        if "already active" not in cause or clock.now() > deadline:
            choices = ", ".join([*sound_cards(), DUMMY])
            raise ServerError(
                "jackd did not start on {device} ({cause}). The choices for --device: {choices}.",
                device=device,
                cause=cause,
                choices=choices,
            )
        time.sleep(0.2)


def _first_client(jackd: Child, deadline: float) -> JackClient | None:
    while not (client := JackClient.open(HOST, or_pipewire=False)) and jackd.is_running and clock.now() < deadline:
        time.sleep(0.03)
    return client
