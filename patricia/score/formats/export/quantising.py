"""Putting a part's notes on a grid that can be written. A position is an exact count of quarter notes on the page."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from patricia.score.model import EXACTLY, ScoreBar, ScoreNote
from patricia.score.timing import Meter

_FINEST = Fraction(1, 32)
_SHORTEST_CELL = Fraction(1, 16)
_DOTTED = Fraction(3, 2)
_SIMPLE = {1: 0.0, 2: 0.03, 4: 0.08, 3: 0.12, 6: 0.3, 8: 0.35, 12: 1.0, 16: 1.0, 32: 2.0}
_COMPOUND = {1: 0.0, 3: 0.03, 6: 0.1, 2: 0.15, 12: 0.35, 24: 1.0, 48: 2.0}
"""The ways to divide a beat that was played, each with the error in beats that it must save to be worth reading."""
_WRITTEN_SIMPLE = (1, 2, 4, 3, 8, 6, 5, 7, 16, 12, 10, 9, 14, 24, 32)
_WRITTEN_COMPOUND = (1, 3, 2, 6, 4, 12, 9, 24, 18, 15, 36, 48)
_PLAIN_DIVISIONS = (1, 2, 3, 4, 6)
_STRAY_STARTS, _STRAY_ENDS = 0.1, 0.02
"""The shares of its notes that may be off the grid in a part that was written, and not played."""
_CHORD_BEATS = 0.22
"""A hand may spread a chord over this long."""
_LEGATO_BEATS, _LEGATO_SHARE = 0.2, 0.15
"""A played note that ends within either of these of a beat or of another's start is written up to it."""
_LONGEST_GAP = 0.45


class Cell(NamedTuple):
    """A beat, or what a short bar has of one. All its notes share one grid."""

    beat: float
    position: Fraction
    length: Fraction

    def nearest(self, beat: float, parts: int) -> int:
        return min(parts, max(0, round((beat - self.beat) / float(self.length) * parts)))

    def error(self, beat: float, step: int, parts: int) -> float:
        return abs(self.beat + step * float(self.length) / parts - beat)

    def exact_division(self, beats: Sequence[float]) -> int | None:
        for parts in _WRITTEN_COMPOUND if self.length == _DOTTED else _WRITTEN_SIMPLE:
            if all(self.error(beat, self.nearest(beat, parts), parts) < 3 * EXACTLY for beat in beats):
                return parts if self.length / parts >= _FINEST else None
        return None


@dataclass(eq=False)
class Placed:
    """A note on the grid."""

    note: ScoreNote
    start: Fraction
    end: Fraction
    ties: tuple[Fraction, ...] = ()

    @property
    def key(self) -> int:
        return round(self.note.pitch)


class PageBar(NamedTuple):
    """A bar on the page."""

    bar: ScoreBar
    start: Fraction
    end: Fraction
    downbeat: Fraction
    """Before its start, in a pickup."""


def pulse_of(meter: Meter) -> Fraction:
    """Return the beat by which notes are grouped."""
    return _DOTTED if meter.unit == 8 and meter.count % 3 == 0 else Fraction(1)


