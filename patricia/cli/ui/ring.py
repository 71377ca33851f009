"""The ring of twelve lights that shows a tracked note by its colour, after Iarozinski and Barbosa."""

from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from patricia.pitch import key_to_name
from patricia.tracking.tuner import TunerState
from patricia.translation import tr

_COLOURS = {
    "C": (1, 0, 0),
    "D": (1, 1, 0),
    "E": (1, 1, 1),
    "F": (0, 1, 0),
    "G": (0.15, 0.3, 1),  # pure blue is too dark to see on a screen
    "A": (1, 0, 1),
    "B": (0, 1, 1),
}
_LIGHTS = ((0, 7), (0, 11), (1, 13), (2, 14), (3, 13), (4, 11), (4, 7), (4, 3), (3, 1), (2, 0), (1, 1), (0, 3))
"""Row and column, clockwise from the top."""
_ROWS, _COLUMNS = 5, 15
_DIMMEST = 0.25


def ring_of(tuner: TunerState) -> RenderableType:
    cells = [[Text(" ") for _ in range(_COLUMNS)] for _ in range(_ROWS)]
    name = "" if tuner.key is None else key_to_name(tuner.key)
    lit = 0 if not name else len(_LIGHTS) // 2 if "#" in name else len(_LIGHTS)
    brightness = 255 * max(_DIMMEST, 1 - (1 - _DIMMEST) * abs(tuner.cents) / 50)
    colour = "rgb({},{},{})".format(*(round(brightness * share) for share in _COLOURS[name[:1] or "E"]))
    for number, (row, column) in enumerate(_LIGHTS):
        cells[row][column] = Text("●", colour) if number < lit else Text("·", "dim")
    cells[2][4:11] = [Text(name.center(7), "bold" if tuner.is_sounding else "dim")]
    beside = Table.grid(padding=(0, 3))
    pitch = f"{tuner.cents:+} cents" if name else tr("no pitch")
    facts = f"\n{pitch}\n\n{tuner.decibels} dB"
    beside.add_row(Text("\n").join(Text().join(row) for row in cells), Text(facts))
    return beside
