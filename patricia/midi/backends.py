"""Which of the system's MIDI services to use."""

from pathlib import Path

import rtmidi

from patricia.errors import PatriciaError, excerpt

_APIS = {
    "alsa": rtmidi.API_LINUX_ALSA,
    "coremidi": rtmidi.API_MACOSX_CORE,
    "windows": rtmidi.API_WINDOWS_MM,
    "jack": rtmidi.API_UNIX_JACK,
}


def usable_backends() -> list[str]:
    """The system's own first. JACK is listed whether or not a server runs."""
    compiled = [name for name, api in _APIS.items() if api in rtmidi.get_compiled_api()]
    return [name for name in compiled if name != "alsa" or Path("/dev/snd/seq").exists()]


def choose_backend(wanted: str | None) -> str:
    usable = usable_backends()
    if wanted is None and usable:
        return usable[0]
    if wanted and wanted.lower() in usable:
        return wanted.lower()
    choices = f"Use {' or '.join(usable)}" if usable else "None works"
    raise PatriciaError(
        f"The MIDI back end {excerpt(wanted or 'alsa')} is not available here. {choices}. "
        "ALSA needs `sudo modprobe snd-seq`; JACK needs python-rtmidi built with libjack-jackd2-dev."
    )


def api_of(backend: str) -> int:
    return int(_APIS[backend])
