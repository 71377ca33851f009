"""Bars in which one singer's verses have different rhythms, which are engraved as two voices on the staff."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from patricia.score.formats.musicxml.lines import section_count
from patricia.score.formats.musicxml.staves import TOUCHING, Head, Staff

_FEWEST_STACKED = 3


def part_verse_rhythms(staff: Staff) -> None:
    """Give each verse notes of its own in such bars, if the staff has only one singer everywhere else."""
    stacked = Counter(line for _, stack in staff.stacks if len(stack.lines) > 1 for line in stack.lines)
    lines = sorted(line for line, count in stacked.items() if count >= _FEWEST_STACKED)
    parted = {bar for bar, heads in enumerate(staff.bars) if _has_two_rhythms(heads, lines)} if lines[1:] else set()
    if not parted or section_count(Staff([heads for bar, heads in enumerate(staff.bars) if bar not in parted])) > 1:
        return
    for bar in parted:
        heads = staff.bars[bar]
        own = [head for line in lines for head in _notes_for(line, lines, heads)]
        staff.bars[bar] = sorted([*own, *(head for head in heads if head.key is None)], key=lambda head: head.beat)


def _has_two_rhythms(heads: Sequence[Head], lines: Sequence[int]) -> bool:
    """Whether the verses' syllables fall differently, on voices that have words or else double one another."""
    voices = _voices(heads)
    if len(voices) < 2:
        return False
    syllables = [{(head.beat, head.stack) for head in heads if _has(head, line)} for line in lines]
    rhythms = [frozenset(beat for beat, _ in each) for each in syllables]
    if len(set(rhythms) - {frozenset()}) < 2 or list(map(len, rhythms)) != list(map(len, syllables)):
        return False
    worded = {(head.beat, head.key) for voice in voices if any(head.stack for head in voice) for head in voice}
    return all((voice[0].beat, voice[0].key) in worded for voice in voices)


def _notes_for(line: int, lines: Sequence[int], heads: Sequence[Head]) -> Iterator[Head]:
    """The notes that have a verse's syllables, and between them those of the voice that agrees best with these."""
    worded = [head for head in heads if _has(head, line)]
    stacks = {head.beat: head.stack for head in worded}

    def misfit(voice: Sequence[Head]) -> tuple[int, int]:
        return len(stacks.keys() ^ {head.beat for head in voice}), -sum(_has(head, line) for head in voice)

    # A second voice is often written for only part of the bar.
    top, *lower = _voices(heads)
    filled = ([*(h for h in top if not own[0].beat <= h.beat < own[-1].end - TOUCHING), *own] for own in lower)
    voice = min([top, *filled], key=misfit) if worded else top
    keys = {(head.beat, head.key) for head in worded}
    notes = [head for head in voice if head.beat not in stacks or (head.beat, head.key) in keys]
    taken = {(head.beat, head.key) for head in notes}
    notes += [head for head in worded if (head.beat, head.key) not in taken]
    chords = [list(chord) for _, chord in groupby(sorted(notes, key=lambda head: head.beat), lambda head: head.beat)]
    # The first verse's notes also serve any line that has none of its own.
    named = frozenset(lines[1:]) if line == lines[0] else frozenset((line,))
    for chord, until in zip(chords, [*(chord[0].beat for chord in chords[1:]), float("inf")], strict=True):
        for head in chord:
            end = until if until < head.end - TOUCHING else head.end
            yield replace(head, end=end, stack=stacks.get(head.beat), lines=named, is_usual=line == lines[0])


def _voices(heads: Sequence[Head]) -> list[list[Head]]:
    notes = sorted((head for head in heads if head.key is not None), key=lambda head: head.voice)
    return [list(voice) for _, voice in groupby(notes, lambda head: head.voice)]


def _has(head: Head, line: int) -> bool:
    return head.stack is not None and line in head.stack.lines
