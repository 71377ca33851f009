"""Starting a JACK server of our own, where none runs."""

import os
import re
import shutil
import time
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from patricia.errors import PatriciaError, ServerError
from patricia.io import clock
from patricia.server import pipewire
from patricia.server.child import Child
from patricia.server.jack_database import repair_database
from patricia.server.libjack import JackClient
from patricia.server.options import DEFAULT_PERIOD, ServerOptions
from patricia.translation import tr, tr_later

DUMMY = "dummy"
HOST = "patricia-host"
"""The name of our client on a server that we started, by which another Patricia can tell it from a user's own."""

_START_SECONDS = 8
ON_DUMMY = tr_later("JACK runs on its dummy driver, so nothing will be heard.")

_SAID_AT_ANY_FAILURE = ("Cannot initialize driver", "JackServer::Open", "Failed to open server", "ALSA lib")


def sound_cards() -> list[str]:
    """ALSA's names for the cards that can play, such as hw:0."""
    devices = (re.fullmatch(r"pcmC(\d+)D\d+p", path.name) for path in Path("/dev/snd").glob("pcm*"))
    return sorted({f"hw:{match[1]}" for match in devices if match})


def start_jackd(options: ServerOptions, notify: Callable[[str], None]) -> tuple[Child, JackClient]:
    """On the device asked for, or the first card that opens, or the dummy driver. Returns it with a client."""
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
                tr(
                    "jackd did not start on {device} ({cause}). The choices for --device: {choices}.",
                    device=device,
                    cause=cause,
                    choices=choices,
                )
            )
        time.sleep(0.2)


def _first_client(jackd: Child, deadline: float) -> JackClient | None:
    while not (client := JackClient.open(HOST, or_pipewire=False)) and jackd.is_running and clock.now() < deadline:
        time.sleep(0.03)
    return client
