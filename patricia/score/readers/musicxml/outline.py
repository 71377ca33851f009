"""All that a score says about its bars, apart from the notes: lengths, tempo, dynamics, repeats and jumps."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from xml.etree.ElementTree import Element

from patricia.score.readers.musicxml.measures import Measure, number_in
from patricia.score.timing import Meter

_NOTE_BEATS = {"long": 16, "breve": 8, "whole": 4, "half": 2, "quarter": 1, "eighth": 0.5, "16th": 0.25, "32nd": 0.125}
_VELOCITIES = {"pppp": 38, "ppp": 45, "pp": 56, "p": 68, "mp": 80, "mf": 92, "f": 105, "ff": 117, "fff": 127}
_SIGNS_IN_WORDS = {
    "dacapo": r"^d\.? ?c\b|^da capo",
    "dalsegno": r"^d\.? ?s\b|^dal segno",
    "fine": r"^fi(ne|m)\W*$",
    "tocoda": r"^(to|al|ao|à|para( a| o)?) (coda|𝄌)",
    "coda": r"^coda\W*$",
}


@dataclass
class WrittenBar:
    """A bar as it is printed, however many times it is sung."""

    number: int
    meter: Meter
    beats: Fraction = Fraction(0)
    tempos: dict[Fraction, float] = field(default_factory=dict)
    opens_repeat: bool = False
    repeat_times: int = 0
    endings: frozenset[int] = frozenset()
    signs: set[str] = field(default_factory=set)
    """By MusicXML's names: segno, coda, tocoda, fine, dacapo, dalsegno."""


@dataclass
class PartMarks:
    """The transposition and the dynamics in each bar of one part."""

    transposition: list[int] = field(default_factory=list)
    velocities: list[dict[Fraction, int]] = field(default_factory=list)


class OutlineReader:
    """Takes one part's measures in order, and adds what they say to the bars, which all parts share."""

    def __init__(self, bars: list[WrittenBar]) -> None:
        self.marks = PartMarks()
        self._bars, self._meter, self._semitones = bars, Meter(), 0
        self._ending: frozenset[int] = frozenset()

    def read(self, index: int, measure: Measure) -> None:
        bars = self._bars
        for attributes in measure.element.iterfind("attributes"):
            self._meter = _meter(attributes.find("time")) or self._meter
            if (shift := attributes.find("transpose")) is not None:
                self._semitones = round(number_in(shift, "chromatic") + 12 * number_in(shift, "octave-change"))
        if index == len(bars):
            digits = re.fullmatch(r"[0-9]{1,6}", measure.element.get("number", ""))
            bars.append(WrittenBar(int(digits[0]) if digits else bars[-1].number if bars else 0, self._meter))
        bar = bars[index]
        bar.beats = max(bar.beats, measure.beats)
        for beat, direction in measure.directions:
            if tempo := next(_tempos(direction), None):
                bar.tempos.setdefault(beat, tempo)
            bar.signs.update(_signs(direction))
        self.marks.transposition.append(self._semitones)
        self.marks.velocities.append({beat: v for beat, each in measure.directions for v in _velocities(each)})
        self._ending = _read_barlines(measure.element, bar, self._ending)


def _velocities(direction: Element) -> Iterator[int]:
    for mark in direction.iterfind("direction-type/dynamics/*"):
        if velocity := _VELOCITIES.get("p" if mark.tag == "fp" else mark.tag):
            yield velocity


def _tempos(direction: Element) -> Iterator[float]:
    """The tempo for playback, and failing that the printed one."""
    found = [(sound.get("tempo", ""), 1.0) for sound in direction.iter("sound")]
    for mark in direction.iter("metronome"):
        unit = _NOTE_BEATS.get(mark.findtext("beat-unit", "").strip(), 0)
        found.append((mark.findtext("per-minute", ""), unit * (2 - 0.5 ** len(mark.findall("beat-unit-dot")))))
    for words in direction.iter("words"):
        if match := re.search(r"(?:♩|\bq)(\.?) *= *([0-9]+)", words.text or ""):
            found.append((match[2], 1.5 if match[1] else 1.0))
    for text, unit in found:
        number = re.search(r"[0-9]{1,4}(?:\.[0-9]+)?", text.replace(",", "."))
        if number and 1 <= float(number[0]) * unit <= 2000:
            yield float(number[0]) * unit


def _signs(direction: Element) -> set[str]:
    played = {
        name
        for sound in direction.iter("sound")
        for name in (*_SIGNS_IN_WORDS, "segno")
        if sound.get(name, "no") != "no"
    }
    words = " ".join(words.text or "" for words in direction.iter("words")).strip().lower()
    printed = {name for name, pattern in _SIGNS_IN_WORDS.items() if re.search(pattern, words)}
    drawn = {name for name in ("segno", "coda") if direction.find(f"direction-type/{name}") is not None}
    return played or printed or drawn


def _read_barlines(measure: Element, bar: WrittenBar, ending: frozenset[int]) -> frozenset[int]:
    """Give the bar its repeats and endings. Returns the ending that is still open after it."""
    closes = False
    for barline in measure.iterfind("barline"):
        bar.signs.update(name for name in ("segno", "coda") if barline.find(name) is not None)
        for bracket in barline.iterfind("ending"):
            if bracket.get("type") == "start":
                numbers = re.findall("[0-9]{1,2}", bracket.get("number", "").strip() or bracket.text or "")
                ending = frozenset(map(int, numbers))
            closes |= bracket.get("type") != "start"
        for repeat in barline.iterfind("repeat"):
            if repeat.get("direction") == "forward":
                bar.opens_repeat = True
            else:
                bar.repeat_times, closes = max(1, int(repeat.get("times") or 2)), True
    bar.endings = bar.endings or ending
    return frozenset() if closes else ending


def _meter(time: Element | None) -> Meter | None:
    counts = re.findall("[0-9]{1,3}", time.findtext("beats", "")) if time is not None else []
    unit = re.match("[1-9][0-9]{0,2}", time.findtext("beat-type", "").strip()) if time is not None else None
    return Meter(sum(map(int, counts)), int(unit[0])) if unit and any(map(int, counts)) else None
