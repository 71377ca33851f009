"""Opening a four-part hymn as a whole process, beside Python alone; and with ten times the bars, or the changes."""

import copy
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from xml.etree import ElementTree

from benchmarks.common import PATRICIA, cost_of
from patricia.io.folders import bundled
from patricia.score.reading import read_song

HYMN = bundled("songs") / "hino-da-manha.musicxml"
RUNS = 7


def lengthened(times, path):
    tree = ElementTree.parse(HYMN)
    for part in tree.iterfind("part"):
        bars = list(part)
        part.extend(copy.deepcopy(bar) for _ in range(times - 1) for bar in bars)
    tree.write(path, "utf-8")
    return path


def with_changes(path, count):
    """A copy of the score, with so many changes beside it."""
    kinds = ("text: sol", "pitch: G4", "vibrato: 30", "shift: 20")
    changes = (f"  - {{part: 1, bar: {i % 12 + 1}, beat: 1, {kinds[i % len(kinds)]}}}\n" for i in range(count))
    copied = path.with_stem(f"changed-{count}")
    copied.write_bytes(path.read_bytes())
    copied.with_suffix(".corrections.yaml").write_text("changes:\n" + "".join(changes))
    return copied


def seconds_to_read(path):
    start = time.perf_counter()
    read_song(path)
    return time.perf_counter() - start


def main():
    commands = {"Python alone": [sys.executable, "-c", ""], "show": [*PATRICIA, "show", str(HYMN)]}
    runs = [{name: cost_of(command).seconds for name, command in commands.items()} for _ in range(RUNS)]
    for name in commands:
        print(f"{name:14}{median(run[name] for run in runs):6.2f} s")
    with tempfile.TemporaryDirectory() as scratch:
        paths = {times: lengthened(times, Path(scratch, f"{times}.musicxml")) for times in (1, 10, 100)}
        whole = {
            times: min(cost_of([*PATRICIA, "show", str(p)]).seconds for _ in range(3)) for times, p in paths.items()
        }
        runs = [{times: seconds_to_read(path) for times, path in paths.items()} for _ in range(RUNS)]
        changed = {count: with_changes(paths[1], count) for count in (100, 1000)}
        few, many = (min(seconds_to_read(path) for _ in range(RUNS)) for path in changed.values())
    print(f"100 changes: {few:.3f} s; 1,000 changes: {many:.3f} s, {many / few:.1f} times as long")
    best = {times: min(run[times] for run in runs) for times in paths}
    for times, seconds in best.items():
        growth = f", {seconds / best[times // 10]:.1f} times the last" if times > 1 else ""
        print(f"{times:3} × the bars: show {whole[times]:.2f} s; reading alone {seconds:.3f} s{growth}")


if __name__ == "__main__":
    main()
