"""10,000 notes through JACK MIDI: memory after the first 1,000 and at the end, and what is left on the server."""

import random
import tempfile
import time
from pathlib import Path

import psutil

from benchmarks.common import random_syllables
from tests.studio import key, live_process, open_studio, others_scsynth, wait_for

NOTES_A_SECOND = 80


def thousand_notes(dice):
    """Gaps around the chord window, so that chords, legato and detached notes all occur."""
    messages, now = [], 0.0
    for _ in range(1000):
        now += dice.choice([0, 0, 0, 4]) / NOTES_A_SECOND
        messages += key(now, dice.uniform(0.01, 0.2), dice.randrange(40, 90), dice.randrange(1, 128))
    return messages


def await_rest(live, server):
    """On a busy machine the instrument falls behind so many notes, and its printing further still."""
    states = []
    while len(states) < 3 or states[-3:] != states[-1:] * 3:
        time.sleep(3)
        states.append((len(live.said), server.census()))


def flood(name):
    dice = random.Random(1)
    with open_studio(name, 256) as studio, others_scsynth() as server, tempfile.TemporaryDirectory() as scratch:

        def report(when, *processes):
            synths, groups, buffers = server.census()
            memory = ", ".join(f"{p.name()} {p.memory_info().rss / 2**20:.1f} MB" for p in processes)
            print(f"{when:22} {synths} synths, {groups} groups, {len(buffers)} buffers; {memory}", flush=True)

        lyrics = Path(scratch, "words.txt")
        lyrics.write_text("\n".join(["Soak", *random_syllables(3000, dice)]))
        scsynth = psutil.Process(server.process.pid)
        report("before attaching", scsynth)
        with live_process("--lyrics", lyrics, "--midi-backend", "jack", "--server", f"127.0.0.1:{server.port}") as live:
            wait_for(lambda: studio.keys.number_of_connections, "connection to the keyboard")
            python = psutil.Process(live.process.pid)
            report("before any note", scsynth, python)
            for thousands in range(1, 11):
                studio.perform(*thousand_notes(dice))
                if thousands in (1, 10):
                    await_rest(live, server)
                    report(f"after {thousands},000 notes", scsynth, python)
            print(f"{len(live.sung()):,} keys were sung; the rest repeated a key of the same chord")
            live.stop()
        report("after closing", scsynth)
