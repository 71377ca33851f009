"""From the staves of a file to the parts of a score: one for each section, and one for each instrument."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, zip_longest

from patricia.score.casting.naming import as_lines_of, as_melody_of
from patricia.score.formats.musicxml.choir import SungStaff, WrittenPart
from patricia.score.formats.musicxml.markings import WrittenDynamics
from patricia.score.formats.musicxml.staves import Stack, Staff, WrittenLine
from patricia.score.formats.musicxml.unrolled import UnrolledScore
from patricia.score.formats.musicxml.verses import Verses
from patricia.score.model import PartKind, ScorePart
from patricia.score.underlay.echoes import words_of_each
from patricia.score.words import TimedWord

_StaffWords = dict[tuple[float, Stack], TimedWord]
"""By the beat on which the turn starts, and the stack."""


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
            dynamics = WrittenDynamics(part.marks, score.written)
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
    written = WrittenDynamics(part.marks, score.written)
    if not written.is_marked and sung.marks:
        written = WrittenDynamics(sung.marks, score.written)

    def own_words(line: WrittenLine) -> list[TimedWord]:
        places = ((start, head.stack) for _, start, heads in score.heads(line) for head in heads if head.stack)
        return [words[place] for place in dict.fromkeys(places) if place in words]

    notes = [score.notes(line, sung.staff.bars, written, restruck) for line in sung.lines]
    owned, dynamics = list(map(own_words, sung.lines)), score.dynamics(written)
    texts = words_of_each(list(words.values()), owned, [sorted({note.beat for note in own}) for own in notes])
    return [
        ScorePart(
            part.name,
            line,
            dynamics=dynamics,
            kind=PartKind.VOICE,
            section=section,
            words=text,
            own_words=frozenset(own),
        )
        for line, text, own, section in zip_longest(notes, texts, owned, sung.sections)
    ]


def _words_on(staff: Staff, score: UnrolledScore, verses: Verses) -> _StaffWords:
    words: _StaffWords = {}
    has_leapt, following = False, 0
    for turn, start, heads in score.heads(staff.bars):
        has_leapt, following = has_leapt or turn.bar < following, turn.bar + 1
        for head in heads:
            if head.stack and (start, head.stack) not in words and (word := verses.word_of(head.stack, turn)):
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
