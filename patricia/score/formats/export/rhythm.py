"""Note values: how the stretches of one voice in one bar are written, with dots, ties and tuplets."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from patricia.score.formats.export.quantising import PageBar, pulse_of

_TYPES = ("breve", "whole", "half", "quarter", "eighth", "16th", "32nd", "64th", "128th", "256th", "512th", "1024th")
_LONGEST_TUPLET = 4


class Value(NamedTuple):
    """A note's shape."""

    type: str
    dots: int
    plain: Fraction
    """Its beats without the dots."""


VALUES = {
    Fraction(8, 2**halvings) * (2 - Fraction(1, 2**dots)): Value(name, dots, Fraction(8, 2**halvings))
    for halvings, name in enumerate(_TYPES)
    for dots in range(3)
}
_LONGEST_FIRST = sorted((beats for beats, value in VALUES.items() if value.dots < 2), reverse=True)


class Tuplet(NamedTuple):
    """A stretch in which `actual` notes take the time of `normal`."""

    start: Fraction
    end: Fraction
    actual: int

    @property
    def normal(self) -> int:
        return 1 << (self.actual.bit_length() - 1)

    @property
    def unit(self) -> Value:
        return VALUES[(self.end - self.start) / self.normal]


class Figure(NamedTuple):
    """One written note or rest."""

    start: Fraction
    end: Fraction
    value: Value
    tuplet: Tuplet | None = None


class BarRhythm:
    """The rhythm of one voice in one bar."""

    def __init__(self, bar: PageBar, edges: Sequence[Fraction]) -> None:
        """`edges` are the positions where anything starts or ends."""
        self._bar, self._pulse = bar, pulse_of(bar.bar.meter)
        is_plain = all(_odd_part(edge) == 1 for edge in edges)
        self._tuplets = [] if is_plain else [each for span in self._spans() for each in _tuplets_in(*span, edges)]

    def figures(self, start: Fraction, end: Fraction, is_rest: bool, is_written: bool) -> Iterator[Figure]:
        """Yield the tied notes or the rests of a stretch. A note that was written whole stays whole."""
        cuts = {edge for each in self._tuplets for edge in (each.start, each.end) if start < edge < end}
        for first, last in pairwise([start, *sorted(cuts), end]):
            tuplet = next((each for each in self._tuplets if each.start <= first < each.end), None)
            scale = Fraction(tuplet.actual, tuplet.normal) if tuplet else 1
            while first < last:
                beats = (last - first) * scale
                if not (beats in VALUES and is_written and not is_rest):
                    fitting = (each for each in _LONGEST_FIRST if each <= beats)
                    beats = next(each for each in fitting if tuplet or self._shows_the_beat(first, each, is_rest))
                yield Figure(first, first + beats / scale, VALUES[beats], tuplet)
                first += beats / scale

    def _shows_the_beat(self, position: Fraction, beats: Fraction, is_rest: bool) -> bool:
        start, pulse, value = position - self._bar.downbeat, self._pulse, VALUES[beats]
        into = start % pulse
        if into + beats <= pulse:
            if is_rest:
                return not into % value.plain and (not value.dots or beats == pulse)
            return not into % (value.plain / 2)
        if is_rest:
            return not (into or beats % pulse or start % beats)
        if pulse != 1:
            return not (into or beats % pulse)
        hides_the_middle = self._bar.bar.meter.beats == 4 and start < 2 < start + beats
        return not into or (beats in (1, 1.5) and into == 0.5 and not hides_the_middle)

    def _spans(self) -> Iterator[tuple[Fraction, Fraction]]:
        """Yield the longest stretches that a tuplet may fill."""
        bar, position = self._bar, self._bar.start
        while position < bar.end:
            beats = Fraction(_LONGEST_TUPLET) if self._pulse == 1 else Fraction(1, 2)
            while (position - bar.downbeat) % beats or position + beats > bar.end:
                beats /= 2
            yield position, position + beats
            position += beats


def _tuplets_in(start: Fraction, end: Fraction, edges: Sequence[Fraction]) -> Iterator[Tuplet]:
    shares = [(edge - start) / (end - start) for edge in edges if start < edge < end]
    actual = math.lcm(*map(_odd_part, shares))
    if actual == 1:
        return
    is_one_group = end - start <= 1 or (actual <= 7 and all((share * actual).denominator == 1 for share in shares))
    if is_one_group and Fraction(1, 2) not in shares:
        yield Tuplet(start, end, actual)
    else:
        yield from _tuplets_in(start, (start + end) / 2, edges)
        yield from _tuplets_in((start + end) / 2, end, edges)


def _odd_part(number: Fraction) -> int:
    """Return its denominator, without the factors of two."""
    return number.denominator // (number.denominator & -number.denominator)
