"""Reading a file at each stated limit, under a cap on memory and time, beside one a tenth of that size."""

import tempfile
from pathlib import Path

from benchmarks.common import PATRICIA, cost_of
from tests.bad_input.sizes import LIMITS, capped


def main():
    capped()
    with tempfile.TemporaryDirectory() as scratch:
        for what, limit in LIMITS.items():
            sizes = limit.most, limit.most // 10
            costs = (cost_of([*PATRICIA, *limit.arguments(Path(scratch), size)]) for size in sizes)
            print(f"{what:22}", *(f"{cost.seconds:6.1f} s {cost.megabytes:5.0f} MB" for cost in costs), flush=True)


if __name__ == "__main__":
    main()
