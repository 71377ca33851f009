"""Which words a section sings where: those of its own staff, and another section's where its staff has none."""

from bisect import bisect_left
from collections.abc import Container, Iterator, Sequence
from itertools import groupby

from patricia.score.underlay.borrowing import lost_among, syllables_for
from patricia.score.underlay.slots import Slot, index_at, is_entry, share_together
from patricia.score.underlay.word_line import WordLine
from patricia.score.words import TOGETHER_BEATS, TimedWord

_LONGEST_MELISMA = 7
"""Up to this many notes after a word are held on it, even if they fall with another section's syllables."""
_TOGETHER_SHARE = 0.7

WordAt = tuple[WordLine, int]
"""A line of words, and the index of a syllable in it."""


class Underlay:
    """The words of one section."""

    def __init__(
        self, slots: Sequence[Slot], staffs_line: WordLine | None, own: Container[TimedWord], others: Sequence[WordLine]
    ) -> None:
        """`own` hang on the section's own notes, and `others` come nearest first."""
        self._slots, self._lines = slots, [staffs_line, *others] if staffs_line else others
        self.sung: list[WordAt | None] = [None] * len(slots)
        """For each slot. None holds the syllable before."""
        self.lost: list[tuple[float, WordAt]] = []
        """The syllables that it has no note for, each with its beat."""
        self.imitated = 0
        """How many syllables it sings well before or after their time, which is a guess."""
        gaps = list(_gaps(slots, staffs_line, others)) if others else []
        self.lenders = list(dict.fromkeys(lender for _, lender in gaps))
        start = 0
        for gap, lender in gaps:
            self._lay(slice(start, gap.start), staffs_line, own)
            self._lay(gap, lender)
            start = gap.stop
        self._lay(slice(start, None), staffs_line, own)

    def _lay(self, span: slice, line: WordLine | None, own: Container[TimedWord] = ()) -> None:
        within = self._slots[span]
        if not (line and within):
            return
        at = [_exactly_at(line.beats, slot.beat) for slot in within]
        fixed = {i: index for i, index in enumerate(at) if index is not None and line.words[index] in own}
        has_all = len(fixed) == len(line) or at == list(range(len(line)))
        indexes = at if has_all else syllables_for(within, line, fixed)
        self.imitated += sum(
            k is not None and abs(slot.beat - line.beats[k]) > 2 for slot, k in zip(within, indexes, strict=True)
        )
        self.sung[span] = [None if index is None else (line, index) for index in indexes]
        self.lost += [(beat, (line, index)) for beat, index in lost_among(within, line, indexes, self._lines)]


def _gaps(slots: Sequence[Slot], line: WordLine | None, others: Sequence[WordLine]) -> Iterator[tuple[slice, WordLine]]:
    """The passages where the staff has no words and the notes are no melisma, each with the line that suits it."""
    at = [index_at(line.beats, slot.beat) if line else None for slot in slots]
    is_mostly_wordless = 3 * at.count(None) > 2 * len(at)
    for is_wordless, group in groupby(range(len(slots)), lambda i: at[i] is None):
        run = list(group)
        if not is_wordless or (len(run) == 1 and run[0] and not is_entry(slots, run[0])):
            continue
        lender = _best_lender([slots[i].beat for i in run], others)
        start = _start_of_gap(slots, run, line, at[run[0] - 1], lender) if line and run[0] else run[0]
        beats = [slot.beat for slot in slots[start : run[-1] + 1]]
        if not beats or (line and bisect_left(line.beats, beats[0]) < bisect_left(line.beats, beats[-1])):
            continue
        if is_mostly_wordless or share_together(beats, lender.beats) >= _TOGETHER_SHARE:
            yield slice(start, run[-1] + 1), lender


def _best_lender(beats: Sequence[float], others: Sequence[WordLine]) -> WordLine:
    """The line that falls most with these notes. The nearest wins, unless another is clearly better."""
    most = max(map(len, others))
    shares = [share_together(beats, line.beats) + 0.1 * len(line) / most for line in others]
    return next(line for line, share in zip(others, shares, strict=True) if share >= max(shares) - 0.02)


def _start_of_gap(slots: Sequence[Slot], run: list[int], line: WordLine, last: int | None, lender: WordLine) -> int:
    """The first of a run of wordless notes that no longer holds the syllable before it. Past the run, if all do."""
    assert last is not None
    if not line.starts_word[last + 1]:
        return run[-1] + 1
    may_go_on = not line.words[last].written.is_extended or len(run) > 3 * _LONGEST_MELISMA
    for i in run:
        word = index_at(lender.beats, slots[i].beat)
        is_long = run[-1] - i >= (_LONGEST_MELISMA if 2 * len(line) > len(lender) else _LONGEST_MELISMA // 2)
        if is_entry(slots, i) or (may_go_on and is_long and word is not None and lender.starts_word[word]):
            return i
    return run[-1] + 1


def _exactly_at(beats: Sequence[float], beat: float) -> int | None:
    index = index_at(beats, beat)
    return index if index is not None and abs(beats[index] - beat) < TOGETHER_BEATS / 100 else None
