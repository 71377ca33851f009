"""The SynthDefs: their names, what a sampler has to know of them, and their compiled copies.

The modules here hold the graphs, on core UGens alone. `python -m patricia.server.synthdefs DIR` compiles them.
Singing loads the compiled copies, since supriya takes a second to build them.
"""

from dataclasses import dataclass
from typing import Any

from supriya.contexts.requests import Request
from supriya.osc import OscMessage

from patricia.io.files import read_bytes
from patricia.io.folders import bundled

Signal = Any  # supriya's operators give unions that no arithmetic can be checked on

PLAIN_VOICE, LIVELY_VOICE, BREATH = "patricia_voice", "patricia_lively_voice", "patricia_breath"
KEYBOARD, ROOM, SMOOTHING, MASTER = "patricia_keyboard", "patricia_room", "patricia_smoothing", "patricia_master"
NAMES = (PLAIN_VOICE, LIVELY_VOICE, BREATH, KEYBOARD, ROOM, SMOOTHING, MASTER)

KEYBOARD_RELEASE_SECONDS = 0.12
HANDOVER_SECONDS = 0.01
STATE_CHANNELS = 7
"""What a voice tells the one that may take over from it: its phase, pitch and level, then its gestures' state."""
CURVE_POINTS = {"semitones": 6, "decibels": 4, "vibrato_cents": 3, "timbre": 4}
ROOM_BUS = 1021


@dataclass
class ReceiveCompiled(Request):
    """Sends the compiled copy of a SynthDef."""

    name: str

    def to_osc(self) -> OscMessage:
        return OscMessage("/d_recv", read_bytes(bundled("synthdefs") / f"{self.name}.scsyndef", 1 << 16))
