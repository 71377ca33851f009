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
    """Those that it fills, apart from any rest for the whole bar."""
    rest_beats: Fraction = Fraction(0)
    """The length given to a rest for the whole bar, which need not be the bar's."""
    groups: list[TimedNotes] = field(default_factory=list)
    directions: list[tuple[Fraction, Element]] = field(default_factory=list)
    """Each `<direction>` and `<sound>`, with the beat on which it takes effect."""
    attributes: list[tuple[Fraction, Element]] = field(default_factory=list)
    barlines: list[tuple[Fraction, Element]] = field(default_factory=list)
    harmonies: list[tuple[Fraction, Element]] = field(default_factory=list)


def timed_measure(element: Element, divisions: Fraction) -> Measure:
    """Walk a `<measure>`, from the divisions that the one before left. Raises ValueError."""
    measure, beat = Measure(element, divisions), Fraction(0)
    group: TimedNotes | None = None
    for child in element:
        if child.tag == "attributes":
            measure.divisions = number_in(child, "divisions") or measure.divisions
            measure.attributes.append((beat, child))
        elif child.tag in ("direction", "sound"):
            # A direction's offset only moves its print, unless it says otherwise. A sound's own comes first.
            sound = next(child.iter("sound"), child)
            has_own = sound.tag == "sound" and sound.find("offset") is not None
            is_moved = has_own or child.find("offset[@sound='yes']") is not None
            offset = number_in(sound if has_own else child, "offset") / measure.divisions if is_moved else 0
            measure.directions.append((max(Fraction(0), beat + offset), child))
        elif child.tag == "harmony":
            measure.harmonies.append((max(Fraction(0), beat + number_in(child, "offset") / measure.divisions), child))
        elif child.tag == "barline":
            measure.barlines.append((beat, child))
        elif group and child.tag == "note" and child.find("chord") is not None:
            group.notes.append(child)
        elif child.tag in ("note", "forward", "backup"):
            beats = number_in(child, "duration") / measure.divisions
            if not 0 <= beats <= _MOST_BEATS:
                raise ValueError(tr("a note is {beats} beats long", beats=beats))
            group = TimedNotes(beat, beats, [child]) if child.tag == "note" else None
            if group:
                measure.groups.append(group)
            if child.tag == "backup":
                beat = max(Fraction(0), beat - beats)
            elif not beat and _is_bar_rest(child):
                beat, measure.rest_beats = beats, max(measure.rest_beats, beats)
            else:
                beat += beats
                measure.beats = max(measure.beats, beat)
    return measure


def _is_bar_rest(note: Element) -> bool:
    rest = note.find("rest")
    return rest is not None and (rest.get("measure") == "yes" or note.findtext("type", "whole").strip() == "whole")


def number_in(parent: Element, tag: str, default: str = "0") -> Fraction:
    """The number that a child holds. Raises ValueError if it holds something else."""
    text = parent.findtext(tag, "").strip() or default
    if (number := _parsed(text)) is None:
        raise ValueError(tr("<{tag}> holds {text!r}, which is no number", tag=tag, text=text[:20]))
    return number


@lru_cache(maxsize=1024)  # a score has few different numbers, and making a Fraction is slow
def _parsed(text: str) -> Fraction | None:
    return Fraction(text) if _DECIMAL.fullmatch(text) else None
