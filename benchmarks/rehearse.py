"""All the practice tracks for three minutes in four parts, beside one plain render of the same score."""

import random
import tempfile
from pathlib import Path

from benchmarks.common import PATRICIA, cost_of
from tests.scores import score

OCTAVES = {"Soprano": 5, "Contralto": 4, "Tenor": 3, "Baixo": 3}
WORDS = "sol mar luz paz céu flor bem mãe cor som voz pão três traz vem dá".split()


def main():
    dice = random.Random(1)

    def bar(octave):
        lengths = dice.sample(["1", "1", "1", ".5", ".5"], 5)
        return " ".join(f"{dice.choice('CDEFG')}{octave}:{length}={dice.choice(WORDS)}" for length in lengths)

    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "score.musicxml")
        path.write_text(score({name: "|".join(bar(octave) for _ in range(90)) for name, octave in OCTAVES.items()}))
        for command, out in (("render", "choir.ogg"), ("rehearse", "tracks")):
            cost = cost_of([*PATRICIA, command, str(path), "-o", str(Path(scratch, out))])
            print(f"{command:9} {cost.seconds:5.1f} s  {cost.megabytes:4.0f} MB")


if __name__ == "__main__":
    main()
