"""The system's MIDI services, through python-rtmidi, which is loaded only when a port is wanted."""

import ctypes
import ctypes.util
import threading
import unicodedata
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from patricia.errors import InputError, SetupError, either, excerpt
from patricia.io.installation import uv_command_for
from patricia.io.jack_messages import silence_jack
from patricia.translation import tr

_APIS = {"alsa": "API_LINUX_ALSA", "coremidi": "API_MACOSX_CORE", "windows": "API_WINDOWS_MM", "jack": "API_UNIX_JACK"}


class NoMidi(SetupError):
    """There is no MIDI system to be had."""


def rtmidi() -> Any:
    try:
        import rtmidi
    except ImportError as error:
        command = uv_command_for("midi")
        if command:
            raise NoMidi(
                tr(
                    "MIDI ports need python-rtmidi ({error}). To get it, quit Patricia and run `{command}`.",
                    error=error,
                    command=command,
                )
            ) from None
        raise NoMidi(
            tr(
                "MIDI ports need python-rtmidi ({error}). Install Patricia under Python 3.12, or with a C++ "
                "compiler run `pip install python-rtmidi`.",
                error=error,
            )
        ) from None
    return rtmidi


def check_backend_name(wanted: str | None) -> None:
    if wanted is not None and wanted.lower() not in _APIS:
        raise InputError(
            "The MIDI back end {wanted} is not available. Use one of {choices}.",
            wanted=excerpt(wanted),
            choices=", ".join(_APIS),
        )


def choose_backend(wanted: str | None) -> str:
    """The back end to use: the one wanted, or the system's own, or else JACK, whether or not it runs."""
    check_backend_name(wanted)
    compiled = [name for name in _APIS if _api_of(name) in rtmidi().get_compiled_api()]
    usable = [name for name in compiled if name != "alsa" or Path("/dev/snd/seq").exists()]
    if wanted is None and usable:
        return usable[0]
    if wanted and wanted.lower() in usable:
        return wanted.lower()
    choices = tr("Use {choices}", choices=either(usable)) if usable else tr("None works")
    raise NoMidi(
        tr(
            "The MIDI back end {wanted} is not available here. {choices}. ALSA needs `sudo modprobe snd-seq`; "
            "JACK needs python-rtmidi built with libjack-jackd2-dev.",
            wanted=excerpt(wanted or "alsa"),
            choices=choices,
        )
    )


def new_input(backend: str, client: str, queue_size: int) -> Any:
    prepare_backend(backend)
    return rtmidi().MidiIn(_api_of(backend), client, queue_size)


def new_output(backend: str, client: str) -> Any:
    prepare_backend(backend)
    return rtmidi().MidiOut(_api_of(backend), client)


def port_names(client: Any) -> list[str]:
    """RtMidi's names are UTF-8, but on Windows and macOS python-rtmidi takes them for an older encoding."""
    return [unicodedata.normalize("NFC", name) for name in client.get_ports(encoding="utf-8")]


def open_virtual_port(port: Any, backend: str, client: str, name: str) -> bool:
    """Open `client:name` for other programs to connect to. False on Windows, which has no such ports."""
    if backend == "windows":
        return False
    port.open_virtual_port(f"{client}:{name}" if backend == "coremidi" else name)  # CoreMIDI shows no client's name
    return True


def _api_of(backend: str) -> int:
    return int(getattr(rtmidi(), _APIS[backend]))


@cache
def prepare_backend(backend: str) -> None:
    """Do what a back end needs once in a process, before its first client.

    CoreMIDI tells of new devices only on the run loop of the thread that made the process's first client.
    So that client is made on a thread that does nothing else, and lasts as long as the process.
    """
    if backend == "jack":
        with suppress(OSError, AttributeError, TypeError):
            silence_jack(ctypes.CDLL(rtmidi()._rtmidi.__file__))  # it may carry a JACK library of its own
    path = ctypes.util.find_library("CoreFoundation") if backend == "coremidi" else None
    if not path:
        return
    foundation, has_client = ctypes.CDLL(path), threading.Event()

    def run_loop() -> None:
        try:
            _first_client = rtmidi().MidiIn(_api_of(backend), "patricia-watcher")
        finally:
            has_client.set()
        while True:
            foundation.CFRunLoopRun()
            threading.Event().wait(0.1)  # it returns at once while it has nothing to wait on

    threading.Thread(target=run_loop, name="patricia-coremidi", daemon=True).start()
    has_client.wait()
