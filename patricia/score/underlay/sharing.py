"""Which words a section sings where: those of its own staff, and another section's where its staff has none.

A staff has either a full text, whose wordless notes are melismas unless words are missing there, or only the few
words in which one of its sections differs from the rest of the choir.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Container, Iterator, Sequence
from itertools import groupby, pairwise

from patricia.lyrics.spelled import PAUSES
from patricia.score.underlay.borrowing import lost_among, syllables_for
from patricia.score.underlay.slots import Slot, index_at, is_entry, share_together
from patricia.score.underlay.word_line import WordLine
from patricia.score.words import TOGETHER_BEATS, TimedWord

_LONGEST_MELISMA = 7
"""Up to this many notes after a word are held on it, even if they fall with another section's syllables."""
_TOGETHER_SHARE = 0.7
_BEATS_BETWEEN_PASSAGES = 8
_CLEARLY_BETTER = 0.15
"""By so much must a section's rhythm agree better with another staff's words, for it to leave those of its own."""
_FOR_GAPS = -0.1

WordAt = tuple[WordLine, int]
"""A line of words, and the index of a syllable in it."""


class Underlay:
    """The words of one section."""

    def __init__(
        self, slots: Sequence[Slot], staffs_line: WordLine | None, own: Container[TimedWord], others: Sequence[WordLine]
    ) -> None:
        """`own` hang on the section's own notes, and `others` come nearest first."""
        if staffs_line and others and not _is_full(staffs_line, others):
            staffs_line = staffs_line.without(set(_for_its_neighbour(slots, staffs_line, own, others))) or None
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
        due = bisect_left(line.beats, within[-1].end - TOGETHER_BEATS) - bisect_left(line.beats, within[0].beat)
        has_all = len(fixed) == len(line) or 0 < len(fixed) == due or at == list(range(len(line)))
        indexes = at if has_all else syllables_for(within, line, fixed)
        self.imitated += sum(
            k is not None and abs(slot.beat - line.beats[k]) > 2 for slot, k in zip(within, indexes, strict=True)
        )
        self.sung[span] = [None if index is None else (line, index) for index in indexes]
        self.lost += [(beat, (line, index)) for beat, index in lost_among(within, line, indexes, self._lines)]


def _is_full(line: WordLine, others: Sequence[WordLine]) -> bool:
    return 2 * len(line) > max(map(len, others))


def _for_its_neighbour(
    slots: Sequence[Slot], line: WordLine, own: Container[TimedWord], others: Sequence[WordLine]
) -> Iterator[int]:
    """The staff's syllables that hang on another section's notes, while this one moves with another staff's."""
    beats = [slot.beat for slot in slots]
    apart = (i for i in range(1, len(line)) if line.beats[i] - line.beats[i - 1] > _BEATS_BETWEEN_PASSAGES)
    for start, end in pairwise([0, *(i for i in apart if line.starts_word[i]), len(line)]):
        if any(word in own for word in line.words[start:end]):
            continue
        span = line.beats[start], line.beats[end - 1]
        best = max(_agreement(beats, other.beats, *span) for other in others)
        if best > _agreement(beats, line.beats, *span) + _CLEARLY_BETTER:
            yield from range(start, end)


def _agreement(notes: Sequence[float], syllables: Sequence[float], first: float, last: float) -> float:
    """From 0 to 1: how alike two rhythms are from one beat to another."""
    notes, syllables = (
        beats[bisect_left(beats, first - TOGETHER_BEATS) : bisect_right(beats, last + TOGETHER_BEATS)]
        for beats in (notes, syllables)
    )
    return share_together(notes, syllables) * share_together(syllables, notes)


def _gaps(slots: Sequence[Slot], line: WordLine | None, others: Sequence[WordLine]) -> Iterator[tuple[slice, WordLine]]:
    """The passages where the staff has no words and the notes are no melisma, each with the line that suits it."""
    at = [index_at(line.beats, slot.beat) if line else None for slot in slots]
    is_full = line is not None and _is_full(line, others)
    is_mostly_wordless = not is_full and 3 * at.count(None) > 2 * len(at)
    passed = [bisect_left(line.beats, slot.beat) if line else 0 for slot in slots]
    with_gaps = _with_gaps(others)
    for (is_wordless, _), group in groupby(range(len(slots)), lambda i: (at[i] is None, not is_full and passed[i])):
        run = list(group)
        if not is_wordless or (len(run) == 1 and run[0] and not is_entry(slots, run[0])):
            continue
        lender = _best_lender([slots[i].beat for i in run], others, with_gaps)
        start = _start_of_gap(slots, run, line, passed[run[0]] - 1, lender) if line and passed[run[0]] else run[0]
        beats = [slot.beat for slot in slots[start : run[-1] + 1]]
        if not beats or (line and bisect_left(line.beats, beats[0]) < bisect_left(line.beats, beats[-1])):
            continue
        if is_mostly_wordless or share_together(beats, lender.beats) >= _TOGETHER_SHARE:
            yield slice(start, run[-1] + 1), lender


def _with_gaps(lines: Sequence[WordLine]) -> list[bool]:
    """For each line, whether it is another's full text with some syllables missing."""
    texts = [{word.written.text.lower().strip(PAUSES + " ") for word in line.words} for line in lines]
    return [any(len(other) < 2 * len(text) and text < other for other in texts) for text in texts]


def _best_lender(beats: Sequence[float], others: Sequence[WordLine], with_gaps: Sequence[bool]) -> WordLine:
    """The line that falls most with these notes. The nearest wins, unless another is clearly better."""
    most = max(map(len, others))
    shares = [
        share_together(beats, line.beats) + 0.1 * len(line) / most + _FOR_GAPS * has_gaps
        for line, has_gaps in zip(others, with_gaps, strict=True)
    ]
    return next(line for line, share in zip(others, shares, strict=True) if share >= max(shares) - 0.02)


def _start_of_gap(slots: Sequence[Slot], run: list[int], line: WordLine, last: int, lender: WordLine) -> int:
    """The first of a run of wordless notes that no longer holds the syllable before it. Past the run, if all do."""
    is_full = _is_full(line, [lender])
    if not line.starts_word[last + 1]:
        return run[-1] + 1
    if is_full and not line.starts_phrase_in_text(last + 1) and line.words_around(last + 1) in lender.word_pairs:
        return run[-1] + 1  # its own text goes on as the lender's does, so no word is missing
    may_go_on = not line.words[last].written.is_extended or len(run) > 3 * _LONGEST_MELISMA
    for i in run:
        word = index_at(lender.beats, slots[i].beat)
        is_long = run[-1] - i >= (_LONGEST_MELISMA if is_full else _LONGEST_MELISMA // 2)
        if is_entry(slots, i) or (may_go_on and is_long and word is not None and lender.starts_word[word]):
            return i
    return run[-1] + 1


def _exactly_at(beats: Sequence[float], beat: float) -> int | None:
    index = index_at(beats, beat)
    return index if index is not None and abs(beats[index] - beat) < TOGETHER_BEATS / 100 else None
