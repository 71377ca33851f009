"""All that a score says about its bars, apart from the notes: lengths, marks, repeats and jumps."""

import re
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import islice
from math import lcm
from xml.etree.ElementTree import Element

from patricia.pitch import fifths_for
from patricia.score.formats.musicxml import directions, signs
from patricia.score.formats.musicxml.directions import Loudness, Pace, Taking, Term
from patricia.score.formats.musicxml.measures import Measure, number_in
from patricia.score.formats.musicxml.signs import Sign
from patricia.score.model import Swing
from patricia.score.timing import Meter

_MOST_FRACTIONS = 8
_DRAWN_OUT: dict[str, tuple[Loudness | Pace | Taking, ...]] = {
    "wedge": (Loudness.HAIRPIN,),
    "dashes": (Loudness.HAIRPIN, Pace.RAMP, Taking.ONLY),
    "bracket": (Taking.ONLY,),
}
"""The terms whose end each kind of line can show."""


@dataclass(eq=False)
class WrittenBar:
    """A bar as it is printed, however many times it is sung. One with a sign in its middle is cut there into pieces."""

    number: int
    meter: Meter
    key: int | None
    written: int = 0
    """An index among the printed bars, which the pieces of one share."""
    entry: Fraction = Fraction(0)
    """The beats of its printed bar that come before this piece."""
    beats: Fraction = Fraction(0)
    start: float = 0.0
    """Beats from the start of the score, with no repeats taken."""
    is_pickup: bool = False
    movement: int = 1
    swing: Swing | None = None
    opens_repeat: bool = False
    repeat_times: int = 0
    repeats_after_jump: bool = False
    times_in_words: int = 0
    """From "3x" or "bis"."""
    endings: frozenset[int] = frozenset()
    printed_endings: frozenset[int] = frozenset()
    """The numbers that its bracket shows, which need not be those that are stored."""
    signs: dict[str, Sign] = field(default_factory=dict)
    rest_beats: Fraction = Fraction(0)
    """The shortest rest that a part has for the whole bar."""
    barlines: list[tuple[Fraction, Element]] = field(default_factory=list)
    """Those of every part, each with its beat, until `form` has read them."""
    sign_beats: dict[str, Fraction] = field(default_factory=dict)

    @property
    def end(self) -> float:
        return self.start + float(self.beats)


@dataclass
class Mark:
    """A term at its place."""

    term: Term
    bar: WrittenBar
    beat: float
    until: tuple[WrittenBar, float] | None = None
    """The end of its hairpin or dashes, if it has them."""

    @property
    def position(self) -> float:
        """Beats from the start of the score, with no repeats taken."""
        return self.bar.start + self.beat

    @property
    def end(self) -> float:
        bar, beat = self.until or (self.bar, self.beat)
        return bar.start + beat


