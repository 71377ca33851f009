"""The page and all the tracks for three minutes in four parts, beside one plain render of the same score.

Then the time until the page can play, with Chromium's CPU slowed four times, beside that for an empty page.
"""

import random
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.common import PATRICIA, cost_of
from tests.browsing import PHONE, chromium
from tests.scores import score

OCTAVES = {"Soprano": 5, "Contralto": 4, "Tenor": 3, "Baixo": 3}
WORDS = "sol mar luz paz céu flor bem mãe cor som voz pão três traz vem dá".split()
EMPTY_PAGE = '<!doctype html><button id="play">Tocar</button>'


def seconds_until_ready(browser, path: Path) -> float:
    """The button is enabled once the first audio has been decoded."""
    page = browser.new_page(viewport=PHONE)
    page.context.new_cdp_session(page).send("Emulation.setCPUThrottlingRate", {"rate": 4})
    start = time.perf_counter()
    page.goto(path.as_uri(), wait_until="commit")
    page.wait_for_selector("#play:enabled", state="attached")
    seconds = time.perf_counter() - start
    page.close()
    return seconds


def main():
    dice = random.Random(1)

    def bar(octave):
        lengths = dice.sample(["1", "1", "1", ".5", ".5"], 5)
        return " ".join(f"{dice.choice('CDEFG')}{octave}:{length}={dice.choice(WORDS)}" for length in lengths)

    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "score.musicxml")
        path.write_text(score({name: "|".join(bar(octave) for _ in range(90)) for name, octave in OCTAVES.items()}))
        commands = {"render": "choir.ogg", "rehearse": "tracks"}
        runs = [
            [cost_of([*PATRICIA, name, str(path), "-o", str(Path(scratch, out))]) for name, out in commands.items()]
            for _ in range(3)
        ]
        for name, costs in zip(commands, zip(*runs, strict=True), strict=True):
            print(f"{name:11} {median(c.seconds for c in costs):5.1f} s  {max(c.megabytes for c in costs):4.0f} MB")
        pages = {"empty page": Path(scratch, "empty.html"), "the page": Path(scratch, "tracks", "index.html")}
        pages["empty page"].write_text(EMPTY_PAGE)
        with chromium() as browser:
            for name, page in pages.items():
                seconds = median(seconds_until_ready(browser, page) for _ in range(5))
                print(f"{name:11} {seconds:5.1f} s to be ready, from a file of {page.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
