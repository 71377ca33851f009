"""Written bars, laid end to end in the order sung, and made into a part for each section and each instrument."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, groupby, zip_longest
from typing import TypeVar

from patricia.score.casting.naming import as_lines_of, as_melody_of
from patricia.score.dynamics import Dynamics
from patricia.score.formats.musicxml.choir import SungStaff, WrittenPart
from patricia.score.formats.musicxml.directions import STRAIGHT, Taking
from patricia.score.formats.musicxml.markings import WrittenDynamics, WrittenTempo
from patricia.score.formats.musicxml.occasions import Occasion
from patricia.score.formats.musicxml.outline import Mark, WrittenBar
from patricia.score.formats.musicxml.passings import Passings
from patricia.score.formats.musicxml.roadmap import Turn
from patricia.score.formats.musicxml.staves import ONSET_MARKS, TOUCHING, Head, Stack, Staff, WrittenLine
from patricia.score.formats.musicxml.verses import Verses
from patricia.score.model import Hold, PartKind, ScoreBar, ScoreNote, ScorePart
from patricia.score.perform import ACCENTS, BREATH_MARK
from patricia.score.timing import OpeningTempo, TempoMap
from patricia.score.underlay.echoes import words_of_each
from patricia.score.words import TimedWord

_RECITED_SECONDS = 0.2
"""The least time for each syllable on a reciting note, whose written length is only a token."""
_VOWELS = re.compile("[aeiouyáàâãéêíóôõú]+", re.IGNORECASE)
_BREATHS = frozenset((BREATH_MARK, "caesura"))
_StaffWords = dict[tuple[float, Stack], TimedWord]
"""By the beat on which the turn starts, and the stack."""
_Reading = TypeVar("_Reading")
_TurnDynamics = Mapping[float, WrittenDynamics]
"""By the beat on which the turn starts."""


class UnrolledScore:
    """The turns of a score on one timeline."""

    def __init__(self, bars: list[WrittenBar], passings: Passings) -> None:
        self.written, self._turns = bars, [turn for turn, _ in passings]
        self._starts = [0.0, *map(float, accumulate(bars[turn.bar].beats for turn in self._turns))]
        self._passings = {start: passing for start, (_, passing) in zip(self._starts, passings, strict=False)}

    def __iter__(self) -> Iterator[tuple[Turn, float]]:
        """Yield each turn, with the beat on which it starts."""
        return zip(self._turns, self._starts, strict=False)

    def heads(self, line: WrittenLine) -> Iterator[tuple[Turn, float, list[Head]]]:
        """Yield each turn, its beat, and what a line has in that bar that time."""
        for turn, start in self:
            passing, heads = self._passings[start], turn.among(line[turn.bar])
            yield turn, start, [head for head in heads if not head.occasion or head.occasion.includes(passing)]

    def bars(self, has_verses: Sequence[bool]) -> list[ScoreBar]:
        """Return the bars as sung, each whole again. `has_verses` says which written bars have several."""
        times, following = Counter[int](), None
        bars: list[ScoreBar] = []
        for turn, start in self:
            bar, verse = self.written[turn.bar], turn.verse if has_verses[turn.bar] else 0
            follows_leap, following = following not in (None, turn.bar), turn.bar + 1
            if bar.entry and bars and not follows_leap:
                bars[-1] = replace(bars[-1], beats=bars[-1].beats + bar.beats, verse=bars[-1].verse or verse)
                continue
            times[bar.written] += 1
            bars.append(
                ScoreBar(
                    bar.number,
                    start,
                    bar.beats,
                    bar.meter,
                    written=bar.written,
                    time=times[bar.written],
                    verse=verse,
                    is_pickup=bar.is_pickup,
                    follows_leap=follows_leap,
                    key=bar.key,
                    swing=None if bar.swing == STRAIGHT else bar.swing,
                    movement=bar.movement,
                    entry=bar.entry,
                )
            )
        return bars

    def timing(self, staves: Sequence[Staff], marks: Sequence[Mark]) -> tuple[TempoMap, OpeningTempo, tuple[Hold, ...]]:
        in_bars = _holds_in_each_bar([each for staff in staves for each in staff.heads()], self.written)
        fermata_ends = [self.written[bar].start + h.end for bar, own in in_bars.items() for h in own if not h.fastest]
        written = self._readings(marks, lambda holding: WrittenTempo(holding, self.written, fermata_ends))
        changes, holds = [], []
        for turn, start in self:
            changes += written[start].tempo.passage(self.written[turn.bar].start, self.written[turn.bar].end, start)
            holds += [hold.moved(start) for hold in in_bars.get(turn.bar, ())]
        return TempoMap(changes), written[0].opening if written else OpeningTempo(), tuple(holds)

    def written_dynamics(self, marks: Sequence[Mark]) -> _TurnDynamics:
        return self._readings(marks, lambda holding: WrittenDynamics(holding, self.written))

    def dynamics(self, written: _TurnDynamics) -> Dynamics | None:
        bars = ((self.written[turn.bar], start) for turn, start in self)
        passages = ((written[start].curve, bar.start, bar.end, start) for bar, start in bars)
        return Dynamics.of_passages(passages) if _is_marked(written) else None

    def _readings(self, marks: Sequence[Mark], read: Callable[[list[Mark]], _Reading]) -> dict[float, _Reading]:
        """Read the marks that hold on each turn, by its beat. One that held when passed lasts beyond its repeat."""
        in_bars: defaultdict[int, set[Occasion]] = defaultdict(set)
        for mark in marks:
            if mark.term.occasion and not isinstance(mark.term.kind, Taking):
                in_bars[mark.bar.written].add(mark.term.occasion)
        holding: frozenset[Occasion] = frozenset()
        readings: dict[frozenset[Occasion], _Reading] = {}
        by_start = {}
        for turn, start in self:
            if own := in_bars.get(self.written[turn.bar].written):
                holding = holding - own | {each for each in own if each.includes(self._passings[start])}
            if holding not in readings:
                readings[holding] = read([m for m in marks if not m.term.occasion or m.term.occasion in holding])
            by_start[start] = readings[holding]
        return by_start

    def notes(
        self, line: WrittenLine, staff: WrittenLine, dynamics: _TurnDynamics, restruck: Container[float] = ()
    ) -> tuple[ScoreNote, ...]:
        """Return a line's notes with their ties joined, except on the beats in `restruck`.

        A breath mark anywhere on its `staff` serves every section there.
        """
        breaths = [{head.end for head in heads if not _BREATHS.isdisjoint(head.marks)} for heads in staff]
        notes: list[ScoreNote] = []
        tied: dict[int, int] = {}
        for turn, start, heads in self.heads(line):
            for head in heads:
                if head.key is None or head.end <= head.beat:
                    continue
                beat, end, index = start + head.beat, start + head.end, tied.pop(head.key, None)
                marks = head.marks | {BREATH_MARK} if head.end in breaths[turn.bar] else head.marks
                if index is not None and abs(notes[index].end - beat) <= TOUCHING and beat not in restruck:
                    # Its first head says how it is struck, and its last how it ends.
                    note = notes[index]
                    marks = note.marks & ONSET_MARKS | marks.difference(ACCENTS)
                    notes[index] = replace(note, end=end, marks=marks, ties=(*note.ties, beat))
                else:
                    index, position = len(notes), self.written[turn.bar].start + head.beat
                    marks = marks | {"strong-accent"} if dynamics[start].is_accented(position) else marks
                    velocity = head.velocity or round(dynamics[start].curve.velocity_at(position))
                    notes.append(ScoreNote(beat, end, head.key, velocity, spelling=head.spelling, marks=marks))
                if head.is_tied_on:
                    tied[head.key] = index
        return tuple(sorted(notes, key=lambda note: note.beat))


def _is_marked(dynamics: _TurnDynamics) -> bool:
    return any(each.is_marked for each in dynamics.values())


def _holds_in_each_bar(heads: Sequence[tuple[int, Head]], bars: Sequence[WrittenBar]) -> dict[int, list[Hold]]:
    """Find the fermatas, which start where the last section arrives, and the notes that have a whole phrase."""
    arrivals: dict[tuple[int, float], float] = {}
    for bar, head in heads:
        if "fermata" in head.marks:
            end = min(head.end, float(bars[bar].beats))  # a whole rest may be longer than its bar
            arrivals[bar, end] = max(head.beat, arrivals.get((bar, end), head.beat))
    holds = defaultdict(list)
    for (bar, end), beat in arrivals.items():
        holds[bar].append(Hold(beat, end))
    for bar, head in heads:
        phrases = [w.text for w in head.stack.lines.values() if w.text.strip().count(" ") > 1] if head.stack else []
        syllables = max((len(_VOWELS.findall(text)) for text in phrases), default=0)
        if syllables > 3 and head.end > head.beat:
            holds[bar].append(Hold(head.beat, head.end, 60 * (head.end - head.beat) / (syllables * _RECITED_SECONDS)))
    return holds


def score_parts(
    parts: Sequence[WrittenPart], sung: Mapping[Staff, SungStaff], score: UnrolledScore, verses: Verses
) -> list[ScorePart]:
    words = {staff: _words_on(staff, score, verses) for staff in sung}
    restruck = {staff: set(_syllables_on_ties(staff, score, words[staff])) for staff in sung}
    anywhere = set().union(*restruck.values())
    made = []
    for part in parts:
        lines = [
            line
            for staff in part.staves
            if staff in sung
            for line in _sections(part, sung[staff], score, words[staff], restruck[staff] if words[staff] else anywhere)
        ]
        played = [
            staff.bars for staff in part.staves if staff.keys and (staff not in sung or sung[staff].is_also_played)
        ]
        is_melody = bool(played) and len(lines) == 1
        made += [as_melody_of(part.name, lines[0])] if is_melody else as_lines_of(part.name, lines)
        if played:
            line = _merged(played)
            dynamics = score.written_dynamics(part.marks)
            is_one_line = not lines and all(len({head.voice for head in heads}) < 2 for heads in line)
            instrument = ScorePart(
                part.name,
                score.notes(line, line, dynamics),
                dynamics=score.dynamics(dynamics),
                kind=part.kind if is_one_line else PartKind.INSTRUMENT,
                aliases=(f"{part.name} 2",) * is_melody,
            )
            made.append(instrument)
    return [part for part in made if part.notes]


def _sections(
    part: WrittenPart, sung: SungStaff, score: UnrolledScore, words: _StaffWords, restruck: set[float]
) -> list[ScorePart]:
    written = score.written_dynamics(part.marks)
    if not _is_marked(written) and sung.marks:
        written = score.written_dynamics(sung.marks)

    def own_words(line: WrittenLine) -> list[TimedWord]:
        places = ((start, head.stack) for _, start, heads in score.heads(line) for head in heads if head.stack)
        return [words[place] for place in dict.fromkeys(places) if place in words]

    notes = [score.notes(line, sung.staff.bars, written, restruck) for line in sung.lines]
    owned, dynamics = list(map(own_words, sung.lines)), score.dynamics(written)
    texts = words_of_each(list(words.values()), owned, [sorted({note.beat for note in own}) for own in notes])
    staff = ScorePart(part.name, (), dynamics=dynamics, kind=PartKind.VOICE)
    return [
        replace(staff, notes=line, section=section, words=text, own_words=frozenset(own))
        for line, text, own, section in zip_longest(notes, texts, owned, sung.sections)
    ]


def _words_on(staff: Staff, score: UnrolledScore, verses: Verses) -> _StaffWords:
    words: _StaffWords = {}
    has_leapt, following = False, 0
    for turn, start, heads in score.heads(staff.bars):
        has_leapt, following = has_leapt or turn.bar < following, turn.bar + 1
        for head in heads:
            # Notes that are for some verses alone have their words on whichever line there was room.
            asked = replace(turn, has_one_line=True) if head.occasion else turn
            if head.stack and (start, head.stack) not in words and (word := verses.word_of(head.stack, asked)):
                word = replace(word, starts_line=True) if has_leapt else word
                words[start, head.stack], has_leapt = TimedWord(start + head.beat, head.height, word), False
    return words


def _syllables_on_ties(staff: Staff, score: UnrolledScore, words: _StaffWords) -> Iterator[float]:
    """The beats where a verse has a syllable for notes that are all tied: there the tie is for the other verses."""
    tied: set[int | None] = set()
    for _, start, heads in score.heads(staff.bars) if words else ():
        for beat, group in groupby((head for head in heads if head.key is not None), lambda head: head.beat):
            chord = list(group)
            worded = [head for head in chord if head.stack and (start, head.stack) in words]
            if worded and all(head.key in tied for head in worded):
                yield start + beat
            tied = tied - {head.key for head in chord} | {head.key for head in chord if head.is_tied_on}


def _merged(lines: Sequence[WrittenLine]) -> WrittenLine:
    bars = zip(*lines, strict=True)
    return [sorted((head for heads in bar for head in heads), key=lambda head: head.beat) for bar in bars]
