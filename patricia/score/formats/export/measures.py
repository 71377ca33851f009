"""One part as MusicXML measures."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from xml.etree.ElementTree import Element

from patricia.lyrics.pieces import JOIN_MARK
from patricia.score.formats.export.bars import verse_starts
from patricia.score.formats.export.directions import Direction, child
from patricia.score.formats.export.lyrics import written_syllables
from patricia.score.formats.export.quantising import Grid, Placed
from patricia.score.formats.export.spelling import NoteName, alter_in, name_of, signature_of
from patricia.score.formats.export.staves import MOST_VOICES, Chord, staves_of
from patricia.score.model import DEFAULT_VELOCITY, Score, ScorePart
from patricia.score.words import WrittenSyllable

_ON_FIRST_HEAD = ("accent", "strong-accent")
_ON_LAST_HEAD = ("staccato", "tenuto", "detached-legato", "staccatissimo", "spiccato", "breath-mark", "caesura")
_ORNAMENTS = ("trill-mark", "turn", "inverted-turn", "mordent", "inverted-mordent")
_ACCIDENTALS = {-2: "flat-flat", -1: "flat", 0: "natural", 1: "sharp", 2: "double-sharp"}
_SYLLABIC = {(False, False): "single", (False, True): "begin", (True, True): "middle", (True, False): "end"}
_FORTE_VELOCITY = 90

_Head = tuple[Placed, Fraction]
"""A note, and where one of its heads is."""


class PartWriter:
    """Writes the measures of one part."""

    def __init__(
        self, score: Score, part: ScorePart, grid: Grid, keys: Sequence[int], directions: Iterable[Direction]
    ) -> None:
        self._grid, self._keys, self._verses = grid, keys, verse_starts(score.bars)
        self._staves = staves_of(part, grid)
        self._fermatas = {grid.position_of(h.end): grid.position_of(h.beat) for h in score.holds if not h.fastest}
        self._has_own_velocities = not part.dynamics and any(n.velocity != DEFAULT_VELOCITY for n in part.notes)
        self._directions: defaultdict[int, list[tuple[Fraction, Direction]]] = defaultdict(list)
        for each in directions:
            position = grid.position_of(each.beat)
            index = grid.bar_index(position)
            if each.closes or position < grid.bars[-1].end:
                is_on_bar_line = index and position == grid.bars[index].start
                self._directions[index - bool(each.closes and is_on_bar_line)].append((position, each))
        voices = [voice for staff in self._staves for bar in staff.bars for voice in bar.values()]
        positions = [chord.figure.end for voice in voices for chord in voice]
        positions += [position for own in self._directions.values() for position, _ in own]
        self._divisions = math.lcm(*{position.denominator for position in positions})
        # Notes are known by their identity, since a part may have two that are equal.
        texts = {id(note): text for notes, text in written_syllables(score, part) for note in notes}
        self._lyrics = _lyrics_by_note([chord for voice in voices for chord in voice], texts)
        first_voice = [chord for bar in self._staves[0].bars for chord in bar[0]]
        self._slurs = dict(_melismas(first_voice)) if part.is_sung else {}

    def measures(self) -> Iterator[Element]:
        for index, bar in enumerate(self._grid.bars):
            is_second_half = index and self._grid.bars[index - 1].bar.number == bar.bar.number
            measure = Element("measure", number=f"X{index}" if is_second_half else str(bar.bar.number))
            if is_second_half or not bar.bar.number:
                measure.set("implicit", "yes")
            self._add_attributes(measure, index)
            self._add_voices(measure, index)
            is_last = index + 1 == len(self._grid.bars)
            if is_last or index + 1 in self._verses:
                barline = child(measure, "barline", location="right")
                child(barline, "bar-style", "light-heavy" if is_last else "light-light")
            yield measure

    def _add_attributes(self, measure: Element, index: int) -> None:
        attributes, meter = Element("attributes"), self._grid.bars[index].bar.meter
        if not index:
            child(attributes, "divisions", self._divisions)
        if not index or self._keys[index] != self._keys[index - 1]:
            child(child(attributes, "key"), "fifths", signature_of(self._keys[index]))
        if not index or meter != self._grid.bars[index - 1].bar.meter:
            time = child(attributes, "time")
            child(time, "beats", meter.count)
            child(time, "beat-type", meter.unit)
        if not index and len(self._staves) > 1:
            child(attributes, "staves", len(self._staves))
        for number, staff in enumerate(() if index else self._staves, 1):
            clef = child(attributes, "clef", number=str(number))
            child(clef, "sign", staff.clef.sign)
            child(clef, "line", staff.clef.line)
            if staff.clef.octaves:
                child(clef, "clef-octave-change", staff.clef.octaves)
        if len(attributes):
            measure.append(attributes)

    def _add_voices(self, measure: Element, index: int) -> None:
        bar = self._grid.bars[index]
        waiting = sorted(self._directions.get(index, ()), key=lambda pair: pair[0])[::-1]
        for staff, written in enumerate(self._staves):
            names = self._names(written.bars[index].values(), self._keys[index])
            for voice, chords in written.bars[index].items():
                if staff or voice:
                    child(child(measure, "backup"), "duration", self._duration(bar.end - bar.start))
                for chord in chords:
                    while waiting and waiting[-1][0] < chord.figure.end:
                        self._add_direction(measure, *waiting.pop(), chord.figure.start)
                    self._add_chord(measure, chord, staff, voice, names)
                while waiting:
                    self._add_direction(measure, *waiting.pop(), bar.end)

    def _duration(self, beats: Fraction) -> int:
        return beats.numerator * self._divisions // beats.denominator

    def _add_direction(self, measure: Element, position: Fraction, direction: Direction, now: Fraction) -> None:
        element = child(measure, "direction", placement="below" if direction.is_below else "above")
        child(element, "direction-type").append(direction.mark)
        if position != now:
            child(element, "offset", self._duration(position - now), sound="yes")
        if direction.sound:
            child(element, "sound", **direction.sound)

    @staticmethod
    def _names(voices: Iterable[list[Chord]], key: int) -> dict[_Head, tuple[NoteName, bool]]:
        """Name each head in one bar of a staff, and say whether it needs an accidental."""
        names, alters = {}, dict[tuple[str, int], int]()
        for chord in sorted((chord for voice in voices for chord in voice), key=lambda chord: chord.figure.start):
            for note in chord.notes:
                name, is_struck = name_of(note.key, note.note.spelling, key), note.start == chord.figure.start
                line = name.step, name.octave
                needs_one = is_struck and name.alter != alters.get(line, alter_in(key, name.step))
                names[note, chord.figure.start] = name, needs_one
                if is_struck:
                    alters[line] = name.alter
        return names

    def _add_chord(
        self, measure: Element, chord: Chord, staff: int, voice: int, names: dict[_Head, tuple[NoteName, bool]]
    ) -> None:
        figure = chord.figure
        for i, note in enumerate(chord.notes or [None]):
            element = child(measure, "note")
            if i:
                child(element, "chord")
            if note:
                name, needs_accidental = names[note, figure.start]
                _add_pitch(element, name)
                if self._has_own_velocities:
                    element.set("dynamics", f"{100 * note.note.velocity / _FORTE_VELOCITY:.2f}")
            else:
                child(element, "rest", **({"measure": "yes"} if chord.fills_bar else {}))
                if voice:
                    element.set("print-object", "no")
            child(element, "duration", self._duration(figure.end - figure.start))
            ties = ["stop"] * (note.start < figure.start) + ["start"] * (note.end > figure.end) if note else []
            for kind in ties:
                child(element, "tie", type=kind)
            child(element, "voice", staff * MOST_VOICES + voice + 1)
            if not chord.fills_bar:
                child(element, "type", figure.value.type)
                element.extend([Element("dot") for _ in range(figure.value.dots)])
            if note and needs_accidental:
                child(element, "accidental", _ACCIDENTALS[name.alter])
            if figure.tuplet:
                ratio = child(element, "time-modification")
                child(ratio, "actual-notes", figure.tuplet.actual)
                child(ratio, "normal-notes", figure.tuplet.normal)
                child(ratio, "normal-type", figure.tuplet.unit.type)
            if len(self._staves) > 1:
                child(element, "staff", staff + 1)
            notations = [Element("tied", type=kind) for kind in ties]
            if notations := notations + ([] if i else list(self._notations(chord, voice))):
                child(element, "notations").extend(notations)
            struck = (each for each in chord.notes if not i and each.start == figure.start)
            if written := next((self._lyrics[each] for each in struck if each in self._lyrics), None):
                _add_lyric(element, written)

    def _notations(self, chord: Chord, voice: int) -> Iterator[Element]:
        figure, tuplet = chord.figure, chord.figure.tuplet
        if not voice and figure.start in self._slurs:
            yield Element("slur", type=self._slurs[figure.start])
        if tuplet and figure.start == tuplet.start:
            yield Element("tuplet", type="start")
        if tuplet and figure.end == tuplet.end:
            yield Element("tuplet", type="stop")
        starting = {mark for note in chord.notes if note.start == figure.start for mark in note.note.marks}
        ending = {mark for note in chord.notes if note.end == figure.end for mark in note.note.marks}
        marks = [*filter(starting.__contains__, _ON_FIRST_HEAD), *filter(ending.__contains__, _ON_LAST_HEAD)]
        for tag, names in (("articulations", marks), ("ornaments", list(filter(starting.__contains__, _ORNAMENTS)))):
            if names:
                group = Element(tag)
                group.extend([Element(name) for name in names])
                yield group
        held_from, is_shown = self._fermatas.get(figure.end), chord.notes or not voice
        if held_from is not None and ("fermata" in ending or (is_shown and figure.start <= held_from)):
            yield Element("fermata")


def _lyrics_by_note(chords: Iterable[Chord], texts: dict[int, WrittenSyllable]) -> dict[Placed, WrittenSyllable]:
    """Hang each syllable on one note, in the first voice that has it."""
    owners: dict[int, tuple[Placed, WrittenSyllable]] = {}
    for note in (note for chord in chords for note in chord.notes):
        if written := texts.get(id(note.note)):
            owners.setdefault(id(written), (note, written))
    return dict(owners.values())


def _melismas(chords: Sequence[Chord]) -> Iterator[tuple[Fraction, str]]:
    """Yield where each slur starts and stops: over the notes of one syllable, up to any rest."""
    runs: list[list[Fraction]] = [[]]
    for before, chord in pairwise([None, *chords]):
        if chord and chord.notes and chord.notes[-1].start == chord.figure.start:
            if not (before and before.notes and chord.notes[-1].note.syllable.is_hold):
                runs.append([])
            runs[-1].append(chord.figure.start)
    for run in runs:
        if len(run) > 1:
            yield from ((run[0], "start"), (run[-1], "stop"))


def _add_pitch(note: Element, name: NoteName) -> None:
    pitch = child(note, "pitch")
    child(pitch, "step", name.step)
    if name.alter:
        child(pitch, "alter", name.alter)
    child(pitch, "octave", name.octave)


def _add_lyric(note: Element, written: WrittenSyllable) -> None:
    lyric = child(note, "lyric", number="1")
    texts = written.text.split(JOIN_MARK)
    for i, text in enumerate(texts):
        if i:
            child(lyric, "elision", JOIN_MARK)
        child(lyric, "syllabic", _SYLLABIC[written.continues and not i, written.is_continued and i + 1 == len(texts)])
        child(lyric, "text", text)
    if written.is_extended:
        child(lyric, "extend")
