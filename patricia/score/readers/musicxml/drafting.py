"""From the staves of a score to the parts of a draft: one for each section, and one for each instrument."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, zip_longest

from patricia.score.readers.draft import DraftPart
from patricia.score.readers.musicxml.choir import SungStaff, WrittenPart
from patricia.score.readers.musicxml.dynamics import Dynamics
from patricia.score.readers.musicxml.heads import Head, Stack, Staff, WrittenLine
from patricia.score.readers.musicxml.performance import Performed, StaffPerformer
from patricia.score.readers.musicxml.unrolled import UnrolledScore
from patricia.score.readers.musicxml.verses import Verses
from patricia.score.readers.naming import as_lines_of, as_melody_of
from patricia.score.sections import Kind
from patricia.score.underlay.echoes import words_of_each
from patricia.score.words import TimedWord

_StaffWords = dict[tuple[float, Stack], TimedWord]
"""By the beat on which the turn starts, and the stack."""


def draft_parts(
    parts: Sequence[WrittenPart], sung: Mapping[Staff, SungStaff], score: UnrolledScore, verses: Verses
) -> list[DraftPart]:
    words = {staff: _words_on(staff, score, verses) for staff in sung}
    restruck = {staff: set(_syllables_on_ties(staff, score, words[staff])) for staff in sung}
    anywhere = set().union(*restruck.values())
    drafts = []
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
        drafts += [as_melody_of(part.name, lines[0])] if is_melody else as_lines_of(part.name, lines)
        if played:
            line = _merged(played)
            performed = StaffPerformer(score, line, Dynamics(part.marks, score.written)).played(part.name, line)
            is_one_line = not lines and all(len({head.voice for head in heads}) < 2 for heads in line)
            own = replace(performed.part, aliases=(f"{part.name} 2",) * is_melody)
            drafts.append(DraftPart(own, part.kind if is_one_line else Kind.INSTRUMENT, performed.slots))
    return [draft for draft in drafts if draft.part.notes]


def _sections(
    part: WrittenPart, sung: SungStaff, score: UnrolledScore, words: _StaffWords, restruck: set[float]
) -> list[DraftPart]:
    dynamics = Dynamics(part.marks, score.written)
    if not dynamics.is_marked and sung.marks:
        dynamics = Dynamics(sung.marks, score.written)
    performer = StaffPerformer(score, sung.staff.bars, dynamics)

    def word_at(head: Head, turn_start: float) -> TimedWord | None:
        return words.get((turn_start, head.stack)) if head.stack else None

    performed: list[Performed] = [
        performer.sung(part.name, line, word_at, restruck.__contains__) for line in sung.lines
    ]
    slots = [list(each.slots.values()) for each in performed]
    lines = words_of_each(list(words.values()), [each.words for each in performed], slots)
    drafts = [
        DraftPart(each.part, Kind.VOICE, each.slots, line, frozenset(each.words))
        for each, line in zip(performed, lines, strict=True)
    ]
    return [replace(draft, section=section) for draft, section in zip_longest(drafts, sung.sections)]


def _words_on(staff: Staff, score: UnrolledScore, verses: Verses) -> _StaffWords:
    words: _StaffWords = {}
    has_leapt, following = False, 0
    for turn, start in score:
        has_leapt, following = has_leapt or turn.bar < following, turn.bar + 1
        for head in staff.bars[turn.bar] if turn.bar < len(staff.bars) else ():
            if head.stack and (start, head.stack) not in words and (word := verses.word_of(head.stack, turn)):
                word = replace(word, starts_line=True) if has_leapt else word
                words[start, head.stack], has_leapt = TimedWord(start + head.beat, head.height, word), False
    return words


def _syllables_on_ties(staff: Staff, score: UnrolledScore, words: _StaffWords) -> Iterator[float]:
    """The beats where a verse has a syllable for notes that are all tied: there the tie is for the other verses."""
    tied: set[int | None] = set()
    for turn, start in score if words else ():
        heads = (head for head in staff.bars[turn.bar] if head.key is not None) if turn.bar < len(staff.bars) else ()
        for beat, group in groupby(heads, lambda head: head.beat):
            chord = list(group)
            worded = [head for head in chord if head.stack and (start, head.stack) in words]
            if worded and all(head.key in tied for head in worded):
                yield start + beat
            tied = tied - {head.key for head in chord} | {head.key for head in chord if head.is_tied_on}


def _merged(lines: Sequence[WrittenLine]) -> WrittenLine:
    bars = zip(*lines, strict=True)
    return [sorted((head for heads in bar for head in heads), key=lambda head: head.beat) for bar in bars]
