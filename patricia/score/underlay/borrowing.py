"""One line of words serving a section that has none of its own."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import replace

from patricia.score.part import Note, Part
from patricia.score.timing import Bar
from patricia.score.underlay.written_words import Written

Words = Mapping[float, Written]

_TOGETHER = 0.02


def borrow(part: Part, own: Words, lent: Words, bars: Sequence[Bar]) -> tuple[Part, dict[float, Written]]:
    """A part and its words, filled out with another part's.

    Each syllable goes to the note that starts with it, or else to a free one between its neighbours.

    With none free, a long note is sung as two, as a choir would. Bars with words of their own keep them.
    """
    bar_starts = [bar.start - 1e-6 for bar in bars]
    own_bars = {bisect_right(bar_starts, time) for time in own}
    times = [time for time in sorted(lent) if bisect_right(bar_starts, time) not in own_bars]
    starts = sorted({note.start for note in part.notes})
    words, splits, last = dict(own), [], -1.0
    for previous, time, following in zip([-1.0, *times], times, [*times[1:], float("inf")], strict=False):
        after, until = max(last, previous + _TOGETHER), following - _TOGETHER
        between = starts[bisect_right(starts, after) : bisect_left(starts, until)]
        free = [start for start in between if start not in words]
        if free:
            last = min(free, key=lambda start: abs(start - time))
            words[last] = lent[time]
        else:
            splits.append(time)
    notes = [piece for note in part.notes for piece in _split(note, splits)]
    words |= {time: lent[time] for time in {note.start for note in notes}.intersection(splits) - words.keys()}
    return replace(part, notes=tuple(sorted(notes, key=lambda note: note.start))), words


def _split(note: Note, times: Sequence[float]) -> list[Note]:
    inside = times[bisect_right(times, note.start + _TOGETHER) : bisect_left(times, note.end - _TOGETHER)]
    edges = zip([note.start, *inside], [*inside, note.end], strict=True)
    return [replace(note, start=start, duration=end - start) for start, end in edges] if inside else [note]
