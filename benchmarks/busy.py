"""2,000 keys while another process keeps a core busy: the syllables lost on the JACK server that Patricia starts.

The baseline is a jackd that does not wait for late clients, which is its default.
"""

import os
import random
import sys
import tempfile
from contextlib import ExitStack, closing
from pathlib import Path

import mido

from benchmarks.common import random_syllables
from tests.studio import Studio, jack_environment, key, live_process, running, wait_for

KEYS, KEYS_A_SECOND = 2000, 8


def syllables_taken(name, scratch, *arguments):
    dice, lyrics, take = random.Random(1), scratch / "words.txt", scratch / "take.mid"
    lyrics.write_text("\n".join(["Busy", *random_syllables(KEYS + 1, dice)]))
    keys = [m for i in range(KEYS) for m in key(i / KEYS_A_SECOND, dice.uniform(0.06, 0.12), dice.randrange(55, 76))]
    with live_process("--lyrics", lyrics, "--midi-backend", "jack", "--record", take, *arguments) as live:
        with closing((studio := Studio(name)).client):
            wait_for(lambda: studio.keys.number_of_connections, "connection to the keyboard")
            studio.perform(*keys)
        live.stop()
    played = [message.type for message in mido.MidiFile(take)]
    return f"{played.count('note_on'):,} keys came, and took {played.count('lyrics'):,} syllables"


def main():
    name = f"patricia-benchmark-{os.getpid()}"
    os.environ.update(jack_environment(name))
    os.environ.pop("XDG_RUNTIME_DIR", None)
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        stack.enter_context(running([sys.executable, "-c", f"import os\nwhile os.getppid() == {os.getpid()}: pass"]))
        print("Patricia's own jackd:", syllables_taken(name, scratch, "--device", "dummy"), flush=True)
        stack.enter_context(running(["jackd", "-n", name, "-R", "-d", "dummy", "-r", "48000", "-p", "256"]))
        Studio(name).client.close()
        print("baseline:            ", syllables_taken(name, scratch))


if __name__ == "__main__":
    main()
