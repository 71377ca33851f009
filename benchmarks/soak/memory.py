"""What the product holds as the show goes on, and whether that is level."""

from dataclasses import dataclass
from statistics import median

MOST_GROWTH = {"python": 5.0, "scsynth": 5.0, "files": 2, "threads": 2}

_ROWS = 12


@dataclass(frozen=True)
class Holding:
    seconds: float
    python: float
    scsynth: float
    """Both in resident megabytes."""
    files: int
    threads: int


def holding_of(seconds, python, scsynth):
    megabytes = (process.memory_info().rss / 2**20 for process in (python, scsynth))
    return Holding(seconds, *megabytes, python.num_fds(), python.num_threads())


def growth_of(holdings):
    """From the show's second sixth, by when the caches are warm, to its last."""
    sixth = max(1, len(holdings) // 6)
    early, late = holdings[sixth : 2 * sixth] or holdings, holdings[-sixth:]
    return {
        name: median(getattr(each, name) for each in late) - median(getattr(each, name) for each in early)
        for name in MOST_GROWTH
    }


def memory_misses(holdings):
    for name, growth in growth_of(holdings).items():
        if growth > MOST_GROWTH[name]:
            yield f"{name} grew by {growth:.1f}, and may by {MOST_GROWTH[name]}"


def table_of(baseline, holdings):
    step = -(-len(holdings) // _ROWS)
    rows = [("before any key", baseline), *((f"{h.seconds / 60:.1f} min", h) for h in holdings[::-step][::-1])]
    lines = [f"{'':16}{'Python, MB':>18}{'scsynth, MB':>18}{'files':>8}{'threads':>9}"]
    for when, each in rows:
        python, scsynth = each.python - baseline.python, each.scsynth - baseline.scsynth
        megabytes = f"{each.python:10.1f} ({python:+5.1f}){each.scsynth:10.1f} ({scsynth:+5.1f})"
        lines.append(f"{when:16}{megabytes}{each.files:8}{each.threads:9}")
    return "\n".join(lines)
