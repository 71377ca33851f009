"""The ways in which any voice can sing."""

from dataclasses import dataclass

from patricia.errors import InputError, did_you_mean, excerpt

MOST_SINGERS = 16


@dataclass(frozen=True)
class Style:
    """How much a singer does of each thing, where a soloist does 1."""

    name: str
    drift: float
    """Unsteadiness in pitch and level."""
    vibrato: float
    """Times the voice's own `vibrato_depth`."""
    bending: float
    """Scoops, and overshooting a new note."""
    swelling: float
    singers_formant: float

    @property
    def is_plain(self) -> bool:
        """Whether it is an even tone, with no gestures, breaths or effort."""
        return not self.drift


SOLO = Style("solo", drift=1.0, vibrato=1.6, bending=1.0, swelling=1.0, singers_formant=1.0)
CHOIR = Style("choir", drift=0.85, vibrato=0.9, bending=0.5, swelling=0.75, singers_formant=0.25)
PLAIN = Style("plain", drift=0.0, vibrato=1.0, bending=0.0, swelling=0.0, singers_formant=0.0)

STYLES = {style.name: style for style in (SOLO, CHOIR, PLAIN)}


def parse_style(name: str) -> Style:
    if (style := STYLES.get(str(name).strip().lower())) is None:
        hint = did_you_mean(str(name), STYLES)
        raise InputError("There is no style {name}.{hint} Use solo, choir or plain.", name=excerpt(name), hint=hint)
    return style


def checked_singers(count: object) -> int:
    if not isinstance(count, int | float) or isinstance(count, bool) or count not in range(1, MOST_SINGERS + 1):
        raise InputError("A part has from 1 to {most} singers, not {count}.", most=MOST_SINGERS, count=excerpt(count))
    return int(count)
