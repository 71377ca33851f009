"""Where a note is, as a musician would say it: by its printed bar, its beat, its verse and its time through."""

from bisect import bisect_right
from itertools import accumulate
from typing import NamedTuple

from patricia.score.model import EXACTLY, Score, ScorePart


class Address(NamedTuple):
    """`beat` counts quarter notes from 1 at the bar line. A refrain has the verse that it follows."""

    movement: int
    bar: int
    beat: float
    verse: int
    time: int


class Addresses:
    """The address of each beat of one score."""

    def __init__(self, score: Score) -> None:
        self._bars, self._starts = score.bars, [bar.beat for bar in score.bars]
        self._verses = list(
            accumulate((bar.verse for bar in score.bars), lambda last, own: own or last, initial=score.verse or 1)
        )[1:]
        self._has_verses = any(verse > 1 for verse in self._verses)

    def of(self, beat: float) -> Address:
        if not self._bars:
            return Address(1, 1, round(beat + 1, 4), 1, 1)
        index = max(0, bisect_right(self._starts, beat + EXACTLY) - 1)
        bar = self._bars[index]
        in_bar = round(1 + float(bar.beats_before) + beat - bar.beat, 4)
        return Address(bar.movement, bar.number, in_bar, self._verses[index], bar.time)

    def fields(self, part: ScorePart, beat: float) -> dict[str, object]:
        """Return the fields of a change that finds the part's note on that beat, in that verse."""
        address = self.of(beat)
        fields: dict[str, object] = {"part": part.name}
        if address.movement > 1:
            fields["movement"] = address.movement
        fields |= {"bar": address.bar, "beat": round(address.beat, 2)}
        return fields | {"verse": address.verse} if self._has_verses else fields
