"""Key to sound from the stage page beside a MIDI key, and MIDI with the page open and shut, at 128 frames.

A page's key is timed from the browser's own stamp on the key event, on the clock of the recording.
"""

import os
import re
import time

import numpy as np

from benchmarks.live import DICE, WAITING, instrument_in, measure, print_heading, single_notes, studio_at, to_sound
from tests.browsing import chromium, on_stage

STAMPING = """
window.stamps = [];
addEventListener("keydown", (event) => stamps.push(performance.timeOrigin + event.timeStamp), true);
"""


def page_keys(studio, page):
    page.evaluate(STAMPING)
    start = studio.now
    studio.listen(0.1)  # the recording runs up to a period ahead, so a key struck at once could fall before it
    for _ in range(30):
        page.keyboard.press(DICE.choice("asdfghjk"), delay=300)
        time.sleep(0.4 + DICE.random() / 100)
    left = studio.since(start)[:, 0]
    struck = np.interp(np.array(page.evaluate("stamps")) / 1000, *np.transpose(studio.periods[:])) - start
    delays = np.percentile([to_sound(left, at) for at in struck], [50, 95])
    print(f"{'a key on the page':26}{delays[0]:7.1f} {delays[1]:6.1f}", flush=True)


def main():
    os.environ["BROWSER"] = "true"  # the only browser wanted is the one that is timed
    print_heading()
    with studio_at(128, WAITING) as studio, chromium() as browser, instrument_in(studio, "--web") as live:
        url = re.search(r"http://\S+", "".join(live.said))[0]
        for _ in range(2):
            measure(studio, "baseline: MIDI, no page", live.process.pid, single_notes)
            with on_stage(browser, url) as page:
                measure(studio, "MIDI, the page open", live.process.pid, single_notes)
                page_keys(studio, page)


if __name__ == "__main__":
    main()
