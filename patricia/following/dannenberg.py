"""The matcher of Roger B. Dannenberg, "An On-Line Algorithm for Real-Time Accompaniment" (1984).

The place is the end of the longest common subsequence of the keys played and the notes written.
"""

import math
from collections import deque
from collections.abc import Sequence

from patricia.following.melody import Match, Melody

_RECENT_KEYS = 12


class Matcher:
    """The best match so far between a score and the keys played, worked out in a window that moves with it."""

    def __init__(self, score: Sequence[object], window: int = 21, skip_penalty: int = 1, longest_move: int = 3) -> None:
        """A window of 2n + 1 rows survives n errors in a row."""
        self._score, self._reach = score, window // 2
        self._skip_penalty, self._longest_move = skip_penalty, longest_move
        self.start_at(0)

    def start_at(self, note: int) -> None:
        rows = range(note, min(note + self._reach, len(self._score)) + 1)
        self.column = {row: (note - row) * self._skip_penalty * 1.0 for row in rows}
        """The rating of each row in the window. Row r has used the score's first r notes."""
        self._centre, self._best = note + 1, 0.0

    def hear(self, key: object) -> int | None:
        """The index of the note that gives a better rating than any so far, if there is one."""
        before, self.column, matched = self.column, {}, None
        for row in range(max(0, self._centre - self._reach), min(self._centre + self._reach, len(self._score)) + 1):
            rating = max(self.column.get(row - 1, -math.inf) - self._skip_penalty, before.get(row, -math.inf))
            if row and self._score[row - 1] == key:
                rating = max(rating, before.get(row - 1, -math.inf) + 1)
            self.column[row] = rating
            if rating > self._best:  # strictly, so that of equal matches the earliest wins
                self._best, matched = rating, row
        # With no match the player is taken to have moved on by a note, as far as the best row stays in view.
        best_row = max(self.column, key=self.column.__getitem__)
        goal = matched + 1 if matched else min(self._centre + 1, best_row + self._reach)
        self._centre += max(-self._longest_move, min(goal - self._centre, self._longest_move))
        return matched - 1 if matched else None


class DannenbergFollower:
    """A follower by that matcher, which knows nothing of time. It counts as lost when few recent keys match."""

    def __init__(self, melody: Melody) -> None:
        self._melody, self._matcher = melody, Matcher(melody.pitches)
        self._matched = deque([True] * _RECENT_KEYS, maxlen=_RECENT_KEYS)

    @property
    def is_lost(self) -> bool:
        return sum(self._matched) < _RECENT_KEYS / 3

    def hear(self, time: float, key: int, velocity: float) -> Match:
        note = self._matcher.hear(key)
        self._matched.append(note is not None)
        return Match(None) if self.is_lost else Match(note, note is not None)

    def expect(self, step: int) -> None:
        self._matcher.start_at(self._melody.notes_of[step][0])
        self._matched.extend([True] * _RECENT_KEYS)
