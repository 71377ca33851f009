"""Reading a part's `<note>` elements onto its staves."""

import re
from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import groupby, pairwise
from xml.etree.ElementTree import Element

from patricia.pitch import fifths_for, name_to_key, spelling_of
from patricia.score.formats.musicxml.directions import played_velocity
from patricia.score.formats.musicxml.exporters import Exporter
from patricia.score.formats.musicxml.graces import HeadGroup, with_graces_timed
from patricia.score.formats.musicxml.measures import Measure, TimedNotes, number_in
from patricia.score.formats.musicxml.occasions import stated_occasion
from patricia.score.formats.musicxml.staves import SLASH, TOUCHING, Head, Staff, stack_under, wordless_lines_under
from patricia.score.perform import BREATH_MARK
from patricia.translation import Message, message, tr

_EVERY_STAFF = ""
_NO_MARKS: frozenset[str] = frozenset()
_GROUPS_OF_MARKS = frozenset(("articulations", "ornaments"))
_NOT_MARKS = _GROUPS_OF_MARKS | {"tied", "tuplet", "accidental-mark"}
_PAUSE = frozenset(("fermata", BREATH_MARK))
_LEAST_SHIFT = Fraction(1, 4)
"""A note that is played less than this many beats from its place has only been made to sound human."""


class StaffReader:
    """Takes one part's measures, and puts their notes on its staves."""

    def __init__(self, bar_count: int, exporter: Exporter) -> None:
        self._bar_count, self._exporter = bar_count, exporter
        self._staves: dict[str, Staff] = {}
        self._semitones = {_EVERY_STAFF: 0}
        self._clef_octaves: dict[str, Fraction] = {}
        self._is_doubled = False
        self._repeated_bars: dict[str, int] = {}
        """For each staff that is under bar-repeat signs, how many bars back they refer."""

    @property
    def staves(self) -> list[Staff]:
        return [self._staves[name] for name in sorted(self._staves)]

    def read(self, index: int, measure: Measure) -> None:
        shifts = [(Fraction(0), self._semitones)]
        for beat, attributes in measure.attributes:
            self._read_attributes(attributes)
            shifts.append((beat, self._semitones))
        homes: dict[str, str] = {}
        voices: defaultdict[tuple[str, str], list[HeadGroup]] = defaultdict(list)
        sung_cues = _cues_with_words(measure.groups)
        for group in measure.groups:
            first = group.notes[0]
            voice, name = first.findtext("voice", "1").strip(), first.findtext("staff", "1").strip()
            shift = next(each for beat, each in reversed(shifts) if not beat or beat <= group.beat)
            semitones = shift.get(name, shift[_EVERY_STAFF])
            if first.find("voice") is not None and group.beat:  # a voice that crosses to the other staff stays one line
                name = homes.get(voice, name)
            homes[voice] = name
            if name not in self._staves:
                self._staves[name] = Staff([[] for _ in range(self._bar_count)])
            number = int(voice) if voice.isdecimal() and len(voice) < 4 else 1
            chord, problem = _chord(group, number, semitones, first in sung_cues)
            voices[name, voice].append(chord)
            if problem:
                self._staves[name].problems.setdefault(problem, index)
            if self._is_doubled:
                self._staves[name].unperformed.setdefault(message("the doubling at the octave"), index)
            if _is_shifted(first, measure.divisions):
                self._staves[name].unperformed.setdefault(message("a note's own start or end for playback"), index)
        for (name, _), chords in voices.items():
            _end_overlaps(chords)
            self._staves[name].bars[index] += with_graces_timed(chords)
        for name in {name for name, _ in voices}:
            self._staves[name].bars[index].sort(key=lambda head: (head.beat, -head.height, head.voice))
        self._repeat_bars(index)
        for beat, barline in measure.barlines:
            if barline.find("fermata") is not None:
                self._pause(index, beat, barline.get("location", "right"))

    def _read_attributes(self, attributes: Element) -> None:
        for clef in attributes.iterfind("clef"):
            self._clef_octaves[clef.get("number", "1").strip()] = number_in(clef, "clef-octave-change")
        for shift in attributes.iterfind("transpose"):
            staff, octaves = shift.get("number", _EVERY_STAFF).strip(), number_in(shift, "octave-change")
            if self._exporter.repeats_clef_octave and octaves == self._clef_octaves.get(staff or "1"):
                octaves = Fraction(0)
            others = self._semitones if staff else {}
            self._semitones = others | {staff: round(number_in(shift, "chromatic") + 12 * octaves)}
            self._is_doubled = shift.find("double") is not None
        for style in attributes.iterfind("measure-style"):
            for sign in style.iterfind("measure-repeat"):
                count = int(number_in(style, "measure-repeat", "1")) if sign.get("type") != "stop" else 0
                staves = [style.get("number", "").strip()] if style.get("number") else self._staves
                self._repeated_bars |= dict.fromkeys(staves, count)

    def _repeat_bars(self, index: int) -> None:
        """Fill a bar that has a bar-repeat sign, unless the file has written its notes out."""
        for name, count in self._repeated_bars.items():
            bars = self._staves[name].bars if name in self._staves else None
            if bars and 0 < count <= index and all(head.key is None for head in bars[index]):
                heads = bars[index - count]
                stacks = {h.stack: replace(h.stack, lines=dict(h.stack.lines)) for h in heads if h.stack}
                bars[index] = [replace(head, stack=head.stack and stacks[head.stack]) for head in heads]

    def _pause(self, index: int, beat: Fraction, side: str) -> None:
        """A fermata on a bar line holds what comes before it, and parts that from what follows."""
        bar = index - (side == "left")
        for heads in (staff.bars[bar] for staff in self._staves.values() if bar >= 0):
            end = float(beat) if side == "middle" else max((head.end for head in heads), default=0)
            for head in heads:
                if abs(head.end - end) <= TOUCHING:
                    head.marks |= _PAUSE


