"""What has to be asked of PipeWire itself, rather than through JACK's interface."""

import json
import os
import socket
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from patricia.translation import tr_later

INSTALL = tr_later("On Debian or Ubuntu: sudo apt install pipewire-jack.")


def is_running() -> bool:
    folder = os.environ.get("PIPEWIRE_RUNTIME_DIR") or os.environ.get("XDG_RUNTIME_DIR")
    if sys.platform != "linux" or not folder:
        return False
    with suppress(OSError), socket.socket(socket.AF_UNIX) as probe:
        probe.settimeout(1)
        probe.connect(str(Path(folder, os.environ.get("PIPEWIRE_REMOTE") or "pipewire-0")))
        return True
    return False


def jack_library_folder() -> str:
    """Where pw-jack sends programs for their libjack. Empty if it is not installed."""
    return _output_of("pw-jack", "printenv", "LD_LIBRARY_PATH").strip().partition(":")[0]


def other_names() -> dict[str, list[str]]:
    """For each output's description, which is what JACK's ports are named after, its node's name and its card."""
    names: dict[str, list[str]] = {}
    with suppress(ValueError):
        for item in json.JSONDecoder().raw_decode(_output_of("pw-dump"))[0]:
            facts = (item.get("info") or {}).get("props") or {}
            if facts.get("media.class") == "Audio/Sink":
                name, card = facts.get("node.name", ""), facts.get("alsa.card")
                cards = [] if card is None else [f"hw:{card}", f"hw:{card},{facts.get('alsa.device', 0)}"]
                names[facts.get("node.description", name)] = [name, *cards]
    return names


def _output_of(*command: str) -> str:
    try:
        return subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=5).stdout
    except (OSError, subprocess.TimeoutExpired):
        return ""
