"""When each element of a measure happens. MusicXML gives only durations, and steps back and forward."""

import re
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from xml.etree.ElementTree import Element

from patricia.translation import tr

_MOST_BEATS = 10_000
_DECIMAL = re.compile(r"[-+]?(?:[0-9]{1,24}(?:\.[0-9]{0,20})?|\.[0-9]{1,20})")


@dataclass(frozen=True)
class TimedNotes:
    """The `<note>` elements that start and end together: a note, a chord or a rest."""

    beat: Fraction
    beats: Fraction
    notes: list[Element]


@dataclass
class Measure:
    """One part's share of a bar. Beats count from the bar's start."""

    element: Element
    divisions: Fraction
    """To a beat, as it stands at the measure's end."""
    beats: Fraction = Fraction(0)
    groups: list[TimedNotes] = field(default_factory=list)
    directions: list[tuple[Fraction, Element]] = field(default_factory=list)
    """Each `<direction>` and `<sound>`, with the beat on which it takes effect."""


def timed_measure(element: Element, divisions: Fraction) -> Measure:
    """Walk a `<measure>`, from the divisions that the one before left. Raises ValueError."""
    measure, beat = Measure(element, divisions), Fraction(0)
    group: TimedNotes | None = None
    for child in element:
        if child.tag == "attributes":
            measure.divisions = number_in(child, "divisions") or measure.divisions
        elif child.tag in ("direction", "sound"):
            is_moved = child.find("offset[@sound='yes']") is not None
            offset = number_in(child, "offset") / measure.divisions if is_moved else 0
            measure.directions.append((max(Fraction(0), beat + offset), child))
        elif group and child.tag == "note" and child.find("chord") is not None:
            group.notes.append(child)
        elif child.tag in ("note", "forward", "backup"):
            beats = number_in(child, "duration") / measure.divisions
            if not 0 <= beats <= _MOST_BEATS:
                raise ValueError(tr("a note is {beats} beats long", beats=beats))
            group = TimedNotes(beat, beats, [child]) if child.tag == "note" else None
            if group:
                measure.groups.append(group)
            beat = max(Fraction(0), beat - beats) if child.tag == "backup" else beat + beats
            measure.beats = max(measure.beats, beat)
    return measure


def number_in(parent: Element, tag: str, default: str = "0") -> Fraction:
    """The number that a child holds. Raises ValueError if it holds something else."""
    text = parent.findtext(tag, "").strip() or default
    if (number := _parsed(text)) is None:
        raise ValueError(tr("<{tag}> holds {text!r}, which is no number", tag=tag, text=text[:20]))
    return number


@lru_cache(maxsize=1024)  # a score has few different numbers, and making a Fraction is slow
def _parsed(text: str) -> Fraction | None:
    return Fraction(text) if _DECIMAL.fullmatch(text) else None
