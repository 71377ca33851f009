"""The place in a lyric."""

from bisect import bisect_right
from difflib import SequenceMatcher

from patricia.lyrics.lyric import Lyric
from patricia.lyrics.phonemes import Syllable
from patricia.midi.events import Jump, Move
from patricia.singing.diction import spread_melismas

_NEARBY = 400
_LEAST_KEPT = 0.4
"""The share of its syllables that the shorter of two lyrics has in common with the other, if one is an edit."""


class Cursor:
    """A lyric, and the syllable that comes next in it."""

    def __init__(self, lyric: Lyric, index: int = 0, repeats: bool = False) -> None:
        self.lyric = lyric
        self.index = index
        """Of the syllable that the next key sings."""
        self.repeats = repeats
        """At the end of a line it goes back to the line's start."""
        self.has_just_repeated = False
        self._has_just_sung = False
        self._sung = spread_melismas(lyric.syllables)

    @property
    def upcoming(self) -> Syllable:
        return self._sung[self.index]

    @property
    def line(self) -> int:
        return bisect_right(self.lyric.line_starts, self.index) - 1

    def advance(self) -> Syllable:
        """The next syllable. After the last, the lyric starts again."""
        syllable, start = self.upcoming, self.lyric.line_starts[self.line]
        self.index = (self.index + 1) % len(self._sung)
        self._has_just_sung, self.has_just_repeated = True, self.repeats and self._is_at_line_start
        if self.has_just_repeated:
            self.index = start
        return syllable

    def repeat(self, is_on: bool, is_singing: bool) -> None:
        """Between two lines, the one meant is the one that is still being sung, if any. Leaving it goes on."""
        if is_on and not self.repeats and is_singing and self._has_just_sung and self._is_at_line_start:
            self.index, self.has_just_repeated = self.lyric.line_starts[self.line - 1], True
        elif not is_on and self.has_just_repeated:
            self.move(Move.LINE_FORWARD)
        self.repeats = is_on

    def move(self, move: Move | Jump) -> None:
        starts, line = self.lyric.line_starts, self.line
        self._has_just_sung = self.has_just_repeated = False
        if isinstance(move, Jump):
            self.index = move.index % len(self._sung)
        elif move is Move.RESTART:
            self.index = 0
        elif move in (Move.SYLLABLE_BACK, Move.SYLLABLE_FORWARD):
            self.index = (self.index + (1 if move is Move.SYLLABLE_FORWARD else -1)) % len(self._sung)
        elif move is Move.LINE_FORWARD:
            self.index = starts[(line + 1) % len(starts)]
        else:
            # As on a record player: first to the start of this line, and from there to the one before.
            self.index = starts[line] if self.index > starts[line] else starts[max(line - 1, 0)]

    def in_edited(self, lyric: Lyric) -> "Cursor":
        """The same place in a new version of the lyric, or the top of one that is wholly new."""
        start = max(0, self.index - _NEARBY)
        old, new = (
            [syllable.phonemes for syllable in version.syllables[start : self.index + _NEARBY]]
            for version in (self.lyric, lyric)
        )
        here, matcher = self.index - start, SequenceMatcher(None, old, new, False)
        shorter = min(len(old), len(new))
        # Any two long texts share single syllables by chance.
        kept = sum(block.size for block in matcher.get_matching_blocks() if block.size > (shorter > 8))
        if self.index and kept >= _LEAST_KEPT * shorter:
            for _, old_start, old_end, new_start, new_end in matcher.get_opcodes():
                if old_start <= here < old_end:
                    index = start + min(new_start + here - old_start, new_end)
                    return Cursor(lyric, index if index < len(lyric.syllables) else 0, self.repeats)
        return Cursor(lyric, 0, self.repeats)

    @property
    def _is_at_line_start(self) -> bool:
        return self.index == self.lyric.line_starts[self.line]