class OutlineReader:
    """Takes one part's measures in order, and adds what they say to the bars, which all parts share."""

    def __init__(self, bars: list[WrittenBar], measures: list[Element]) -> None:
        self.marks: list[Mark] = []
        self._numbers = _numbers_of(measures)
        self._bars, self._meter = bars, Meter()
        self._key: int | None = None
        self._transposition = 0
        self._open_spans: dict[tuple[str, str], list[Mark]] = {}

    def read(self, index: int, measure: Measure) -> None:
        bars = self._bars
        for _, attributes in measure.attributes:
            self._meter = _meter(attributes) or self._meter
            if attributes.find("transpose") is not None:
                self._transposition = round(number_in(attributes, "transpose/chromatic"))
            fifths = attributes.findtext("key/fifths", "").strip()
            if re.fullmatch("-?[0-9]{1,2}", fifths):
                self._key = int(fifths) + fifths_for(self._transposition)
        if index == len(bars):
            bars.append(WrittenBar(self._numbers[index], self._meter, self._key, index))
        bar = bars[index]
        bar.beats = max(bar.beats, measure.beats)
        if measure.rest_beats:
            bar.rest_beats = min(bar.rest_beats or measure.rest_beats, measure.rest_beats)
        bar.barlines += measure.barlines
        for beat, direction in measure.directions:
            text = signs.text_of(direction)
            for kind, sign in signs.signs_in(direction, text).items():
                if sign.is_played or kind not in bar.signs or not bar.signs[kind].is_played:
                    bar.signs[kind], bar.sign_beats[kind] = sign, beat
            bar.swing = directions.swing_in(direction, text) or bar.swing
            bar.times_in_words = signs.times_in(text) or bar.times_in_words
            bar.opens_repeat |= any(sound.get("forward-repeat") == "yes" for sound in direction.iter("sound"))
            self._read_marks(direction, text, bar, float(beat))

    def _read_marks(self, direction: Element, text: str, bar: WrittenBar, beat: float) -> None:
        self.marks += [Mark(term, bar, beat) for term in directions.terms_in(direction, text)]
        for span in (*direction.iter("wedge"), *direction.iter("dashes"), *direction.iter("bracket")):
            name = span.tag, span.get("number", "1")
            if span.get("type") == "stop":
                for mark in self._open_spans.pop(name, ()):
                    mark.until = bar, beat
            elif span.get("type") != "continue":
                here = (mark for mark in self.marks[-4:] if (mark.bar, mark.beat) == (bar, beat))
                self._open_spans[name] = [mark for mark in here if mark.term.kind in _DRAWN_OUT[span.tag]]


def _numbers_of(measures: list[Element]) -> list[int]:
    """A bar such as "X1" shares the number before it. Where most bars are such, all are numbered by position."""
    written = [re.fullmatch(r"[0-9]{1,6}", measure.get("number", "")) for measure in measures]
    if 2 * written.count(None) > len(written):
        first = int(written[0][0]) if written[0] else 1
        return list(range(first, first + len(written)))
    numbers = [0]
    for digits in written:
        numbers.append(int(digits[0]) if digits else numbers[-1])
    return numbers[1:]


def settle(bars: list[WrittenBar]) -> None:
    """Work out what is known only when every part has been read."""
    start = Fraction(0)
    for i, bar in enumerate(bars):
        # A whole rest fills any bar, whatever length it is given.
        if bar.beats and (i or bar.number):
            bar.beats = max(bar.beats, min(bar.rest_beats, bar.meter.beats))
        bar.beats = bar.beats or bar.rest_beats or bar.meter.beats
        bar.start, start = float(start), start + bar.beats
        before = bars[i - 1] if i else None
        bar.movement = before.movement + _starts_again(bars, i) if before else 1
        bar.swing = bar.swing or (before.swing if before else None)
        # Hymnals also split a bar at the end of a line, and its second half is then a pickup.
        completes = not before or (not before.is_pickup and before.beats + bar.beats == bar.meter.beats)
        bar.is_pickup = bar.beats < bar.meter.beats and completes and (len(bars) > 1 or bar.number == 0)


def _starts_again(bars: list[WrittenBar], index: int) -> bool:
    """Whether the numbers start again here. A lone 0 among higher numbers is only a bar that is not counted."""
    number = bars[index].number
    return number < min(2, bars[index - 1].number) and all(bar.number <= 2 for bar in bars[index + 1 : index + 2])


def _meter(attributes: Element) -> Meter | None:
    """One such as 2/4 + 3/8 is counted in its shortest unit."""
    pairs = zip(attributes.iterfind("time[1]/beats"), attributes.iterfind("time[1]/beat-type"), strict=False)
    fractions = [
        (sum(map(int, re.findall("[0-9]{1,3}", count.text or ""))), int(digits[0]))
        for count, unit in islice(pairs, _MOST_FRACTIONS)
        if (digits := re.match("[1-9][0-9]{0,2}", (unit.text or "").strip()))
    ]
    shortest = lcm(*(unit for _, unit in fractions))
    total = sum(count * shortest // unit for count, unit in fractions)
    return Meter(total, shortest) if total else None
