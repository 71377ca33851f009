"""Finding voices by name."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from patricia.errors import InputError, PatriciaError, did_you_mean, excerpt
from patricia.io.files import is_file
from patricia.io.folders import bundled, voice_files
from patricia.pitch import key_to_name
from patricia.score.model import DEFAULT_VOICE
from patricia.score.part import Part
from patricia.score.styles import CHOIR, SOLO, checked_singers, parse_style
from patricia.translation import tr
from patricia.voice.base import Voice
from patricia.voice.diphone_voice import DiphoneVoice
from patricia.voice.inventory import Inventory, load_inventory
from patricia.voice.mbrola import MbrolaVoice, database_of
from patricia.voice.settings import VoiceSettings, read_settings

CHANNELS = 16

_USUAL_CHANNELS = (DEFAULT_VOICE, "contralto", "tenor", "baixo", "soprano")


def settings_of(name: str, through: tuple[Path, ...] = ()) -> VoiceSettings:
    """By a voice's name, or the path of its folder. `through` has the files that are like it."""
    files = voice_files()
    path = files.get(name.lower(), Path(name) / "voice.yaml")
    if path in through:  # a user's `tenor` may be like the bundled one
        path = bundled("voices") / name.lower() / "voice.yaml"
    if path in through or not is_file(path):
        others = [other for other in files if files[other] not in through]
        raise InputError(
            "There is no voice {name}.{hint} The voices are: {choices}.",
            name=excerpt(name),
            hint=did_you_mean(name, others),
            choices=", ".join(others),
        )
    settings = read_settings(path, lambda other: settings_of(other, (*through, path)))
    return replace(settings, address=name.lower() if name.lower() in files else str(path.parent.absolute()))


def load_voice(name: str, style: str | None = None, singers: int = 1, in_company: bool = False) -> Voice:
    """With no style given here or in its file, it is a soloist, unless it sings with others."""
    settings, singers = settings_of(name), checked_singers(singers)
    usual = settings.own_style or (CHOIR if in_company or singers > 1 else SOLO)
    settings = replace(settings, style=usual if style is None else parse_style(style), singers=singers)
    if settings.inventory is None:
        return MbrolaVoice(settings)
    changed = settings.inventory.stat().st_mtime_ns if is_file(settings.inventory) else 0
    return DiphoneVoice(settings, _shared_inventory(settings.inventory.absolute(), changed))


def voice_of(part: Part, in_company: bool = False) -> Voice:
    return load_voice(part.voice, part.style, part.singers, in_company)


def is_installed(settings: VoiceSettings) -> bool:
    return is_file(settings.inventory) if settings.inventory else bool(database_of(settings.mbrola))


def describe_voices() -> tuple[list[tuple[str, ...]], list[str]]:
    """A table with its heading, and what is wrong with any voice that cannot be described."""
    rows: list[tuple[str, ...]] = [
        (tr("voice"), tr("range"), tr("installed"), tr("licence"), tr("description"), tr("source"))
    ]
    problems = []
    for name in voice_files():
        try:
            settings = settings_of(name)
        except PatriciaError as error:
            problems.append(str(error))
            continue
        keys = "-".join(map(key_to_name, settings.range))
        installed = tr("yes") if is_installed(settings) else tr("no")
        about = map(tr, (settings.licence, settings.description, settings.source))  # the bundled ones are translated
        rows.append((name, keys, installed, *about))
    return rows, problems


def channel_voices(
    voice: str | None, channels: Sequence[str] = (), style: str | None = None, singers: int = 1
) -> list[Voice]:
    """A voice for each MIDI channel: those in `channels` first, and `voice` on the rest."""
    if len(channels) > CHANNELS:
        raise InputError(
            "MIDI has {channels} channels, and {count} voices were given. Leave some out.",
            channels=CHANNELS,
            count=len(channels),
        )
    channels = channels or ([] if voice else _USUAL_CHANNELS)
    names = [*channels, *[voice or DEFAULT_VOICE] * (CHANNELS - len(channels))]
    loaded = {name: load_voice(name, style, singers) for name in dict.fromkeys(names)}
    return [loaded[name] for name in names]


@lru_cache(maxsize=8)
def _shared_inventory(path: Path, changed: int) -> Inventory:
    return load_inventory(path)
