"""What holds for only some of the times through a bar: a line of words, or the notes under "só na 2ª vez"."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from math import inf

from patricia.doubts import Doubt, Place, doubt
from patricia.errors import excerpt
from patricia.score.formats.musicxml.choir import WrittenPart
from patricia.score.formats.musicxml.directions import Taking
from patricia.score.formats.musicxml.occasions import Occasion, Passing
from patricia.score.formats.musicxml.outline import Mark, WrittenBar
from patricia.score.formats.musicxml.roadmap import Turn
from patricia.score.formats.musicxml.signs import DA_CAPO, DAL_SEGNO
from patricia.score.formats.musicxml.staves import TOUCHING, Head, Staff
from patricia.translation import Text

_MOST_TUNE_BARS = 2
"""A verse may have this many bars of the tune to itself. Over more, the words must have meant only a few notes."""
Passings = list[tuple[Turn, Passing]]


def passings_of(turns: Sequence[Turn], staves: Sequence[Staff], only: int | None) -> Passings:
    """Count the times through each bar. Where a line of words names its times, the turn takes that line."""
    visits, seen = Counter(turn.bar for turn in turns), Counter[int]()
    stacks = [each for staff in staves for each in staff.stacks]
    verses = {line: n for n, line in enumerate(sorted({line for _, stack in stacks for line in stack.lines}), 1)}
    stated: defaultdict[int, dict[int, Occasion]] = defaultdict(dict)
    for bar, stack in () if only else stacks:
        stated[bar] |= stack.occasions
    passings = []
    for turn in turns:
        seen[turn.bar] += 1
        # A verse that is sung alone stands for that time through.
        time = only if only and visits[turn.bar] == 1 else seen[turn.bar]
        passing = Passing(time, turn.verse, seen[turn.bar] == visits[turn.bar])
        due = [verses[line] for line, occasion in stated[turn.bar].items() if occasion.includes(passing)]
        passings.append((replace(turn, verse=due[0]), passing._replace(verse=due[0])) if due else (turn, passing))
    return passings


def restrict(parts: Sequence[WrittenPart], bars: Sequence[WrittenBar], passings: Passings | None) -> None:
    """Give an occasion to the notes under each mark such as "2nd time only". One that is unclear becomes unknown.

    With the `passings` of the whole piece, so does one that names a time which never comes.
    """
    by_bar: defaultdict[int, list[Passing]] = defaultdict(list)
    for turn, passing in passings or ():
        by_bar[turn.bar].append(passing)
    stops = [bar.end for bar, following in pairwise(bars) if _ends_passage(bar, following)] + [bars[-1].end]
    tune = next((part for part in parts if any(staff.stacks for staff in part.staves)), None)
    for part in parts:
        marks = sorted((m for m in part.marks if m.term.kind in (Taking.ONLY, Taking.ALWAYS)), key=lambda m: m.position)
        has_words = bool(marks) and any(staff.stacks for staff in part.staves)
        for mark, following in zip(marks, [*(mark.position for mark in marks[1:]), inf], strict=False):
            if not (occasion := mark.term.occasion):
                continue
            stop = stops[min(bisect_right(stops, mark.position + TOUCHING), len(stops) - 1)]
            is_drawn = mark.end > mark.position
            heads = _heads_under(part, bars, mark, mark.end if is_drawn else min(stop, following))
            covered = {bar for bar, _ in heads}
            comes = passings is None or any(occasion.includes(each) for bar in covered for each in by_bar[bar])
            is_too_long = part is tune and occasion.counts_verses and not is_drawn and len(covered) > _MOST_TUNE_BARS
            # Over two sections on a staff, the words do not say which of them is meant.
            is_shared = has_words and any(a == b and h.end > k.beat + TOUCHING for (a, h), (b, k) in pairwise(heads))
            if not (heads and comes) or is_too_long or is_shared:
                mark.term = replace(mark.term, kind=Taking.UNKNOWN, occasion=None)
                continue
            for _, head in heads:
                head.occasion = occasion


def without_idle_bars(passings: Passings, staves: Sequence[Staff]) -> Passings:
    """Leave out a bar whose notes are all for other verses."""

    def is_idle(bar: int, passing: Passing) -> bool:
        occasions = {head.occasion for staff in staves for head in staff.bars[bar] if head.key is not None}
        return bool(occasions) and all(e and e.counts_verses and not e.includes(passing) for e in occasions)

    marked = {bar for staff in staves for bar, head in staff.heads() if head.occasion}
    return [(turn, passing) for turn, passing in passings if turn.bar not in marked or not is_idle(turn.bar, passing)]


def unperformed(
    parts: Sequence[WrittenPart], sung: Mapping[Staff, object], bars: Sequence[WrittenBar]
) -> Iterator[Doubt]:
    """State what a singer would obey, and Patricia does not."""
    numbers = {bar.written: bar.number for bar in bars}
    for part in parts:
        staves = [staff for staff in part.staves if staff in sung]
        found: list[tuple[Text, int]] = [each for staff in staves for each in staff.unperformed.items()]
        found += [(excerpt(m.term.word), m.bar.written) for m in part.marks if staves and m.term.kind is Taking.UNKNOWN]
        for what, bar in found:
            place = Place(part=part.name, bar=numbers[bar])
            yield doubt("unperformed", "{place}: {what} is not performed.", place=place, what=what)


def _ends_passage(bar: WrittenBar, following: WrittenBar) -> bool:
    turns_back = bar.repeat_times or {DA_CAPO, DAL_SEGNO} & bar.signs.keys()
    return bool(turns_back or following.opens_repeat or following.movement != bar.movement)


def _heads_under(part: WrittenPart, bars: Sequence[WrittenBar], mark: Mark, end: float) -> list[tuple[int, Head]]:
    """The notes from a mark to `end`, in order. For a verse, they stop where other verses have words again."""
    occasion = mark.term.occasion
    most_lines = len(occasion.numbers) if occasion and occasion.counts_verses and not occasion.is_excepted else inf
    heads: list[tuple[int, Head]] = []
    for index in range(max(0, bisect_right(bars, mark.position, key=lambda bar: bar.start) - 1), len(bars)):
        notes = (head for staff in part.staves for head in staff.bars[index] if head.key is not None)
        if bars[index].start >= end - TOUCHING:
            break
        for head in sorted(notes, key=lambda head: head.beat):
            if mark.position - TOUCHING <= bars[index].start + head.beat < end - TOUCHING:
                if head.stack and len(head.stack.lines) > most_lines:
                    return heads
                heads.append((index, head))
    return heads
