"""An hour of two-handed playing over tracks, with mishaps; then 10,000 quick notes. It exits with 1 on a miss."""

import argparse
import os
import sys
import tempfile
from contextlib import closing, nullcontext
from pathlib import Path

from benchmarks.soak.flood import flood
from benchmarks.soak.show import Show
from tests.studio import jack_environment

_PARTS = {
    "show": "The show, on a JACK server that Patricia starts",
    "encore": "A shorter one, on the player's own JACK server",
    "flood": "10,000 notes",
}
_ENCORE_SHARE = 1 / 6


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.soak", description=__doc__)
    parser.add_argument("--minutes", type=float, default=60, help="the show's length; 60 if left out")
    parser.add_argument("--calm", type=float, default=45, help="seconds between mishaps; 45 if left out")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", choices=_PARTS, help="run one part; either show then has the whole length")
    parser.add_argument("--keep", type=Path, help="a new folder in which to leave the take and the notices")
    options = parser.parse_args()
    sys.stdout.reconfigure(line_buffering=True)
    name, misses = f"patricia-soak-{os.getpid()}", []
    os.environ.update(jack_environment(name))
    with nullcontext(options.keep) if options.keep else tempfile.TemporaryDirectory() as scratch:
        for part in [options.only] if options.only else _PARTS:
            print(f"== {_PARTS[part]}")
            if part == "flood":
                flood(name)
                continue
            share = 1 if options.only or part == "show" else _ENCORE_SHARE
            (folder := Path(scratch, part).absolute()).mkdir(parents=True)
            with closing(Show(name, folder, options.seed, is_players_jack=part == "encore")) as show:
                misses += show.run(60 * options.minutes * share, options.calm * share)
    sys.exit(f"{len(misses)} misses" if misses else 0)


if __name__ == "__main__":
    main()
