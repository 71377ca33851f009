"""Eight tracks of eighth notes at 120 for ten minutes, beside one: late notes, and CPU.

A note is late if its request leaves after its time, if scsynth says that it came late, or if it is left out.
"""

import argparse
import logging
import subprocess
import tempfile
import time
from itertools import cycle

import psutil

import patricia
from benchmarks.live import studio_at
from patricia.io import clock
from patricia.server.live_sampler import LiveSampler
from patricia.singing.cues import Onset
from tests.studio import OtherClient, free_port, running

WORDS = "Ciranda, cirandinha, vamos todos cirandar, vamos dar a meia volta, volta e meia vamos dar"
VOICES = ("baixo", "tenor", "contralto", "soprano")


def watch_margins():
    """A list that gains, for each note, the seconds by which it was sent ahead."""
    margins, perform = [], LiveSampler.perform

    def watched(sampler, at, cue):
        perform(sampler, at, cue)
        if isinstance(cue, Onset):
            margins.append(at - clock.now())

    LiveSampler.perform = watched
    return margins


def measure(tracks, seconds, margins):
    port, us = free_port(), psutil.Process()
    command = ["stdbuf", "-oL", "scsynth", "-u", str(port), "-D", "0", "-R", "0", "-i", "0", "-o", "2"]
    with tempfile.TemporaryFile("w+") as said, running(command, stdout=said, stderr=subprocess.STDOUT) as scsynth:
        OtherClient(port).census()
        with patricia.Singer(server=f"127.0.0.1:{port}", lyrics=WORDS) as singer:
            margins.clear()
            for i in range(tracks):
                notes = [(48 + 6 * (i % 4) + step, 0.5) for step in (0, 2, 4, 7, 9, 7, 4, 2)]
                singer.play(cycle(notes) if i % 2 else notes, track=f"track {i}", voice=VOICES[i % 4], loop=True)
            server = psutil.Process(scsynth.pid)
            us.cpu_percent(), server.cpu_percent()
            time.sleep(seconds)
            loads = us.cpu_percent(), server.cpu_percent()
        said.seek(0)
        late = sum(margin <= 0 for margin in margins), said.read().count("late ")
    print(
        f"{tracks:6}{len(margins):8}{late[0]:11}{late[1]:11}{1000 * min(margins):14.0f}{loads[0]:9.1f}{loads[1]:9.1f}"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=10)
    seconds, margins = 60 * parser.parse_args().minutes, watch_margins()
    logging.basicConfig()  # notes that are left out get a notice
    print("tracks   notes  sent late  came late  least margin   Python  scsynth")
    with studio_at(256) as studio:
        studio.client.deactivate()  # its recording would be counted as our CPU
        measure(1, seconds / 20, margins)
        measure(8, seconds, margins)
