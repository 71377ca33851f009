"""A voice's description, as its voice.yaml gives it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from patricia.io.yaml_files import Entry, read_document
from patricia.pitch import name_to_key
from patricia.score.styles import SOLO, Style, parse_style
from patricia.translation import tr

FORMAT = 1
SPECTRUM_HERTZ = (125, 250, 500, 1000, 1600, 2500, 3200, 4000, 5000, 6300, 8000, 10_000)

_TEXTS = ("description", "source", "licence", "mbrola")
_NUMBERS = {
    "tract": (0.7, 1.5),
    "brightness": (-18, 18),
    "breath": (-20, 20),
    "singers_formant": (0, 18),
    "vibrato_depth": (0, 150),
    "vibrato_rate": (2, 9),
}


@dataclass(frozen=True)
class VoiceSettings:
    """What a voice.yaml says of a voice."""

    name: str
    address: str = ""
    """What finds it again: its name, or the path of a folder that is not among the voices."""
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
    spectrum: tuple[float, ...] = (0.0,) * len(SPECTRUM_HERTZ)
    """Decibels added to its vowels at each of those frequencies."""
    singers_formant: float = 0.0
    """Decibels added near 3 kHz when it sings solo."""
    vibrato_depth: float = 22.0
    """Cents to each side."""
    vibrato_rate: float = 5.5
    own_style: Style | None = None
    """The one that its file asks for."""
    style: Style = SOLO
    """The one that it sings in now."""
    singers: int = 1


def read_settings(path: Path, find: Callable[[str], VoiceSettings]) -> VoiceSettings:
    """Read a voice.yaml. `find` gives the settings of the voice that this one is `like`."""
    document = read_document(path, tr("voice"), FORMAT)
    fields = document.fields(("format", "inventory", "like", "range", "spectrum", "style", *_TEXTS, *_NUMBERS))
    if len(fields.keys() & {"inventory", "like", "mbrola"}) != 1:
        raise document.error(tr("give one of `like`, `inventory` and `mbrola`, as in `like: patricia`."))
    given: dict[str, object] = {name: fields[name].text().strip() for name in _TEXTS if name in fields}
    given |= {name: fields[name].number(*limits) for name, limits in _NUMBERS.items() if name in fields}
    if "range" in fields:
        given["range"] = _range(fields["range"])
    if "spectrum" in fields:
        given["spectrum"] = _spectrum(fields["spectrum"])
    if "style" in fields:
        given["own_style"] = fields["style"].parsed(parse_style)
    base = VoiceSettings("")
    if "inventory" in fields:
        given["inventory"] = path.parent / fields["inventory"].text()
    elif "like" in fields:
        base = fields["like"].parsed(find)
    return replace(base, name=path.parent.name, **given)  # type: ignore[arg-type]


def _spectrum(entry: Entry) -> tuple[float, ...]:
    if len(items := entry.items()) != len(SPECTRUM_HERTZ):
        hertz = ", ".join(map(str, SPECTRUM_HERTZ))
        raise entry.error(
            tr(
                "'spectrum' must list {count} numbers: the decibels to add at {hertz} Hz.",
                count=len(SPECTRUM_HERTZ),
                hertz=hertz,
            )
        )
    return tuple(item.number(-24, 24) for item in items)


def _range(entry: Entry) -> tuple[int, int]:
    match [name_to_key(name) for name in entry.text().split()]:
        case [int(low), int(high)] if low < high:
            return low, high
    raise entry.error(tr("'range' must be a low note and a high one, as in `range: F3 G5`."))