def _cues_with_words(groups: list[TimedNotes]) -> set[Element]:
    """Some programs write every small note as a cue. A run of them that has words is sung."""
    if all(group.notes[0].find("cue") is None for group in groups):
        return set()
    notes = (group.notes[0] for group in groups)
    runs = (list(run) for _, run in groupby(notes, lambda note: (note.find("cue") is None, note.findtext("voice"))))
    return {note for run in runs if any(note.find("lyric") is not None for note in run) for note in run}


def _is_shifted(note: Element, divisions: Fraction) -> bool:
    shifts = (re.match("-?([0-9]{1,9})", note.get(name, "")) for name in ("attack", "release") if name in note.attrib)
    return any(shift and int(shift[1]) >= _LEAST_SHIFT * divisions for shift in shifts)


def _is_silent(note: Element) -> bool:
    """A slash stands for a chord symbol's rhythm, and has no pitch of its own."""
    return _is_slash(note) or bool(re.fullmatch(r"0+\.?0*", note.get("dynamics", "")))


def _is_small(note: Element) -> bool:
    kind = note.find("type")
    return kind is not None and kind.get("size") == "cue" and note.find("grace") is None


def _is_slash(note: Element) -> bool:
    return note.findtext("notehead", "").strip() == "slash"


def _chord(group: TimedNotes, voice: int, semitones: int, is_sung_cue: bool) -> tuple[HeadGroup, Message | None]:
    """The chord, and what had to be changed or left out of it, if anything."""
    first = group.notes[0]
    is_unpitched = first.find("unpitched") is not None and not _is_slash(first)
    problem = message("notes with no pitch are left out") if is_unpitched else None
    has_words = any(note.find("lyric") is not None for note in group.notes)
    beat, end, marks = float(group.beat), float(group.beat + group.beats), _marks(group.notes)
    stem = first.findtext("stem", "").strip()
    heads = []
    for note in group.notes:
        if (pitch := note.find("pitch")) is None or (note.find("cue") is not None and not is_sung_cue):
            continue
        is_silent = _is_silent(note)
        if is_silent and not has_words:
            continue
        step, octave = pitch.findtext("step", "").strip(), pitch.findtext("octave", "").strip()
        octave_number, alter = number_in(pitch, "octave", "4"), number_in(pitch, "alter")
        key, spelling, is_rounded = _pitch_of(step, octave_number, alter, semitones)
        heads.append(Head(beat, end, key, voice, stem, _is_tied_on(note), marks, stack_under(note), spelling))
        heads[-1].is_small, heads[-1].wordless_lines = _is_small(note), wordless_lines_under(note) if has_words else ()
        if note.attrib:
            heads[-1].velocity, heads[-1].occasion = None if is_silent else played_velocity(note), stated_occasion(note)
        if is_rounded:
            problem = message("microtones are rounded to the nearest semitone")
        if not (step and octave):
            problem = message("a note lacks its letter or its octave, which is taken from C4")
    # Words hang on one note of a chord, and are for all of it. Where several notes have some, each keeps its own.
    shared = next((head.stack for head in heads if head.stack), None)
    for head in heads:
        head.stack = head.stack or shared
    if not heads and first.get("print-object") != "no":  # a hidden rest only fills the engraver's bar
        heads.append(Head(beat, end, None, voice, marks=marks | {SLASH} if _is_slash(first) else marks))
    return HeadGroup(beat, heads, *_grace_of(first)), problem


def _grace_of(note: Element) -> tuple[str, float]:
    """Its kind, and the share of its main note that it is said to take."""
    if (grace := note.find("grace")) is None:
        return "", 0.0
    before, after = (re.match("[0-9]{1,3}", grace.get(f"steal-time-{side}", "")) for side in ("previous", "following"))
    percent = before or after
    kind = "after" if before else "short" if grace.get("slash") == "yes" else "long"
    return kind, int(percent[0]) / 100 if percent else 0.0


def _end_overlaps(voice: list[HeadGroup]) -> None:
    """End each note where the next of its voice starts. MuseScore leaves them overlapping in a bar that is overfull."""
    for chord, following in pairwise(voice):
        for head in chord.heads:
            if head.beat < following.beat < head.end:
                head.end = following.beat


def _marks(notes: list[Element]) -> frozenset[str]:
    notations = [mark for note in notes for each in note.findall("notations") for mark in each]
    within = (mark for each in notations if each.tag in _GROUPS_OF_MARKS for mark in each)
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
