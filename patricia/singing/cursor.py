"""The place in a lyric, and what becomes of it when the words are edited."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby, takewhile
from operator import eq

import numpy as np
from numpy.typing import NDArray

from patricia.lyrics.lyric import Lyric
from patricia.lyrics.phonemes import Syllable
from patricia.midi.events import Jump, Move
from patricia.singing.diction import spread_melismas

_NEARBY = 400
"""The syllables on each side of the place that are compared one by one. Keys wait while that is done."""
_LEAST_KEPT = 1 / 3
"""The share of a lyric that an edit leaves. With less, the words are new."""
_FEW_SYLLABLES, _SHORT_LYRIC = 8, 30
_LINE_END = "\n"
_LINE_END_COST = 0.25
"""Of adding or removing one, where any other change costs 1. A lyric may have a line for each syllable."""

_Line = tuple[str, ...]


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
        self._before_edits: tuple[Lyric, int] | None = None
        """The place before its own line was edited, so that words which are erased and typed again get it back."""

    @property
    def upcoming(self) -> Syllable:
        return self._sung[self.index]

    @property
    def line(self) -> int:
        return bisect_right(self.lyric.line_starts, self.index) - 1

    def advance(self) -> Syllable:
        """The next syllable. After the last, the lyric starts again."""
        syllable, start = self.upcoming, self.lyric.line_starts[self.line]
        self.index, self._before_edits = (self.index + 1) % len(self._sung), None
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
        self._before_edits = None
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

    def in_edited(self, lyric: Lyric, untouched_from: int | None = None) -> "Cursor":
        """The same place in a new version of the lyric, or the top of one that is new.

        `untouched_from` is the new version's first syllable after the editor's caret, where that is known. Only it can
        tell which of several equal lines was added or removed.
        """
        before, index = self._before_edits or (self.lyric, self.index)
        cursor = Cursor(lyric, 0, self.repeats)
        if index:
            old, new = _lines_of(before.syllables), _lines_of(lyric.syllables)
            untouched = 0 if untouched_from is None else len(_lines_of(lyric.syllables[untouched_from:]))
            is_an_edit = _is_an_edit(before, lyric, keeps_the_line=old[_line_at(old, index)] in new)
            cursor.index, is_same_line = _place_among(old, new, index, untouched) if is_an_edit else (0, False)
            cursor._before_edits = None if is_same_line else (before, index)
        return cursor

    @property
    def _is_at_line_start(self) -> bool:
        return self.index == self.lyric.line_starts[self.line]


def _lines_of(syllables: Iterable[Syllable]) -> list[_Line]:
    return [tuple(each.text.lower() for each in line) for _, line in groupby(syllables, lambda each: each.line)]


def _length(lines: Iterable[_Line]) -> int:
    return sum(map(len, lines))


def _line_at(lines: Sequence[_Line], index: int) -> int:
    return bisect_right(np.cumsum([len(line) for line in lines]), index)


def _is_an_edit(before: Lyric, after: Lyric, keeps_the_line: bool) -> bool:
    """Whether enough of the old words are left. Any number may be cut away from around the place's own line."""
    # Holds, and the "lá" of notes that have no words, come from the tune.
    old, new = (
        [each.text.lower() for each in lyric.syllables if each.text and each.line >= 0] for lyric in (before, after)
    )
    # The longer two texts are, the longer the runs of syllables that they share by chance.
    size = 1 if max(len(old), len(new)) <= _FEW_SYLLABLES else 2 if len(old) < _SHORT_LYRIC else 3
    old_runs, new_runs = _runs_of(old, size), _runs_of(new, size)
    whole = min(old_runs.total(), new_runs.total()) if keeps_the_line else old_runs.total()
    return (old_runs & new_runs).total() >= _LEAST_KEPT * whole


def _runs_of(texts: list[str], size: int) -> Counter[tuple[str, ...]]:
    bounded = [_LINE_END, *texts, _LINE_END] if size > 1 else texts
    return Counter(zip(*(bounded[i:] for i in range(size)), strict=False))


def _place_among(old: list[_Line], new: list[_Line], index: int, untouched: int) -> tuple[int, bool]:
    """A syllable's new index, and whether its line is as it was. The edit came before the last `untouched` lines."""
    room = min(len(old), len(new))
    same_at_end = _count_equal(reversed(old), reversed(new))
    head = min(_count_equal(old, new), room - min(same_at_end, untouched))
    tail = min(same_at_end, room - head)
    line = _line_at(old, index)
    if line < head:
        return index, True
    if line >= len(old) - tail:
        return index + _length(new) - _length(old), True
    removed, added = old[head : len(old) - tail], new[head : len(new) - tail]
    if removed.count(old[line]) == added.count(old[line]) == 1:  # it may have been moved
        return _length(new[: new.index(old[line], head)]) + index - _length(old[:line]), True
    start = _length(old[:head])
    old_texts, new_texts = ([text for each in lines for text in (*each, _LINE_END)] for lines in (removed, added))
    counterpart = _counterpart(old_texts, new_texts, index - start + line - head)
    place = start + counterpart - new_texts[:counterpart].count(_LINE_END)
    is_past_its_line = new_texts[counterpart : counterpart + 1] == [_LINE_END]
    return min(place - is_past_its_line, _length(new) - 1), False


def _count_equal(old: Iterable[_Line], new: Iterable[_Line]) -> int:
    """The lines before the first that differs."""
    return sum(takewhile(bool, map(eq, old, new)))


def _counterpart(old: list[str], new: list[str], here: int) -> int:
    """Where `old[here]` is in `new`, by the fewest insertions, deletions and replacements on its two sides."""
    start = max(0, min(here, len(new)) - _NEARBY)
    before, after = old[max(start, here - 2 * _NEARBY) : here], old[here + 1 : here + _NEARBY]
    nearby = np.array(new[start : start + len(before) + _NEARBY], object)
    up_to, from_on = _distances(before, nearby), _distances(after[::-1], nearby[::-1])[::-1]
    # Each choice is its cost, whether the syllable is gone, how far it has moved, and where it is.
    choices = [(cost, True, abs(i - len(before)), i) for i, cost in enumerate(up_to + 1 + from_on)]
    for i, text in enumerate(nearby):
        is_other = text != old[here]
        choices.append((up_to[i] + is_other + from_on[i + 1], is_other, abs(i - len(before)), i))
    return start + min(choices)[-1]


def _distances(old: list[str], new: NDArray[np.object_]) -> NDArray[np.float64]:
    """The edit distance from `old` to each beginning of `new`, from the empty one to the whole."""
    distances = inserted = np.cumsum([0.0, *np.where(new == _LINE_END, _LINE_END_COST, 1.0)])
    differs = {text: new != text for text in set(old)}
    for text in old:
        steps = distances + (_LINE_END_COST if text == _LINE_END else 1.0)
        steps[1:] = np.minimum(steps[1:], distances[:-1] + differs[text])
        distances = np.minimum.accumulate(steps - inserted) + inserted
    return distances
