"""What the benchmarks share: seeded songs, and timing a whole process."""

import os
import random
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import mido

PATRICIA = [sys.executable, "-m", "patricia"]

_ONSETS = [
    "",
    "p",
    "b",
    "t",
    "d",
    "k",
    "g",
    "f",
    "v",
    "s",
    "z",
    "x",
    "j",
    "m",
    "n",
    "l",
    "r",
    "rr",
    "p-r",
    "t-r",
]
_VOWELS = ["a", "a", "e", "ee", "i", "o", "oo", "u", "am", "em", "om"]


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def cost_of(command: list[str]) -> Cost:
    """Wall time, and the peak memory of the largest process that the command ran."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"failed: {' '.join(command)}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss / 1024)


def random_syllables(count: int, dice: random.Random) -> list[str]:
    """Hardly any two alike, so that no cache could flatter a figure."""
    return [
        "-".join(filter(None, [dice.choice(_ONSETS), dice.choice(_VOWELS), dice.choice(["", "", "", "s2"])]))
        for _ in range(count)
    ]


def write_part(folder: Path, notes: int, seconds: float, seed: int = 1) -> tuple[Path, Path]:
    """A MIDI file and its phonetic lyrics: phrases of eight joined notes, with a breath after each."""
    dice = random.Random(seed)
    shares = [dice.choice([1, 1, 2, 2, 3]) for _ in range(notes)]
    track, key, rest = mido.MidiTrack(), 60, 480
    for i, share in enumerate(shares):
        ticks = round(share / sum(shares) * seconds * 960)
        breath = ticks // 3 if i % 8 == 7 else 0
        key = min(69, max(53, key + dice.randint(-3, 3)))
        track.append(mido.Message("note_on", note=key, velocity=dice.randint(70, 110), time=rest))
        track.append(mido.Message("note_off", note=key, time=ticks - breath))
        rest = breath
    midi, lyrics = folder / f"part{notes}.mid", folder / f"part{notes}.txt"
    mido.MidiFile(tracks=[track], ticks_per_beat=480).save(midi)
    lyrics.write_text("\n".join(["Benchmark", *random_syllables(notes, dice)]) + "\n")
    return midi, lyrics
