"""Finding the programs that make the sound."""

import os
import shutil
from pathlib import Path

from supriya import scsynth

from patricia.errors import ServerError
from patricia.translation import tr, tr_later

_INSTALL = tr_later(
    "On Debian or Ubuntu: sudo apt install supercollider-server. Elsewhere install SuperCollider, and if need "
    "be set SUPRIYA_SERVER_EXECUTABLE to its scsynth."
)


def find_supernova() -> Path:
    try:
        return scsynth.find("supernova")
    except RuntimeError:
        raise ServerError(
            "supernova is not installed. On Debian or Ubuntu: sudo apt install supercollider-supernova."
        ) from None


def find_scsynth() -> Path:
    chosen = os.environ.get("SUPRIYA_SERVER_EXECUTABLE")
    try:
        found = shutil.which(chosen or str(scsynth.find()))
    except RuntimeError:
        raise ServerError("scsynth is not installed. {install}", install=tr(_INSTALL)) from None
    if not found:
        raise ServerError(
            "scsynth is not at {chosen}, where SUPRIYA_SERVER_EXECUTABLE says it is. {install}",
            chosen=chosen,
            install=tr(_INSTALL),
        )
    return Path(found).absolute()  # a render runs it from another folder
