"""Written bars, laid end to end in the order sung, in seconds."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate, groupby
from typing import TypeVar

from patricia.score.part import DEFAULT_VELOCITY, Note
from patricia.score.readers.musicxml.lines import MelodicLine
from patricia.score.readers.musicxml.outline import PartMarks, WrittenBar
from patricia.score.readers.musicxml.roadmap import Turn
from patricia.score.readers.musicxml.staves import Chord
from patricia.score.timing import DEFAULT_TEMPO, Bar, TempoMap
from patricia.score.underlay.written_words import Written

_Value = TypeVar("_Value")

_FERMATA_STRETCH = 2
_REFRAIN_SYLLABLES = 4
"""A verse with no words for this many syllables of another is not in a melisma: they share those words."""


class UnrolledScore:
    """The turns of a score on one timeline, which gives bars and notes their seconds."""

    def __init__(self, bars: Sequence[WrittenBar], turns: Sequence[Turn], lines: Iterable[MelodicLine]) -> None:
        self._bars, self._turns = bars, turns
        self._starts = [Fraction(0), *accumulate(bars[turn.bar].beats for turn in turns)]
        self._tempo = self._tempo_map(_fermatas(lines))

    def bars(self) -> tuple[Bar, ...]:
        seconds = [self._tempo.seconds(start) for start in self._starts]
        written = (self._bars[turn.bar] for turn in self._turns)
        return tuple(Bar(bar.number, seconds[i], seconds[i + 1], bar.meter, bar.beats) for i, bar in enumerate(written))

    def notes(self, line: MelodicLine, marks: PartMarks) -> tuple[list[Note], dict[float, Written]]:
        """A line's notes with their ties joined, and its words by the time of their notes."""
        notes: list[Note] = []
        words: dict[float, Written] = {}
        tied: dict[int, int] = {}
        velocities = _prevailing(marks.velocities, DEFAULT_VELOCITY)
        verses = {verse: self._verse_of(line, verse) for verse in {turn.verse for turn in self._turns}}
        for turn, bar_start in zip(self._turns, self._starts, strict=False):
            for i, chord in enumerate(line[turn.bar] if turn.bar < len(line) else ()):
                start, end = (self._tempo.seconds(bar_start + chord.beat + more) for more in (0, chord.beats))
                velocity = max((at, v) for at, v in velocities[turn.bar].items() if at <= chord.beat)[1]
                word = verses[turn.verse].get((turn.bar, i))
                if word and chord.pitches:
                    words[start] = word
                for written in chord.pitches if end > start else ():
                    pitch, before = written + marks.transposition[turn.bar], tied.pop(written, None)
                    if before is not None and not word and abs(notes[before].end - start) < 1e-6:
                        notes[before] = replace(notes[before], duration=end - notes[before].start)
                    else:
                        before = len(notes)
                        notes.append(Note(start, end - start, pitch, velocity))
                    if written in chord.tied_on:
                        tied[written] = before
        return sorted(notes, key=lambda note: note.start), words

    def _verse_of(self, line: MelodicLine, verse: int) -> dict[tuple[int, int], Written]:
        """The word that one verse sings on each chord, by its bar and its place there.

        A long stretch with no words of this verse is a refrain, and takes those of another. A short one is a melisma.
        """
        worded = [(bar, i, chord) for bar, chords in enumerate(line) for i, chord in enumerate(chords) if chord.words]
        found = {}
        for has_own, group in groupby(worded, lambda item: verse in item[2].words):
            run = list(group)
            is_shared = len(run) >= min(_REFRAIN_SYLLABLES, len(worded)) or (len(run) > 1 and run[-1] == worded[-1])
            others = sorted({number for _, _, chord in run for number in chord.words})
            for bar, i, chord in run:
                has_no_own_here = self._bars[bar].endings and not any(verse in other.words for other in line[bar])
                if has_own or is_shared or has_no_own_here:
                    choice = verse if has_own else others[(verse - 1) % len(others)]
                    # Where a third turn falls back on verses that end, their refrain is still sung.
                    if word := chord.words.get(choice) or (len(chord.words) == 1 and _first(chord)):
                        found[bar, i] = word
        return found

    def _tempo_map(self, fermatas: dict[int, dict[Fraction, Fraction]]) -> TempoMap:
        first = next(
            (tempo for bar in self._bars[:2] for tempo in bar.tempos.values() if not self._bars[0].number), None
        )
        tempos = _prevailing([bar.tempos for bar in self._bars], first or DEFAULT_TEMPO)
        changes = []
        for turn, bar_start in zip(self._turns, self._starts, strict=False):
            marked, holds = sorted(tempos[turn.bar].items()), fermatas.get(turn.bar, {})
            for beat in sorted({*tempos[turn.bar], *holds, *holds.values()}):
                tempo = marked[bisect_right(marked, beat, key=lambda mark: mark[0]) - 1][1]
                is_held = any(start <= beat < end for end, start in holds.items())
                changes.append((bar_start + beat, tempo / (_FERMATA_STRETCH if is_held else 1)))
        return TempoMap(changes)


def _first(chord: Chord) -> Written:
    return next(iter(chord.words.values()))


def _fermatas(lines: Iterable[MelodicLine]) -> dict[int, dict[Fraction, Fraction]]:
    """For each bar, the end of each hold and its start, which is where the last section arrives."""
    holds: dict[int, dict[Fraction, Fraction]] = {}
    for line in lines:
        for bar, chords in enumerate(line):
            for chord in (chord for chord in chords if chord.fermata):
                ends = holds.setdefault(bar, {})
                ends[chord.beat + chord.beats] = max(chord.beat, ends.get(chord.beat + chord.beats, chord.beat))
    return holds


def _prevailing(marks: Sequence[dict[Fraction, _Value]], value: _Value) -> list[dict[Fraction, _Value]]:
    """Each bar's marks, with the one in force as it starts. After a jump, that is not the last one sung."""
    result = []
    for bar in marks:
        result.append({Fraction(0): value, **bar})
        value = bar[max(bar)] if bar else value
    return result
