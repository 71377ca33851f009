"""Compiles every graph into a folder."""

import sys
from pathlib import Path

from supriya import SynthDef

from patricia.server.synthdefs.output import master, room, smoothing
from patricia.server.synthdefs.tap import tap_synthdef
from patricia.server.synthdefs.voices import breath, keyboard, lively_voice, plain_voice


def all_synthdefs() -> list[SynthDef]:
    return [build() for build in (plain_voice, lively_voice, breath, keyboard, room, smoothing, master, tap_synthdef)]


if __name__ == "__main__":
    for graph in all_synthdefs():
        (Path(sys.argv[1]) / f"{graph.name}.scsyndef").write_bytes(graph.compile())
