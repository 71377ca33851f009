"""All that a score says about its bars, apart from the notes: lengths, marks, repeats and jumps."""

import re
from dataclasses import dataclass, field
from fractions import Fraction
from xml.etree.ElementTree import Element

from patricia.pitch import fifths_for
from patricia.score.formats.musicxml import directions
from patricia.score.formats.musicxml.directions import CODA, SEGNO, Loudness, Pace, Sign, Term
from patricia.score.formats.musicxml.measures import Measure, number_in
from patricia.score.model import Swing
from patricia.score.timing import Meter


@dataclass(eq=False)
class WrittenBar:
    """A bar as it is printed, however many times it is sung."""

    number: int
    meter: Meter
    key: int | None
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
    signs: dict[str, Sign] = field(default_factory=dict)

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

    def __init__(self, bars: list[WrittenBar]) -> None:
        self.marks: list[Mark] = []
        self._bars, self._meter = bars, Meter()
        self._key: int | None = None
        self._transposition = 0
        self._ending: frozenset[int] = frozenset()
        self._open_spans: dict[tuple[str, str], list[Mark]] = {}

    def read(self, index: int, measure: Measure) -> None:
        bars = self._bars
        for attributes in measure.element.iterfind("attributes"):
            self._meter = _meter(attributes) or self._meter
            if attributes.find("transpose") is not None:
                self._transposition = round(number_in(attributes, "transpose/chromatic"))
            fifths = attributes.findtext("key/fifths", "").strip()
            if re.fullmatch("-?[0-9]{1,2}", fifths):
                self._key = int(fifths) + fifths_for(self._transposition)
        if index == len(bars):
            digits = re.fullmatch(r"[0-9]{1,6}", measure.element.get("number", ""))
            number = int(digits[0]) if digits else bars[-1].number if bars else 0
            bars.append(WrittenBar(number, self._meter, self._key))
        bar = bars[index]
        bar.beats = max(bar.beats, measure.beats)
        for beat, direction in measure.directions:
            text = directions.text_of(direction)
            bar.signs |= directions.signs_in(direction, text)
            bar.swing = directions.swing_in(direction, text) or bar.swing
            bar.times_in_words = directions.times_in(text) or bar.times_in_words
            bar.opens_repeat |= any(sound.get("forward-repeat") == "yes" for sound in direction.iter("sound"))
            self._read_marks(direction, text, bar, float(beat))
        self._ending = _read_barlines(measure.element, bar, self._ending)

    def _read_marks(self, direction: Element, text: str, bar: WrittenBar, beat: float) -> None:
        self.marks += [Mark(term, bar, beat) for term in directions.terms_in(direction, text)]
        for span in (*direction.iter("wedge"), *direction.iter("dashes")):
            name = span.tag, span.get("number", "1")
            if span.get("type") == "stop":
                for mark in self._open_spans.pop(name, ()):
                    mark.until = bar, beat
            elif span.get("type") != "continue":
                kinds = (Loudness.HAIRPIN, Pace.RAMP) if span.tag == "dashes" else (Loudness.HAIRPIN,)
                here = (mark for mark in self.marks[-4:] if (mark.bar, mark.beat) == (bar, beat))
                self._open_spans[name] = [mark for mark in here if mark.term.kind in kinds]


def settle(bars: list[WrittenBar]) -> None:
    """Work out what is known only when every part has been read."""
    start = Fraction(0)
    for i, bar in enumerate(bars):
        bar.beats = bar.beats or bar.meter.beats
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


def _read_barlines(measure: Element, bar: WrittenBar, ending: frozenset[int]) -> frozenset[int]:
    """Give the bar its repeats and endings. Returns the ending that is still open after it."""
    closes = False
    for barline in measure.iterfind("barline"):
        for kind in (SEGNO, CODA):
            if barline.find(kind) is not None or barline.get(kind):
                bar.signs.setdefault(kind, Sign(barline.get(kind, "")))
        for bracket in barline.iterfind("ending"):
            if bracket.get("type") == "start":
                ending = _turns_in(bracket.get("number", "")) or _turns_in(bracket.text or "")
            closes |= bracket.get("type") != "start"
        for repeat in barline.iterfind("repeat"):
            if repeat.get("direction") == "forward":
                bar.opens_repeat = True
            else:
                bar.repeat_times, closes = max(1, int(repeat.get("times") or 2)), True
            bar.repeats_after_jump |= repeat.get("after-jump") == "yes"
    bar.endings = bar.endings or ending
    return frozenset() if closes else ending


def _turns_in(text: str) -> frozenset[int]:
    """From "1, 2" or "1.–3."."""
    ranges = re.findall(r"([0-9]{1,2})(?:\.? ?[-–] ?([0-9]{1,2}))?", text)
    return frozenset(turn for first, last in ranges for turn in range(int(first), int(last or first) + 1))


def _meter(attributes: Element) -> Meter | None:
    counts = re.findall("[0-9]{1,3}", attributes.findtext("time[1]/beats", ""))
    unit = re.match("[1-9][0-9]{0,2}", attributes.findtext("time[1]/beat-type", "").strip())
    return Meter(sum(map(int, counts)), int(unit[0])) if unit and any(map(int, counts)) else None
