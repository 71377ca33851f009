"""Reading the notes of each staff."""

from collections import defaultdict
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from xml.etree.ElementTree import Element

from patricia.pitch import name_to_key
from patricia.score.readers.musicxml.graces import Chord, with_graces_timed
from patricia.score.readers.musicxml.heads import Head, Stack, Staff
from patricia.score.readers.musicxml.lyrics import lines_under
from patricia.score.readers.musicxml.measures import Measure, TimedNotes, number_in
from patricia.translation import tr

_EVERY_STAFF = ""
_NO_MARKS: frozenset[str] = frozenset()


class StaffReader:
    """Takes one part's measures, and puts their notes on its staves."""

    def __init__(self, bar_count: int) -> None:
        self._bar_count = bar_count
        self._staves: dict[str, Staff] = {}
        self._semitones = {_EVERY_STAFF: 0}

    @property
    def staves(self) -> list[Staff]:
        return [self._staves[name] for name in sorted(self._staves)]

    def read(self, index: int, measure: Measure) -> None:
        self._read_transpositions(measure.element)
        homes: dict[str, str] = {}
        voices: defaultdict[tuple[str, str], list[Chord]] = defaultdict(list)
        for group in measure.groups:
            first = group.notes[0]
            voice, name = first.findtext("voice", "1").strip(), first.findtext("staff", "1").strip()
            semitones = self._semitones.get(name, self._semitones[_EVERY_STAFF])
            if first.find("voice") is not None and group.beat:  # a voice that crosses to the other staff stays one line
                name = homes.get(voice, name)
            homes[voice] = name
            if name not in self._staves:
                self._staves[name] = Staff([[] for _ in range(self._bar_count)])
            chord, problem = _chord(group, int(voice) if voice.isdecimal() and len(voice) < 4 else 1, semitones)
            voices[name, voice].append(chord)
            if problem:
                self._staves[name].problems.setdefault(problem, index)
        for (name, _), chords in voices.items():
            _end_overlaps(chords)
            self._staves[name].bars[index] += with_graces_timed(chords)
        for name in {name for name, _ in voices}:
            self._staves[name].bars[index].sort(key=lambda head: (head.beat, -head.height, head.voice))

    def _read_transpositions(self, measure: Element) -> None:
        for shift in measure.iterfind("attributes/transpose"):
            if (staff := shift.get("number", _EVERY_STAFF).strip()) == _EVERY_STAFF:
                self._semitones.clear()
            self._semitones[staff] = round(number_in(shift, "chromatic") + 12 * number_in(shift, "octave-change"))


def _chord(group: TimedNotes, voice: int, semitones: int) -> tuple[Chord, str]:
    """The chord, and what had to be changed or left out of it, if anything."""
    first = group.notes[0]
    problem = tr("notes with no pitch are left out") if first.find("unpitched") is not None else ""
    beat, end, marks = float(group.beat), float(group.beat + group.beats), _marks(group.notes)
    stem = first.findtext("stem", "").strip()
    heads = []
    for note in group.notes:
        if (pitch := note.find("pitch")) is None or note.find("cue") is not None:
            continue
        step, octave = pitch.findtext("step", "").strip(), pitch.findtext("octave", "").strip()
        exact = _key_of(step, number_in(pitch, "octave", "4"), number_in(pitch, "alter"))
        stack = Stack(lines) if (lines := lines_under(note)) else None
        heads.append(Head(beat, end, round(exact) + semitones, voice, stem, _is_tied_on(note), marks, stack))
        if exact.denominator > 1:
            problem = tr("microtones are rounded to the nearest semitone")
        if not (step and octave):
            problem = tr("a note lacks its letter or its octave, which is taken from C4")
    # Words hang on one note of a chord, and are for all of it. Where several notes have some, each keeps its own.
    shared = next((head.stack for head in heads if head.stack), None)
    for head in heads:
        head.stack = head.stack or shared
    if not heads and first.get("print-object") != "no":  # a hidden rest only fills the engraver's bar
        heads.append(Head(beat, end, None, voice, marks=marks))
    grace = first.find("grace")
    kind = "" if grace is None else "short" if grace.get("slash") == "yes" else "long"
    return Chord(beat, heads, kind), problem


def _end_overlaps(voice: list[Chord]) -> None:
    """End each note where the next of its voice starts. MuseScore leaves them overlapping in a bar that is overfull."""
    for chord, following in pairwise(voice):
        for head in chord.heads:
            if head.beat < following.beat < head.end:
                head.end = following.beat


def _marks(notes: list[Element]) -> frozenset[str]:
    notations = [mark for note in notes for each in note.findall("notations") for mark in each]
    within = (mark for each in notations if each.tag == "articulations" for mark in each)
    return frozenset(mark.tag for mark in (*notations, *within)) if notations else _NO_MARKS


@lru_cache(maxsize=1024)  # sums of Fractions are slow
def _key_of(step: str, octave: Fraction, alter: Fraction) -> Fraction:
    semitones = name_to_key(step.upper() or "C", default_octave=-1) if len(step) <= 1 else None
    if semitones is None:
        raise ValueError(tr("<step> holds {step!r}, which is no letter from A to G", step=step[:20].upper()))
    return 12 * (octave + 1) + semitones + alter


def _is_tied_on(note: Element) -> bool:
    ties = note.findall("tie") or note.findall("notations/tied")  # some programs only draw a tie
    return any(tie.get("type", "start") in ("start", "continue") for tie in ties)
