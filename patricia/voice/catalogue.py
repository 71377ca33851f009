"""Finding voices by name."""

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

from patricia.errors import PatriciaError, did_you_mean, excerpt
from patricia.folders import bundled, user_data
from patricia.voice.base import Voice
from patricia.voice.diphone_voice import DiphoneVoice
from patricia.voice.inventory import Inventory, load_inventory
from patricia.voice.settings import read_settings

DEFAULT_VOICE = "patricia"
CHANNELS = 16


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


def channel_voices(voice: str | None, channels: Sequence[str] = ()) -> list[Voice]:
    """A voice for each MIDI channel: those in `channels` first, and `voice` on the rest."""
    if len(channels) > CHANNELS:
        raise PatriciaError(f"MIDI has {CHANNELS} channels, and {len(channels)} voices were given. Leave some out.")
    names = [*channels, *[voice or DEFAULT_VOICE] * (CHANNELS - len(channels))]
    loaded = {name: load_voice(name) for name in dict.fromkeys(names)}
    return [loaded[name] for name in names]


@lru_cache(maxsize=8)
def _shared_inventory(path: Path, changed: int) -> Inventory:
    return load_inventory(path)
