"""The ring of lights, for every note of the octave."""

import pytest
from rich.console import Console

from patricia.cli.ui.panels import ring_of
from patricia.pitch import name_to_key
from patricia.tracking.tracker import TunerState

COLOURS = {
    "C": "#ff0000",
    "D": "#ffff00",
    "E": "#ffffff",
    "F": "#00ff00",
    "G": "#264cff",
    "A": "#ff00ff",
    "B": "#00ffff",
}


@pytest.mark.parametrize("name", ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"])
def test_a_note_lights_the_ring_in_its_colour_and_a_sharp_lights_half(name):
    segments = Console(width=60).render(ring_of(TunerState(name_to_key(name), 0, True, -20)))
    lights = [each.style.color.triplet.hex for each in segments for letter in each.text if letter == "●"]
    assert lights == [COLOURS[name[0]]] * (6 if "#" in name else 12)
