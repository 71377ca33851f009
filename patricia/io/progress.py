"""How long work tells its caller how far it has got."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Called with the share of the work that is done."""


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """The progress of a step that takes the whole work from one share to another."""
    return lambda share: progress(start + (end - start) * share)
