"""Finding the programs that make the sound."""

from pathlib import Path

from supriya import scsynth

from patricia.errors import PatriciaError


def find_scsynth() -> Path:
    try:
        return scsynth.find()
    except RuntimeError:
        raise PatriciaError(
            "scsynth is not installed. On Debian or Ubuntu: sudo apt install supercollider-server. "
            "Elsewhere install SuperCollider, and if need be set SUPRIYA_SERVER_EXECUTABLE to its scsynth."
        ) from None
