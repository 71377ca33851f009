"""Time to the first word, and for 5,000 different words, as whole processes beside an idle Python and espeak-ng."""

import random
import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.common import PATRICIA, cost_of

SYLLABLES = "ca men tra bo li que so nha res pro gui xa den vol ti ar".split()


def main():
    dice, words = random.Random(1), set()
    while len(words) < 5000:
        words.add("".join(dice.choices(SYLLABLES, k=dice.randint(2, 4))))
    with tempfile.TemporaryDirectory() as scratch:
        listing = Path(scratch, "words.txt")
        listing.write_text("\n".join(sorted(words)))
        commands = {
            "Python, idle": [sys.executable, "-c", ""],
            "one word": [*PATRICIA, "phonemes", "coração"],
            "5,000 words": [*PATRICIA, "phonemes", "--words", str(listing)],
        }
        if shutil.which("espeak-ng"):
            commands["5,000 words, espeak-ng"] = ["espeak-ng", "-v", "pt-br", "-qx", "-f", str(listing)]
        rounds = [[cost_of(command).seconds for command in commands.values()] for _ in range(5)]
    for name, seconds in zip(commands, zip(*rounds, strict=True), strict=True):
        print(f"{name:24} {median(seconds):5.2f} s")


if __name__ == "__main__":
    main()
