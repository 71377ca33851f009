"""What the benchmarks share: seeded songs, and timing a whole process."""

import random
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import mido

PATRICIA = [sys.executable, "-m", "patricia"]

_TIMER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)
"""
_ONSETS = ["", *"p b t d k g f v s z x j m n l r rr p-r t-r".split()]
_VOWELS = ["a", "a", "e", "ee", "i", "o", "oo", "u", "am", "em", "om"]


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def cost_of(command: list[str]) -> Cost:
    """Wall time, and the peak memory of the largest process that the command ran."""
    # A child starts with its parent's peak, so the command needs a small parent of its own.
    timed = subprocess.run([sys.executable, "-c", _TIMER, *command], capture_output=True, text=True)
    if timed.returncode:
        sys.exit(f"failed: {' '.join(command)[:200]}\n{timed.stderr[-2000:]}")
    return Cost(*map(float, timed.stdout.split()))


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
