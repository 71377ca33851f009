"""JACK, which scsynth needs on Linux: the one that runs, PipeWire's, or else one of our own."""

import ctypes
import ctypes.util
import os
import re
import shutil
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import cache
from pathlib import Path

from patricia.errors import PatriciaError
from patricia.server.child import Child
from patricia.server.options import ServerOptions

IS_NEEDED = sys.platform.startswith("linux")
DEFAULT_PERIOD = 256
INSTALL = "On Debian or Ubuntu: sudo apt install jackd2, or pipewire-jack where PipeWire runs."

_NO_START_SERVER = 1
_START_SECONDS = 8
_SAID_AT_ANY_FAILURE = ("Cannot initialize driver", "JackServer::Open", "Failed to open server", "ALSA lib")
_IGNORE = ctypes.CFUNCTYPE(None, ctypes.c_char_p)(lambda message: None)


def is_running() -> bool:
    library = _library()
    client = library and library.jack_client_open(b"patricia-probe", _NO_START_SERVER, None)
    if library and client:
        library.jack_client_close(ctypes.c_void_p(client))
    return bool(client)


def pipewire_is_running() -> bool:
    runtime = os.environ.get("XDG_RUNTIME_DIR")
    return bool(runtime and Path(runtime, "pipewire-0").exists())


def is_denied_real_time() -> bool:
    """Tried on a thread that ends at once, since limits, capabilities and containers all have a say."""
    if sys.platform != "linux":
        return False
    with ThreadPoolExecutor(1) as thread:
        return bool(thread.submit(os.sched_setscheduler, 0, os.SCHED_FIFO, os.sched_param(1)).exception())


def sound_cards() -> list[str]:
    """ALSA's names for the cards that can play, such as hw:0."""
    devices = (re.fullmatch(r"pcmC(\d+)D\d+p", path.name) for path in Path("/dev/snd").glob("pcm*"))
    return sorted({f"hw:{match[1]}" for match in devices if match})


class Jack:
    """A claim on a JACK server. One that we had to start is shared, and stops with the last claim."""

    _lock = threading.RLock()
    _ours: Child | None = None
    _claims = 0

    def __init__(self, options: ServerOptions, notify: Callable[[str], None]) -> None:
        self._options, self._notify = options, notify
        self.launcher: list[str] = []
        """What a JACK program's command must start with."""
        with Jack._lock:
            if not self.ensure_running() and (options.period or options.device):
                notify("JACK or PipeWire is already running, so its own period and device are used.")
            Jack._claims += 1

    def ensure_running(self) -> bool:
        """Says whether a server had to be started."""
        with Jack._lock:
            self.launcher = []
            if is_running():
                return False
            if pipewire_is_running() and shutil.which("pw-jack"):
                self.launcher = ["pw-jack"]
                return False
            self._stop_ours()
            Jack._ours = self._start()
            return True

    def release(self) -> None:
        with Jack._lock:
            Jack._claims -= 1
            if not Jack._claims:
                self._stop_ours()

    def _start(self) -> Child:
        if not shutil.which("jackd"):
            raise PatriciaError(f"Live sound needs JACK, and jackd is not installed. {INSTALL}")
        device, problem = self._options.device, "There is no sound card"
        for card in [device] if device else sound_cards():
            try:
                return self._boot(card)
            except PatriciaError as error:
                if device:
                    raise
                problem = f"No sound card could be opened. {error}"
        self._notify(f"{problem.rstrip('.')}. JACK runs on its dummy driver, so nothing will be heard.")
        return self._boot("dummy")

    def _boot(self, device: str) -> Child:
        driver = ["-d", "dummy"] if device == "dummy" else ["-d", "alsa", "-d", device]
        if device != "dummy" and not self._options.listens:
            driver.append("-P")  # for playback alone, which more cards allow
        period = str(self._options.period or DEFAULT_PERIOD)
        # With no desktop there is no one to ask for the card, and jackd would give up.
        headless = {} if os.environ.get("DBUS_SESSION_BUS_ADDRESS") else {"JACK_NO_AUDIO_RESERVATION": "1"}
        command = ["jackd", "-R", *driver, "-r", "48000", "-p", period]
        deadline = time.monotonic() + _START_SECONDS
        while True:
            jackd = Child(command, headless, errors_only=True)
            with ExitStack() as unless_it_runs:
                unless_it_runs.callback(jackd.stop)
                if _comes_up(jackd, deadline):
                    unless_it_runs.pop_all()
                    return jackd
            cause = jackd.last_words(ignoring=_SAID_AT_ANY_FAILURE)
            # The server of a Patricia that was killed holds its name for a few seconds more.
            if "already active" not in cause or time.monotonic() > deadline:
                raise PatriciaError(
                    f"jackd did not start on {device} ({cause}). Choose a --device from `aplay -l`, as in hw:1."
                )
            time.sleep(0.2)

    @staticmethod
    def _stop_ours() -> None:
        if Jack._ours:
            Jack._ours.stop()
            Jack._ours = None


def _comes_up(jackd: Child, deadline: float) -> bool:
    while not is_running():
        if not jackd.is_running or time.monotonic() > deadline:
            return False
        time.sleep(0.03)
    return True


@cache
def _library() -> ctypes.CDLL | None:
    try:
        library = ctypes.CDLL("libjack.so.0" if IS_NEEDED else ctypes.util.find_library("jack") or "jack")
    except OSError:
        return None
    library.jack_client_open.restype = ctypes.c_void_p
    # Otherwise each look for a server that is not there prints five lines.
    library.jack_set_error_function(_IGNORE)
    library.jack_set_info_function(_IGNORE)
    return library
