"""What each staff holds: note heads, and the syllables under them. Beats count from the start of the bar."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from itertools import groupby, pairwise
from xml.etree.ElementTree import Element

from patricia.io.files import tidy
from patricia.lyrics.labels import without_labels
from patricia.pitch import fifths_for, name_to_key, spelling_of
from patricia.score.formats.musicxml.measures import Measure, TimedNotes, number_in
from patricia.score.words import WrittenSyllable
from patricia.translation import Message, message, tr

_SHORT_BEATS = 1 / 8
_EVERY_STAFF = ""
_NO_MARKS: frozenset[str] = frozenset()
_NOT_MARKS = frozenset(("articulations", "tied", "tuplet"))
MOST_LINES = 50
TOUCHING = 1e-6
"""Heads that are no more beats apart than this touch."""

_SOFT_HYPHEN = "\u00ad"
ELISION_GLYPHS = re.compile("[\ue550-\ue552]")  # how MuseScore writes an elision, in its music font


@dataclass(eq=False, slots=True)
class Stack:
    """The syllables under one note or chord, by their lines."""

    lines: dict[int, WrittenSyllable]


@dataclass(eq=False, slots=True)
class Head:
    """One note head, or with no key a rest."""

    beat: float
    end: float
    key: int | None
    """At sounding pitch."""
    voice: int
    """The notated voice, which is the engraver's tool and need not be a section."""
    stem: str = ""
    """"up", "down" or empty."""
    is_tied_on: bool = False
    marks: frozenset[str] = frozenset()
    """By MusicXML's names: fermata, staccato, accent, breath-mark and so on."""
    stack: Stack | None = None
    spelling: int | None = None
    lines: frozenset[int] = frozenset()
    is_usual: bool = True
    """Where verses have rhythms of their own: it is for all but those `lines` of words, or else for them alone."""

    @property
    def height(self) -> int:
        return self.key or 0


WrittenLine = list[list[Head]]
"""The heads of each written bar, in order of their beats."""


@dataclass(eq=False)
class Staff:
    """The notes of one staff, as written."""

    bars: WrittenLine
    problems: dict[Message, int] = field(default_factory=dict)
    """What was changed or left out, and the first bar where."""

    def heads(self) -> Iterator[tuple[int, Head]]:
        """Yield each with its bar, in order."""
        return ((bar, head) for bar, heads in enumerate(self.bars) for head in heads)

    @property
    def keys(self) -> list[int]:
        return [head.key for _, head in self.heads() if head.key is not None]

    @property
    def stacks(self) -> list[tuple[int, Stack]]:
        """Each with its bar, in order."""
        return list(dict.fromkeys((bar, head.stack) for bar, head in self.heads() if head.stack))


@dataclass(frozen=True)
class HeadGroup:
    """The heads on one stem."""

    beat: float
    heads: list[Head]
    grace: str
    """Empty, "short" or "long"."""


def with_graces_timed(chords: Sequence[HeadGroup]) -> list[Head]:
    """The heads of one voice in one bar, with a length for each grace note.

    Grace notes take their time, and the syllable, from the note after them; at a bar's end, from the one before.
    """
    runs = [list(run) for _, run in groupby(chords, lambda chord: bool(chord.grace))]
    for i, run in enumerate(runs):
        if run[0].grace and i + 1 < len(runs):
            _lead_into(run, runs[i + 1][0])
        elif run[0].grace:
            _trail_after(run, runs[i - 1][-1] if i else None)
    return [head for chord in chords for head in chord.heads]


def _lead_into(graces: Sequence[HeadGroup], main: HeadGroup) -> None:
    ornamented = _ornamented(main, graces[-1])
    each = (ornamented[0].end - main.beat) / 2 / len(graces) if ornamented else _SHORT_BEATS
    each = each if len(graces) == 1 and graces[0].grace == "long" else min(each, _SHORT_BEATS)
    end = _laid_from(main.beat, graces, each)
    has_words = any(head.stack for grace in graces for head in grace.heads)
    for head in ornamented:
        head.beat = end
        if head.stack and not has_words:
            for first in graces[0].heads:
                first.stack = head.stack
            head.stack = None


def _trail_after(graces: Sequence[HeadGroup], main: HeadGroup | None) -> None:
    start, each = graces[0].beat, _SHORT_BEATS
    if main and (ornamented := _ornamented(main, graces[0])):
        each = min(each, (ornamented[0].end - ornamented[0].beat) / 2 / len(graces))
        start = ornamented[0].end - each * len(graces)
        for head in ornamented:
            head.end = start
    _laid_from(start, graces, each)


def _ornamented(main: HeadGroup, grace: HeadGroup) -> list[Head]:
    """The heads that give up time. A single grace note belongs to the nearest, and the other sections go on."""
    if len(grace.heads) != 1 or not main.heads:
        return main.heads
    return [min(main.heads, key=lambda head: abs(head.height - grace.heads[0].height))]


