"""The place in a lyric."""

from bisect import bisect_right
from difflib import SequenceMatcher

from patricia.lyrics.lyric import Lyric
from patricia.lyrics.phonemes import Syllable
from patricia.singer.diction import spread_melismas
from patricia.singer.events import Move

_NEARBY = 400


class Cursor:
    def __init__(self, lyric: Lyric, index: int = 0) -> None:
        self.lyric = lyric
        self.index = index
        """Of the syllable that the next key sings."""
        self._sung = spread_melismas(lyric.syllables)

    @property
    def upcoming(self) -> Syllable:
        return self._sung[self.index]

    @property
    def line(self) -> int:
        return bisect_right(self.lyric.line_starts, self.index) - 1

    def advance(self) -> Syllable:
        """The next syllable. After the last, the lyric starts again."""
        syllable = self.upcoming
        self.index = (self.index + 1) % len(self._sung)
        return syllable

    def move(self, move: Move) -> None:
        starts, line = self.lyric.line_starts, self.line
        if move is Move.RESTART:
            self.index = 0
        elif move is Move.LINE_FORWARD:
            self.index = starts[(line + 1) % len(starts)]
        else:
            # As on a record player: first to the start of this line, and from there to the one before.
            self.index = starts[line] if self.index > starts[line] else starts[max(line - 1, 0)]

    def in_edited(self, lyric: Lyric) -> "Cursor":
        """The same place in a new version of the lyric."""
        start = max(0, self.index - _NEARBY)
        old, new = (
            [syllable.phonemes for syllable in version.syllables[start : self.index + _NEARBY]]
            for version in (self.lyric, lyric)
        )
        here = self.index - start
        for _, old_start, old_end, new_start, new_end in SequenceMatcher(None, old, new, False).get_opcodes():
            if self.index and old_start <= here < old_end:
                index = start + min(new_start + here - old_start, new_end)
                return Cursor(lyric, index if index < len(lyric.syllables) else 0)
        return Cursor(lyric)
