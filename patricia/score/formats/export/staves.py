"""Sharing a part's notes among staves and voices, and cutting each voice into the chords and rests of each bar."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby, pairwise
from statistics import median
from typing import NamedTuple

from patricia.score.formats.export.quantising import Grid, PageBar, Placed
from patricia.score.formats.export.rhythm import VALUES, BarRhythm, Figure
from patricia.score.model import ScorePart

MOST_VOICES = 4
"""On one staff, as notation programs allow."""
_MOST_PLAYED_VOICES = 2
_MIDDLE_C = 60
_LOWEST_TREBLE, _HIGHEST_BASS = 53, 66
"""Two ledger lines from each staff, about."""
_LOWEST_TENOR = 55
"""For the middle of a line."""
_RAGGED_BEATS = 0.3
"""The keys of a played chord come up within this of each other."""


class Clef(NamedTuple):
    """As MusicXML describes one."""

    sign: str
    line: int
    octaves: int = 0


TREBLE, TENOR, BASS = Clef("G", 2), Clef("G", 2, -1), Clef("F", 4)


class Chord(NamedTuple):
    """What one stem carries. With no notes, it is a rest."""

    figure: Figure
    notes: Sequence[Placed]
    fills_bar: bool = False


@dataclass(frozen=True)
class WrittenStaff:
    """One staff of a part."""

    clef: Clef
    bars: list[dict[int, list[Chord]]]
    """The chords of each voice, from 0. The first voice is in every bar, and the others where they have notes."""


def staves_of(part: ScorePart, grid: Grid) -> list[WrittenStaff]:
    is_written = grid.is_written(part.notes)
    notes = grid.placed(part.notes, is_written)
    keys = [note.key for note in notes] or [_MIDDLE_C]
    if not part.is_sung and min(keys) < _LOWEST_TREBLE and max(keys) > _HIGHEST_BASS:
        hands = {TREBLE: [n for n in notes if n.key >= _MIDDLE_C], BASS: [n for n in notes if n.key < _MIDDLE_C]}
    else:
        hands = {_clef_for(part, median(keys)): notes}
    return [WrittenStaff(clef, _bars_of(own, grid, is_written)) for clef, own in hands.items()]


def _clef_for(part: ScorePart, middle: float) -> Clef:
    if not part.is_sung:
        return TREBLE if middle >= _MIDDLE_C else BASS
    section = part.section or part.voice
    if middle >= (_HIGHEST_BASS if section in ("tenor", "baixo") else _MIDDLE_C - 1):
        return TREBLE
    is_low = middle < _LOWEST_TENOR - 5 * (section == "tenor") or (section == "baixo" and middle < _MIDDLE_C)
    return BASS if is_low else TENOR


def _bars_of(notes: Sequence[Placed], grid: Grid, is_written: bool) -> list[dict[int, list[Chord]]]:
    in_bars: list[defaultdict[int, list[Placed]]] = [defaultdict(list, {0: []}) for _ in grid.bars]
    for voice, own in enumerate(_voices_of(notes, is_written)):
        for note in own:
            index = grid.bar_index(note.start)
            while index < len(grid.bars) and grid.bars[index].start < note.end:
                in_bars[index][voice].append(note)
                index += 1
    return [
        {voice: list(_chords_of(bar, own, is_written)) for voice, own in voices.items()}
        for bar, voices in zip(grid.bars, in_bars, strict=True)
    ]


def _voices_of(notes: Sequence[Placed], is_written: bool) -> list[list[Placed]]:
    """Give each chord the first voice that is free. With none, it joins the last, and ties make room for it."""
    voices: list[dict[int, list[Placed]]] = [{} for _ in range(MOST_VOICES if is_written else _MOST_PLAYED_VOICES)]
    ends = [Fraction(0)] * len(voices)
    for chord in _stems(notes, is_written):
        start = chord[0].start
        voice = next((i for i, end in enumerate(ends) if end <= start), len(voices) - 1)
        ends[voice] = max(ends[voice], chord[0].end)
        for note in chord:
            same = voices[voice].setdefault(note.key, [])
            if same and same[-1].start == start:  # a stem has one head for each pitch
                same[-1].end = max(same[-1].end, note.end)
                continue
            if same:
                same[-1].end = min(same[-1].end, start)
            same.append(note)
    return [[note for same in voice.values() for note in same] for voice in voices]


def _stems(notes: Sequence[Placed], is_written: bool) -> Iterator[list[Placed]]:
    """Yield the notes that start and end together, the highest first."""
    for _, group in groupby(notes, lambda note: note.start):
        together = sorted(group, key=lambda note: -note.key)
        longest = max(together, key=lambda note: note.note.end)
        by_end: defaultdict[Fraction, list[Placed]] = defaultdict(list)
        for note in together:
            if not is_written and longest.note.end - note.note.end < _RAGGED_BEATS:
                note.end = longest.end
            by_end[note.end].append(note)
        yield from by_end.values()


def _chords_of(bar: PageBar, notes: Sequence[Placed], is_written: bool) -> Iterator[Chord]:
    if not notes and bar.end - bar.start == bar.bar.meter.beats:
        yield Chord(Figure(bar.start, bar.end, VALUES[Fraction(4)]), (), fills_bar=True)
        return
    inside = {edge for note in notes for edge in (note.start, *note.ties, note.end) if bar.start < edge < bar.end}
    edges = [bar.start, *sorted(inside), bar.end]
    rhythm = BarRhythm(bar, edges)
    waiting = sorted(notes, key=lambda note: note.start, reverse=True)
    sounding: list[Placed] = []
    for start, end in pairwise(edges):
        while waiting and waiting[-1].start <= start:
            sounding = [*sounding, waiting.pop()]
        sounding = sorted((note for note in sounding if note.end > start), key=lambda note: note.key)
        yield from (Chord(figure, sounding) for figure in rhythm.figures(start, end, not sounding, is_written))
