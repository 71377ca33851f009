"""The command that adds an extra to a Patricia installed by `uv tool install`, where there is no pip."""

import json
import platform
import sys
from importlib import metadata
from pathlib import Path

_EXTRAS = {"midi": "python-rtmidi", "notation": "verovio"}
_MIDI_PYTHON = "3.12"
_MIDI_PYTHON_ON_WINDOWS_ARM = "cpython-3.12-windows-x86_64-none"


def uv_command_for(extra: str) -> str | None:
    """It installs from the same place, keeps the other extras, and needs no compiler. None if this is no uv tool."""
    if not Path(sys.prefix, "uv-receipt.toml").exists():
        return None
    extras = ",".join(name for name, package in _EXTRAS.items() if name == extra or _is_installed(package))
    python = _MIDI_PYTHON_ON_WINDOWS_ARM if platform.machine() == "ARM64" else _MIDI_PYTHON
    return f'uv tool install --python {python} "{_source(extras)}"'


def _source(extras: str) -> str:
    """Never the bare name, which on PyPI is not ours."""
    match json.loads(metadata.distribution("patricia").read_text("direct_url.json") or "{}"):
        case {"url": url, "vcs_info": {"vcs": vcs, "requested_revision": revision}}:
            return f"patricia[{extras}] @ {vcs}+{url}@{revision}"
        case {"url": url, "vcs_info": {"vcs": vcs}}:
            return f"patricia[{extras}] @ {vcs}+{url}"
        case {"url": url}:
            return f"patricia[{extras}] @ {url}"
    return f".[{extras}]"


def _is_installed(package: str) -> bool:
    return any(metadata.distributions(name=package))
