"""A voice's description, as its voice.yaml gives it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from patricia.io.yaml_files import Entry, read_document
from patricia.pitch import name_to_key

FORMAT = 1

_TEXTS = ("description", "source", "licence", "mbrola")
_NUMBERS = {
    "tract": (0.7, 1.5),
    "brightness": (-18, 18),
    "breath": (-20, 20),
    "vibrato_depth": (0, 150),
    "vibrato_rate": (2, 9),
}


@dataclass(frozen=True)
class VoiceSettings:
    """What a voice.yaml says of a voice."""

    name: str
    inventory: Path | None = None
    mbrola: str = ""
    """The name of an MBROLA voice, in place of an inventory."""
    description: str = ""
    source: str = ""
    licence: str = ""
    range: tuple[int, int] = (53, 79)
    """The lowest and highest keys on which it sounds natural."""
    tract: float = 1.0
    """The vocal tract's length, as a multiple of the inventory's."""
    brightness: float = 0.0
    """Decibels added to the upper harmonics."""
    breath: float = 0.0
    """Decibels added to the noise in vowels."""
    vibrato_depth: float = 22.0
    """Cents to each side."""
    vibrato_rate: float = 5.5


def read_settings(path: Path, find: Callable[[str], VoiceSettings]) -> VoiceSettings:
    """Read a voice.yaml. `find` gives the settings of the voice that this one is `like`."""
    document = read_document(path, "voice", FORMAT)
    fields = document.fields(("format", "inventory", "like", "range", *_TEXTS, *_NUMBERS))
    if len(fields.keys() & {"inventory", "like", "mbrola"}) != 1:
        raise document.error("give one of `like`, `inventory` and `mbrola`, as in `like: patricia`.")
    given: dict[str, object] = {name: fields[name].text().strip() for name in _TEXTS if name in fields}
    given |= {name: fields[name].number(*limits) for name, limits in _NUMBERS.items() if name in fields}
    if "range" in fields:
        given["range"] = _range(fields["range"])
    base = VoiceSettings("")
    if "inventory" in fields:
        given["inventory"] = path.parent / fields["inventory"].text()
    elif "like" in fields:
        base = fields["like"].parsed(find)
    return replace(base, name=path.parent.name, **given)  # type: ignore[arg-type]


def _range(entry: Entry) -> tuple[int, int]:
    match [name_to_key(name) for name in entry.text().split()]:
        case [int(low), int(high)] if low < high:
            return low, high
    raise entry.error("'range' must be a low note and a high one, as in `range: F3 G5`.")
