"""Single notes from Debian's SoundFonts, through FluidSynth. For the default timbre model, tests and benchmarks."""

import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

import mido
import numpy as np
import soundfile

from patricia.io.audio import Samples

RATE = 44_100
FONTS = {
    "fluid": Path("/usr/share/sounds/sf2/FluidR3_GM.sf2"),
    "musescore": Path("/usr/share/sounds/sf2/MuseScore_General_Full.sf2"),
    "timgm": Path("/usr/share/sounds/sf2/TimGM6mb.sf2"),
}
ORCHESTRA = {
    "violin": (40, range(55, 94)),
    "viola": (41, range(48, 85)),
    "cello": (42, range(36, 77)),
    "double bass": (43, range(28, 58)),
    "trumpet": (56, range(54, 85)),
    "trombone": (57, range(40, 73)),
    "horn": (60, range(41, 78)),
    "saxophone": (65, range(49, 81)),
    "oboe": (68, range(58, 90)),
    "bassoon": (70, range(34, 73)),
    "clarinet": (71, range(50, 91)),
    "flute": (73, range(60, 97)),
}
"""The General MIDI program of each, from 0, and its keys."""
DRUMS = -1
"""In place of a program."""

_PACKAGES = "fluid-soundfont-gm musescore-general-soundfont-lossless timgm6mb-soundfont"
_SLOT_SECONDS = 4
_TICKS_A_SECOND = 960


def notes_of(font: Path, program: int, notes: Sequence[tuple[int, int, float]]) -> list[Samples]:
    """The sound of each (key, velocity, seconds held), with its release."""
    if not font.is_file():  # FluidSynth would render silence, and report success.
        raise FileNotFoundError(f"{font} is missing. Install the SoundFonts: sudo apt install {_PACKAGES}")
    channel, track = 9 if program == DRUMS else 0, mido.MidiTrack()
    track.append(mido.Message("program_change", channel=channel, program=max(program, 0)))
    for key, velocity, seconds in notes:
        held, pause = round(seconds * _TICKS_A_SECOND), _TICKS_A_SECOND // 10
        rest = _SLOT_SECONDS * _TICKS_A_SECOND - held - 2 * pause
        track += [
            mido.Message("note_on", channel=channel, note=key, velocity=velocity, time=pause),
            mido.Message("note_off", channel=channel, note=key, time=held),
            mido.Message("control_change", channel=channel, control=120, time=rest),
            mido.MetaMessage("marker", time=pause),
        ]
    with tempfile.TemporaryDirectory() as scratch:
        score, sound = Path(scratch, "notes.mid"), Path(scratch, "notes.wav")
        mido.MidiFile(tracks=[track], ticks_per_beat=_TICKS_A_SECOND // 2).save(score)
        dry = "-R 0 -C 0 -g 0.8 -o synth.dynamic-sample-loading=1 -o synth.default-soundfont=".split()
        output = ["-r", str(RATE), "-O", "float", "-F", str(sound)]
        subprocess.run(["fluidsynth", "-niq", *dry, *output, font, score], check=True, capture_output=True)
        samples = soundfile.read(sound, dtype="float32")[0].mean(axis=1)
    slots = np.split(samples[: len(notes) * _SLOT_SECONDS * RATE], len(notes))
    return [slot[: round((seconds + 1.1) * RATE)] for slot, (_, _, seconds) in zip(slots, notes, strict=True)]
