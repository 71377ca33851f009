"""Notes on a singer's staff that are an instrument's: small ones with no words, and those marked "Instrumental"."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from patricia.doubts import Doubt, Place, doubt
from patricia.score.formats.musicxml.choir import WrittenPart
from patricia.score.formats.musicxml.outline import WrittenBar
from patricia.score.formats.musicxml.signs import DA_CAPO, DAL_SEGNO
from patricia.score.formats.musicxml.staves import Head, Staff
from patricia.score.model import PartKind

_LEAST_SMALL_NOTES = 4
"""Fewer in a row are an ornament, or another verse's rhythm."""
_Run = list[tuple[int, Head]]
"""Heads, each with its bar."""


def interlude_parts(parts: Sequence[WrittenPart], bars: Sequence[WrittenBar], doubts: list[Doubt]) -> list[WrittenPart]:
    """Take the instrument's notes off the staves that have words, and return a part that plays them, if any."""
    played = Staff([[] for _ in bars])
    for name, staff in ((part.name, staff) for part in parts for staff in part.staves if staff.stacks):
        moved = {head for run in _small_runs(staff) for _, head in run}
        for line, run in _marked_runs(staff, bars):
            doubts.append(
                doubt(
                    "instrumental",
                    "{place}: line {index} of the words has a direction in place of words, so its notes are played, "
                    "not sung, as far as bar {last}.",
                    place=Place(part=name, bar=bars[run[0][0]].number),
                    index=line,
                    last=bars[run[-1][0]].number,
                )
            )
            if not any(head.stack for _, head in run):
                moved.update(head for _, head in run)
                continue
            for bar, head in run:
                if (line in head.lines) != head.is_usual:
                    played.bars[bar].append(replace(head, stack=None, lines=frozenset([line]), is_usual=False))
                    head.lines ^= {line}
        for own, heads in zip(played.bars, staff.bars, strict=True) if moved else ():
            own += [head for head in heads if head in moved]
            heads[:] = [head for head in heads if head not in moved]
    return [WrittenPart("Instrumental", PartKind.INSTRUMENT, [played], [])] if played.keys else []


def _small_runs(staff: Staff) -> Iterator[_Run]:
    """Small notes that move with the syllables are a descant, and are left to be sung."""
    voices: defaultdict[int, _Run] = defaultdict(list)
    for bar, head in staff.heads():
        if head.key is not None:
            voices[head.voice].append((bar, head))
    syllables = {(bar, head.beat) for bar, head in staff.heads() if head.stack}
    for voice in voices.values():
        for is_small, group in groupby(voice, lambda each: each[1].is_small):
            run = list(group) if is_small else []
            onsets = {(bar, head.beat) for bar, head in run}
            is_wordless = 2 * len(onsets & syllables) < len(onsets) and not any(head.stack for _, head in run)
            if is_wordless and len(onsets) >= _LEAST_SMALL_NOTES:
                yield run


def _marked_runs(staff: Staff, bars: Sequence[WrittenBar]) -> Iterator[tuple[int, _Run]]:
    """Each with its line of words. It lasts until that line has words again, or the music turns back."""
    runs: dict[int, _Run] = {}
    for index, (bar, heads) in enumerate(zip(bars, staff.bars, strict=True)):
        for head in (head for head in heads if head.key is not None):
            yield from [(line, runs.pop(line)) for line in list(runs) if head.stack and line in head.stack.lines]
            for line in head.wordless_lines:
                runs.setdefault(line, [])
            for run in runs.values():
                run.append((index, head))
        if bar.repeat_times or DA_CAPO in bar.signs or DAL_SEGNO in bar.signs:
            yield from runs.items()
            runs = {}
    yield from runs.items()