class Grid:
    """The bars and beats of the page."""

    def __init__(self, bars: Sequence[ScoreBar]) -> None:
        self.bars: list[PageBar] = []
        self._cells: list[Cell] = []
        start = Fraction(0)
        for bar in bars:
            # A bar that ends inside a tuplet cannot be written, so a rest fills it up.
            beats = Fraction(math.ceil(4 * bar.beats), 4) if bar.beats % _SHORTEST_CELL else bar.beats
            before = max(Fraction(0), bar.beats_before // _SHORTEST_CELL * _SHORTEST_CELL)
            self.bars.append(PageBar(bar, start, start + beats, start - before))
            self._cells += _cells_of(self.bars[-1])
            start += beats
        self._beats = [cell.beat for cell in self._cells]
        self._starts = [bar.start for bar in self.bars]

    def bar_index(self, position: Fraction) -> int:
        return bisect_right(self._starts, position) - 1

    def position_of(self, beat: float) -> Fraction:
        """Return the place of a mark, which is on no part's grid."""
        cell = self._cells[self._index(beat)]
        parts = cell.exact_division([beat]) or math.ceil(4 * cell.length)
        return cell.position + cell.length * cell.nearest(beat, parts) / parts

    def is_written(self, notes: Sequence[ScoreNote]) -> bool:
        """Whether the notes have their written lengths. A sequencer's start exactly, but end a little early or late."""
        if not self._start_exactly(notes):
            return False
        starts = {round(note.beat, 3) for note in notes}
        loose = (note.end for note in notes if note.spelling is None and round(note.end, 3) not in starts)
        return sum(self._division_for(end) not in _PLAIN_DIVISIONS for end in loose) <= _STRAY_ENDS * len(notes)

    def placed(self, notes: Sequence[ScoreNote], is_written: bool) -> list[Placed]:
        """Return the notes in order. Those that start apart stay apart, unless they are a chord."""
        is_exact = self._start_exactly(notes)
        onsets = _onsets(notes, EXACTLY if is_exact else _CHORD_BEATS)
        starts = sorted(set(onsets))
        edges = [beat for note in notes for beat in (*note.ties, note.end)] if is_written else []
        divisions, positions = self._divided(starts, edges, is_exact)

        def nearest(beat: float, least: Fraction) -> Fraction:
            index = self._index(beat)
            cell, parts = self._cells[index], divisions.get(index, 1)
            if parts == 1 and cell.length >= 1:
                parts = int(2 * cell.length)
            position = cell.position + cell.length * cell.nearest(beat, parts) / parts
            return position if position > least else self._step_after(least, divisions)

        placed: list[Placed] = []
        for note, onset in zip(notes, onsets, strict=True):
            start, end = positions[onset], nearest(note.end, positions[onset])
            if not is_written:
                # Hands let go early or late, so an end near the next note, or else near a beat, is written there.
                slack = min(_LONGEST_GAP, max(_LEGATO_BEATS, _LEGATO_SHARE * (note.end - onset)))
                after, cell = bisect_left(starts, note.end), self._cells[self._index(note.end)]
                notes_near = [(beat, positions[beat]) for beat in starts[max(0, after - 1) : after + 1]]
                beats_near = [(cell.beat + float(length), cell.position + length) for length in (0, cell.length)]
                for marks in (beats_near, notes_near):
                    near = [(abs(beat - note.end), position) for beat, position in marks if position > start]
                    end = min(near)[1] if near and min(near)[0] <= slack else end
            ties = (nearest(tie, start) for tie in note.ties)
            placed.append(Placed(note, start, end, tuple(tie for tie in ties if tie < end)))
        return placed

    def _start_exactly(self, notes: Sequence[ScoreNote]) -> bool:
        return sum(self._division_for(note.beat) is None for note in notes) <= _STRAY_STARTS * len(notes)

    def _division_for(self, beat: float) -> int | None:
        return self._cells[self._index(beat)].exact_division([beat])

    def _index(self, beat: float) -> int:
        return max(0, bisect_right(self._beats, beat + EXACTLY) - 1)

    def _step_after(self, position: Fraction, divisions: dict[int, int]) -> Fraction:
        index = bisect_right(self._cells, position, key=lambda cell: cell.position) - 1
        cell, parts = self._cells[index], divisions.get(index, 1)
        return position + (min(cell.length, Fraction(1, 2)) if parts == 1 else cell.length / parts)

    def _divided(
        self, starts: Sequence[float], edges: Sequence[float], is_exact: bool
    ) -> tuple[dict[int, int], dict[float, Fraction]]:
        """Choose into how many parts each cell is divided, and the position of each start."""
        in_cells: defaultdict[int, tuple[list[float], list[float]]] = defaultdict(lambda: ([], []))
        for which, beats in enumerate((starts, edges)):
            for beat in beats:
                in_cells[self._index(beat)][which].append(beat)
        divisions, positions, taken = {}, {}, Fraction(-1)
        for index, (own, others) in sorted(in_cells.items()):
            cell, is_last = self._cells[index], index + 1 == len(self._cells)
            if is_exact and (parts := cell.exact_division([*own, *others])):
                steps = [min(cell.nearest(beat, parts), parts - is_last) for beat in own]
            else:
                parts, steps = _best_division(cell, own, others, taken == cell.position, is_last)
            divisions[index] = parts
            for beat, step in zip(own, steps, strict=True):
                positions[beat] = taken = cell.position + cell.length * step / parts
        return divisions, positions


def _cells_of(bar: PageBar) -> Iterator[Cell]:
    position = bar.start
    lengths = [pulse_of(bar.bar.meter), *(Fraction(1, 2**halvings) for halvings in range(5))]
    while position < bar.end:
        length = next(each for each in lengths if not (position - bar.downbeat) % each and position + each <= bar.end)
        yield Cell(bar.bar.beat + float(position - bar.start), position, length)
        position += length


def _onsets(notes: Sequence[ScoreNote], together: float) -> list[float]:
    """Give the notes of a chord one start. A run of short notes is no chord, nor are two syllables."""
    onsets: list[float] = []
    reach = -math.inf
    for index, note in enumerate(notes):
        if index and (note.beat == onsets[-1] or (note.beat <= reach and note.syllable == notes[index - 1].syllable)):
            onsets.append(onsets[-1])
        else:
            onsets.append(note.beat)
            reach = note.beat + min(together, (note.end - note.beat) / 3)
    return onsets


def _best_division(
    cell: Cell, starts: Sequence[float], edges: Sequence[float], is_start_taken: bool, is_last: bool
) -> tuple[int, list[int]]:
    """Return the number of parts that is best for what was played, and the step of each start."""
    choices = []
    for parts, cost in (_COMPOUND if cell.length == _DOTTED else _SIMPLE).items():
        if cell.length / parts < _FINEST:
            continue
        last, steps, crowded = parts - is_last, [0 if is_start_taken else -1], 0
        for beat in starts:
            crowded += steps[-1] >= last
            steps.append(min(last, max(cell.nearest(beat, parts), steps[-1] + 1)))
        cost += sum(cell.error(beat, step, parts) for beat, step in zip(starts, steps[1:], strict=True))
        cost += sum(cell.error(beat, cell.nearest(beat, parts), parts) for beat in set(edges))
        choices.append((crowded, cost, parts, steps[1:]))
    return min(choices)[2:]
