"""Key to sound and key to vowel through JACK at 128 and 256 frames a period, with CPU, beside a bare sine synth."""

import os
import random
import signal
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import psutil

from tests import listening as hear
from tests.studio import descendants, jack_environment, key, knob, live_process, open_studio, running, wait_for

DICE = random.Random(1)
WAITING = "-S"
"""As on the jackd that Patricia starts. Without it a late period can lose a key's release, and that note sounds on."""
# The note to be timed is alone on its side, so that it can be told from those that already sound.
PANNED = [knob(0, 10, 0, channel=0), knob(0, 10, 127, channel=1)]


def single_notes():
    starts = [0.5 + 0.7 * i + DICE.random() / 100 for i in range(30)]
    return [m for t in starts for m in key(t, 0.3, DICE.randrange(55, 76))], [(t, 0) for t in starts]


def chords():
    """The last of the four keys is the one timed."""
    messages, timed = [], [(t, 1) for t, _ in single_notes()[1]]
    for start, _ in timed:
        *others, last = DICE.sample(range(55, 76), 4)
        messages += [m for pitch in others for m in key(start, 0.3, pitch)] + key(start, 0.3, last, channel=1)
    return messages, timed


def fast_run():
    """A note keeps the pan that it has while its key is down, so each can be put on the other side from the last."""
    timed = [(0.5 + i / 12, i % 2) for i in range(120)]
    pans = [knob(t - 0.001, 10, 127 * side) for t, side in timed]
    return pans + [m for t, _ in timed for m in key(t, 1 / 12 - 0.002, DICE.randrange(55, 76))], timed[2:]


def sixteen_held():
    return [m for pitch in range(52, 68) for m in key(0.1, 8, pitch, velocity=60)], []


def to_sound(side, at):
    """It ends the run at a key that cannot be timed, which would otherwise count as no delay at all."""
    is_sounding = abs(hear.piece(side, at, at + 0.2)) > 1e-4
    if is_sounding[0] or not is_sounding.any():
        sys.exit(f"The key at {at:.2f} s {'came while a note still sounded' if is_sounding[0] else 'made no sound'}.")
    return 1000 * np.argmax(is_sounding) / hear.RATE


def to_vowel(low_band, at):
    """The syllable is "sa": the vowel comes when the low band rises for the last time."""
    loudness = hear.levels(low_band, at, at + 0.16, 0.005)
    loud = loudness > loudness.max() - 12
    return 2.5 * np.flatnonzero(loud & ~np.append(False, loud[:-1]))[-1]


def measure(studio, name, pid, scene, vowels=True):
    messages, timed = scene()
    processes = [psutil.Process(pid), *descendants(pid, "scsynth")]
    for process in processes:
        process.cpu_percent()
    sides = studio.perform(*PANNED, *messages).T
    python, scsynth = (process.cpu_percent() for process in processes)
    row = f"{name:26}"
    sounds = [to_sound(sides[side], at) for at, side in timed]
    low_bands = [hear.band(side, 0, 1000) for side in sides]
    for delays in (sounds, [to_vowel(low_bands[side], at) for at, side in timed if vowels]):
        row += "{:7.1f} {:6.1f}  ".format(*np.percentile(delays, [50, 95])) if delays else " " * 16
    print(f"{row}{python:7.1f} {scsynth:8.1f}", flush=True)


def plugged_in(studio):
    wait_for(lambda: studio.keys.number_of_connections, "connection to the keyboard")
    studio.plug_in()


@contextmanager
def studio_at(period, *jackd_options):
    name = f"patricia-benchmark-{os.getpid()}-{period}"
    os.environ.update(jack_environment(name))
    with open_studio(name, period, *jackd_options) as studio:
        yield studio


@contextmanager
def instrument_in(studio, *options):
    with tempfile.TemporaryDirectory() as scratch:
        lyrics = Path(scratch, "sa.txt")
        lyrics.write_text("Benchmark\n" + "s-a\n" * 1000)
        with live_process("--lyrics", lyrics, "--midi-backend", "jack", *options) as live:
            plugged_in(studio)
            yield live


def print_heading():
    print(f"{'':26}{'to sound, ms':>14}  {'to vowel, ms':>14}  {'% of a core':>16}")
    print(f"{'':26}{' median    95%  ' * 2} Python  scsynth")


def measure_bare_sine(studio):
    with running([sys.executable, "-m", "benchmarks.bare_synth"]) as bare:
        plugged_in(studio)
        measure(studio, "baseline: a bare sine", bare.pid, single_notes, vowels=False)
        bare.send_signal(signal.SIGINT)
        bare.wait()


def main():
    print_heading()
    print("At 128 frames a period")
    with studio_at(128, WAITING) as studio:
        measure_bare_sine(studio)
        with instrument_in(studio) as live:
            scenes = {"a single note": single_notes, "a four-note chord": chords, "12 notes a second": fast_run}
            for title, scene in {**scenes, "sixteen held notes": sixteen_held}.items():
                measure(studio, title, live.process.pid, scene)
            descendants(live.process.pid, "scsynth")[0].kill()
            killed_at = time.perf_counter()
            live.expect("is back")
            recovery = time.perf_counter() - killed_at
    print("At 256 frames a period, the default")
    with studio_at(256, WAITING) as studio:
        measure_bare_sine(studio)
        with instrument_in(studio) as live:
            measure(studio, "a single note", live.process.pid, single_notes)
            measure(studio, "sixteen held notes", live.process.pid, sixteen_held)
    print(f"scsynth, killed, is back in {recovery:.1f} s")


if __name__ == "__main__":
    main()
