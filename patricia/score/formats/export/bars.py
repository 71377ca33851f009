"""The bars of an export, which has no repeats."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from patricia.score.model import EXACTLY, Score, ScoreBar
from patricia.score.timing import Meter

_OVERHANG_BEATS = 0.2
"""A note that outlasts the last bar by less than this gets no bar of its own."""


def written_out(score: Score) -> Score:
    """Return the score with bars that leave no gap under its notes, each sung once, and numbered straight through."""
    bars: list[ScoreBar] = []
    for bar in _without_gaps(score):
        number = bars[-1].number + (not completes(bars[-1], bar)) if bars else int(not bar.is_pickup)
        bars.append(replace(bar, number=number, written=len(bars), time=1, follows_leap=False, movement=1))
    return replace(score, bars=tuple(bars))


def completes(before: ScoreBar, bar: ScoreBar) -> bool:
    """Whether two bars are the halves of one, as where a line ends or a verse starts with a pickup."""
    is_alike = bar.meter == before.meter and not before.beats_before
    return is_alike and bool(bar.beats_before) and before.beats + bar.beats == bar.meter.beats


def verse_starts(bars: Sequence[ScoreBar]) -> dict[int, int]:
    """Find each verse's number by the index of its first bar. A song of one verse has none."""
    starts, current = {}, 0
    for index, bar in enumerate(bars):
        if bar.verse and bar.verse != current:
            starts[index] = current = bar.verse
    return starts if len(starts) > 1 else {}


def _without_gaps(score: Score) -> Iterator[ScoreBar]:
    last = ScoreBar(0, 0.0, Fraction(0), score.bars[0].meter if score.bars else Meter(), 0)

    def following(beats: Fraction) -> ScoreBar:
        return replace(last, beat=last.end_beat, beats=beats, is_pickup=False, entry=Fraction(0))

    for bar in (bar for bar in score.bars if bar.beats):
        if bar.beat > last.end_beat + EXACTLY:
            yield following(Fraction(bar.beat - last.end_beat).limit_denominator(1_000_000))
        yield (last := bar)
    last_start = max((note.beat for part in score.parts for note in part.notes), default=0.0)
    end = max(score.last_note_end - _OVERHANG_BEATS, last_start + EXACTLY)
    while last.end_beat < end:
        yield (last := following(last.meter.beats))
