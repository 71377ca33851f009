"""Finding voices by name."""

from functools import lru_cache
from pathlib import Path

from patricia.errors import PatriciaError, did_you_mean, excerpt
from patricia.folders import bundled, user_data
from patricia.voice.base import Voice
from patricia.voice.diphone_voice import DiphoneVoice
from patricia.voice.inventory import Inventory, load_inventory
from patricia.voice.settings import read_settings

DEFAULT_VOICE = "patricia"


def voice_files() -> dict[str, Path]:
    """Each voice's voice.yaml by name. A user's own voice hides a bundled one of the same name."""
    folders = (bundled("voices"), user_data() / "voices")
    return {path.parent.name.lower(): path for folder in folders for path in sorted(folder.glob("*/voice.yaml"))}


def load_voice(name: str) -> Voice:
    """A voice by its name, or by the path of its folder."""
    files = voice_files()
    path = files.get(name.lower(), Path(name) / "voice.yaml")
    if not path.is_file():
        raise PatriciaError(
            f"There is no voice {excerpt(name)}.{did_you_mean(name, files)} The voices are: {', '.join(files)}."
        )
    settings = read_settings(path)
    changed = settings.inventory.stat().st_mtime_ns if settings.inventory.exists() else 0
    return DiphoneVoice(settings, _shared_inventory(settings.inventory.resolve(), changed))


@lru_cache(maxsize=8)
def _shared_inventory(path: Path, changed: int) -> Inventory:
    return load_inventory(path)
