"""The notes of each staff, as music21 reads them."""

import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any
from xml.etree.ElementTree import Element, SubElement

from music21.musicxml.xmlToM21 import MeasureParser

from patricia.score.underlay.written_words import Written

MOST_VERSES = 50

# music21 is given these alone: it would stop at an impossible key, or at a length that it cannot draw.
_SOUNDING = ("pitch", "tie")


@dataclass(frozen=True)
class Chord:
    """One note or several, or with no pitches a rest."""

    beat: Fraction
    beats: Fraction
    pitches: tuple[int, ...]
    """From the top down, as written."""
    tied_on: frozenset[int]
    words: dict[int, Written]
    fermata: bool
    grace: str
    """Empty, "short" or "long"."""


@dataclass
class Staff:
    bars: list[dict[str, list[Chord]]]
    """For each bar, the chords of each voice."""
    problems: dict[str, int] = field(default_factory=dict)
    """What was changed or left out, and the first bar where."""


def staves_of(part: Element) -> list[Staff]:
    """Raises ValueError with the bar's number."""
    measures = part.findall("measure")
    staves: dict[str, Staff] = {}
    parser = MeasureParser()
    for index, measure in enumerate(measures):
        try:
            for staff_name, voice, chord, problem in _read_measure(measure, parser):
                staff = staves.get(staff_name) or staves.setdefault(staff_name, Staff([{} for _ in measures]))
                staff.bars[index].setdefault(voice, []).append(chord)
                if problem:
                    staff.problems.setdefault(problem, index)
        except Exception as error:  # music21 raises many kinds
            raise ValueError(f"bar {measure.get('number', index + 1)}: {error!s:.200}") from None
    return [staves[name] for name in sorted(staves)]


def _read_measure(measure: Element, parser: MeasureParser) -> Iterator[tuple[str, str, Chord, str]]:
    homes: dict[str, str] = {}
    beat = Fraction(0)
    for group in _groups(measure):
        first = group[0]
        if first.tag == "attributes":
            parser.divisions = float(first.findtext("divisions") or parser.divisions)  # type: ignore[assignment]
            continue
        length = (Fraction(first.findtext("duration") or 0) / Fraction(parser.divisions)).limit_denominator(10**6)
        if first.tag == "note":
            voice = first.findtext("voice", "1").strip()
            staff = first.findtext("staff", "1").strip()
            if first.find("voice") is not None and beat:  # a voice that crosses to the other staff stays one line
                staff = homes.get(voice, staff)
            homes[voice] = staff
            yield staff, voice.zfill(3), *_chord(group, beat, length, parser)
        beat = max(Fraction(0), beat - length if first.tag == "backup" else beat + length)


def _groups(measure: Element) -> list[list[Element]]:
    groups: list[list[Element]] = []
    for element in measure:
        if element.tag == "note" and element.find("chord") is not None and groups and groups[-1][0].tag == "note":
            groups[-1].append(element)
        elif element.tag in ("note", "backup", "forward", "attributes"):
            groups.append([element])
    return groups


def _chord(group: list[Element], beat: Fraction, length: Fraction, parser: MeasureParser) -> tuple[Chord, str]:
    pitched = [element for element in group if element.find("pitch") is not None and element.find("cue") is None]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        notes: list[Any] = [parser.xmlToSimpleNote(_stripped(element)) for element in pitched]
    keys = [round(note.pitch.ps) for note in notes]
    tied = frozenset(
        key for key, note in zip(keys, notes, strict=True) if note.tie and note.tie.type in ("start", "continue")
    )
    problem = "notes with no pitch are left out" if group[0].find("unpitched") is not None else ""
    if any(note.pitch.ps % 1 for note in notes):
        problem = "microtones are rounded to the nearest key"
    grace = group[0].find("grace")
    kind = "" if grace is None else "short" if grace.get("slash") == "yes" else "long"
    fermata = any(element.find("notations/fermata") is not None for element in group)
    return Chord(beat, length, tuple(sorted(set(keys), reverse=True)), tied, _words(group), fermata, kind), problem


def _stripped(note: Element) -> Element:
    bare = Element("note")
    bare.extend(child for child in note if child.tag in _SOUNDING)
    SubElement(bare, "duration").text = "1"
    if note.find("tie") is None:  # some programs only draw a tie
        for drawn in note.iterfind("notations/tied"):
            SubElement(bare, "tie", type=drawn.get("type", "start"))
    return bare


def _words(group: list[Element]) -> dict[int, Written]:
    words: dict[int, Written] = {}
    for lyric in (lyric for note in group for lyric in note.iterfind("lyric")):
        text = "".join(
            "‿" if child.tag == "elision" else child.text or "" for child in lyric if child.tag in ("text", "elision")
        )
        kinds = [(child.text or "").strip() for child in lyric.iterfind("syllabic")] or ["single"]
        number = re.search(r"([0-9]{1,2})\D*$", lyric.get("number", ""))  # Sibelius writes "part1verse2"
        verse = min(max(1, int(number[1])), MOST_VERSES) if number else 1
        while verse in words:
            verse += 1
        if text.strip():  # MuseScore writes an elision as a glyph of its music font
            words[verse] = Written(
                re.sub("[\ue550-\ue552]", "‿", text), kinds[0] in ("middle", "end"), kinds[-1] in ("begin", "middle")
            )
    return words
