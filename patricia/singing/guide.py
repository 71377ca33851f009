"""What a singer is told by someone who knows the tune."""

from typing import NamedTuple, Protocol


class Due(NamedTuple):
    """When the melody's next key is expected. All are in seconds."""

    time: float
    spread: float
    """About two keys in three come within this of the time."""


class Guide(Protocol):
    """Places each key in a melody."""

    def hear(self, now: float, key: float, velocity: float) -> int | None:
        """Return the index of the syllable that a key sings, or None if it has none of its own."""

    @property
    def was_accompaniment(self) -> bool:
        """Whether the latest key was no part of the melody, nor a slip in it, and so is played and not sung."""

    @property
    def next_key(self) -> Due | None:
        """None while the next key cannot be foretold."""
