"""The notes of each staff."""

import re
from dataclasses import dataclass, field
from fractions import Fraction
from xml.etree.ElementTree import Element

from patricia.pitch import name_to_key
from patricia.score.readers.musicxml.measures import Measure, TimedNotes, number_in
from patricia.score.underlay.written_words import Written

MOST_VERSES = 50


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
    """The notes of one staff, as written."""

    bars: list[dict[str, list[Chord]]]
    """For each bar, the chords of each voice."""
    problems: dict[str, int] = field(default_factory=dict)
    """What was changed or left out, and the first bar where."""


class StaffReader:
    """Takes one part's measures, and puts their notes on its staves."""

    def __init__(self, bar_count: int) -> None:
        self._bar_count = bar_count
        self._staves: dict[str, Staff] = {}

    @property
    def staves(self) -> list[Staff]:
        return [self._staves[name] for name in sorted(self._staves)]

    def read(self, index: int, measure: Measure) -> None:
        homes: dict[str, str] = {}
        for group in measure.groups:
            first = group.notes[0]
            voice, name = first.findtext("voice", "1").strip(), first.findtext("staff", "1").strip()
            if first.find("voice") is not None and group.beat:  # a voice that crosses to the other staff stays one line
                name = homes.get(voice, name)
            homes[voice] = name
            if name not in self._staves:
                self._staves[name] = Staff([{} for _ in range(self._bar_count)])
            chord, problem = _chord(group)
            self._staves[name].bars[index].setdefault(voice.zfill(3), []).append(chord)
            if problem:
                self._staves[name].problems.setdefault(problem, index)


def _chord(group: TimedNotes) -> tuple[Chord, str]:
    """The chord, and what had to be changed or left out of it, if anything."""
    first = group.notes[0]
    problem = "notes with no pitch are left out" if first.find("unpitched") is not None else ""
    keys, tied = set(), set()
    for note in group.notes:
        if (pitch := note.find("pitch")) is None or note.find("cue") is not None:
            continue
        exact = _key_of(pitch)
        keys.add(round(exact))
        if _is_tied_on(note):
            tied.add(round(exact))
        if exact.denominator > 1:
            problem = "microtones are rounded to the nearest key"
        if not all(pitch.findtext(tag, "").strip() for tag in ("step", "octave")):
            problem = "a note lacks its letter or its octave, which is taken from C4"
    grace = first.find("grace")
    kind = "" if grace is None else "short" if grace.get("slash") == "yes" else "long"
    fermata = any(note.find("notations/fermata") is not None for note in group.notes)
    pitches = tuple(sorted(keys, reverse=True))
    return Chord(group.beat, group.beats, pitches, frozenset(tied), _words(group.notes), fermata, kind), problem


def _key_of(pitch: Element) -> Fraction:
    step = pitch.findtext("step", "").strip().upper() or "C"
    semitones = name_to_key(step, default_octave=-1) if len(step) == 1 else None
    if semitones is None:
        raise ValueError(f"<step> holds {step[:20]!r}, which is no letter from A to G")
    return 12 * (number_in(pitch, "octave", "4") + 1) + semitones + number_in(pitch, "alter")


def _is_tied_on(note: Element) -> bool:
    ties = note.findall("tie") or note.findall("notations/tied")  # some programs only draw a tie
    return any(tie.get("type", "start") in ("start", "continue") for tie in ties)


def _words(notes: list[Element]) -> dict[int, Written]:
    words: dict[int, Written] = {}
    for lyric in (lyric for note in notes for lyric in note.iterfind("lyric")):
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
