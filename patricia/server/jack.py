"""JACK, which scsynth needs on Linux: the one that runs, PipeWire's, or else one of our own."""

import os
import shutil
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

from patricia.errors import ServerError
from patricia.server.child import Child
from patricia.server.jackd import DUMMY, HOST, sound_cards, start_jackd
from patricia.server.libjack import JackClient
from patricia.server.options import DEFAULT_PERIOD, ServerOptions
from patricia.translation import tr

IS_NEEDED = sys.platform.startswith("linux")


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
