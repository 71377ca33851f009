"""Where bundled data and the user's own data live."""

import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).parents[1]


def bundled(kind: str) -> Path:
    """The `voices`, `songs` or `synthdefs` folder: inside an installed package, or beside it in a checkout."""
    installed = _PACKAGE / "bundled" / kind
    return installed if installed.is_dir() else _PACKAGE.parent / kind


def user_data() -> Path:
    return Path(os.environ.get("PATRICIA_HOME") or platformdirs.user_data_dir("patricia", appauthor=False))


def voice_files() -> dict[str, Path]:
    """Each voice's voice.yaml by name. A user's own voice hides a bundled one of the same name."""
    folders = (bundled("voices"), user_data() / "voices")
    return {path.parent.name.lower(): path for folder in folders for path in sorted(folder.glob("*/voice.yaml"))}