def _laid_from(beat: float, graces: Sequence[HeadGroup], each: float) -> float:
    for grace in graces:
        for head in grace.heads:
            head.beat, head.end = beat, beat + each
        beat += each
    return beat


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
        voices: defaultdict[tuple[str, str], list[HeadGroup]] = defaultdict(list)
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


def _chord(group: TimedNotes, voice: int, semitones: int) -> tuple[HeadGroup, Message | None]:
    """The chord, and what had to be changed or left out of it, if anything."""
    first = group.notes[0]
    problem = message("notes with no pitch are left out") if first.find("unpitched") is not None else None
    beat, end, marks = float(group.beat), float(group.beat + group.beats), _marks(group.notes)
    stem = first.findtext("stem", "").strip()
    heads = []
    for note in group.notes:
        if (pitch := note.find("pitch")) is None or note.find("cue") is not None:
            continue
        step, octave = pitch.findtext("step", "").strip(), pitch.findtext("octave", "").strip()
        octave_number, alter = number_in(pitch, "octave", "4"), number_in(pitch, "alter")
        key, spelling, is_rounded = _pitch_of(step, octave_number, alter, semitones)
        heads.append(Head(beat, end, key, voice, stem, _is_tied_on(note), marks, _stack_under(note), spelling))
        if is_rounded:
            problem = message("microtones are rounded to the nearest semitone")
        if not (step and octave):
            problem = message("a note lacks its letter or its octave, which is taken from C4")
    # Words hang on one note of a chord, and are for all of it. Where several notes have some, each keeps its own.
    shared = next((head.stack for head in heads if head.stack), None)
    for head in heads:
        head.stack = head.stack or shared
    if not heads and first.get("print-object") != "no":  # a hidden rest only fills the engraver's bar
        heads.append(Head(beat, end, None, voice, marks=marks))
    grace = first.find("grace")
    kind = "" if grace is None else "short" if grace.get("slash") == "yes" else "long"
    return HeadGroup(beat, heads, kind), problem


def _end_overlaps(voice: list[HeadGroup]) -> None:
    """End each note where the next of its voice starts. MuseScore leaves them overlapping in a bar that is overfull."""
    for chord, following in pairwise(voice):
        for head in chord.heads:
            if head.beat < following.beat < head.end:
                head.end = following.beat


def _marks(notes: list[Element]) -> frozenset[str]:
    notations = [mark for note in notes for each in note.findall("notations") for mark in each]
    within = (mark for each in notations if each.tag == "articulations" for mark in each)
    return frozenset(mark.tag for mark in (*notations, *within)) - _NOT_MARKS if notations else _NO_MARKS


@lru_cache(maxsize=1024)  # sums of Fractions are slow
def _pitch_of(step: str, octave: Fraction, alter: Fraction, transposition: int) -> tuple[int, int, bool]:
    """Return the key and the spelling as they sound, and whether a microtone was rounded."""
    semitones = name_to_key(step.upper() or "C", default_octave=-1) if len(step) <= 1 else None
    if semitones is None:
        raise ValueError(tr("<step> holds {step!r}, which is no letter from A to G", step=step[:20].upper()))
    exact = 12 * (octave + 1) + semitones + alter
    spelling = spelling_of(step or "C") + 7 * round(alter) + fifths_for(transposition)
    return round(exact) + transposition, spelling, exact.denominator > 1


def _is_tied_on(note: Element) -> bool:
    ties = note.findall("tie") or note.findall("notations/tied")  # some programs only draw a tie
    return any(tie.get("type", "start") in ("start", "continue") for tie in ties)


def _stack_under(note: Element) -> Stack | None:
    """The note's syllable on each line of words, by the line's number."""
    lines: dict[int, WrittenSyllable] = {}
    for lyric in note.iterfind("lyric"):
        if written := _written(lyric):
            number = re.search(r"([0-9]{1,2})\D*$", lyric.get("number", ""))  # Sibelius writes "part1verse2"
            line = min(max(1, int(number[1])), MOST_LINES) if number else 1
            while line in lines:
                line += 1
            lines[line] = written
    return Stack(lines) if lines else None


def _written(lyric: Element) -> WrittenSyllable | None:
    raw = "".join(
        "‿" if each.tag == "elision" else each.text or "" for each in lyric if each.tag in ("text", "elision")
    )
    text = without_labels(ELISION_GLYPHS.sub("‿", tidy(raw)))
    if not text.strip(" \n_-–—"):  # a hyphen or a line typed on a note of its own only draws the melisma
        return None
    kinds = [(child.text or "").strip() for child in lyric.iterfind("syllabic")] or ["single"]
    return WrittenSyllable(
        text,
        continues=kinds[0] in ("middle", "end"),
        is_continued=kinds[-1] in ("begin", "middle") or raw.rstrip().endswith(_SOFT_HYPHEN),
        is_extended=lyric.find("extend") is not None,
    )
