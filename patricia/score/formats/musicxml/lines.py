"""From a staff to its lines: one for each section that reads from it.

Engravers mix chords, second voices and shared heads freely, so a notated voice says little about who sings a note.
The number of sections is decided once, from the whole staff. Then at each moment the notes that start are shared by
pitch among the sections that are free.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from patricia.score.formats.musicxml.staves import TOUCHING, Head, Staff, WrittenLine

MOST_SECTIONS = 4
_SHARES = {2: 0.2, 3: 0.5, 4: 0.5}
"""For each number of sections, the least share of the staff's time in which that many notes sound."""
_OWN_SYLLABLES = 4
"""A second voice that sings this many syllables against the first is a section, however briefly."""


def thickness_of(staff: Staff) -> dict[int, float]:
    """For each number of notes, the beats in which that many sound together."""
    beats: defaultdict[int, float] = defaultdict(float)
    for heads in staff.bars:
        edges = sorted(edge for h in heads if h.key is not None and h.is_usual for edge in ((h.beat, 1), (h.end, -1)))
        sounding = 0
        for (beat, change), (until, _) in pairwise(edges):
            sounding += change
            beats[sounding] += (until - beat) * (sounding > 0)
    return beats


def section_count(staff: Staff) -> int:
    thickness = thickness_of(staff)
    least = {count: share * sum(thickness.values()) for count, share in _SHARES.items()}
    counts = [n for n in least if sum(beats for notes, beats in thickness.items() if notes >= n) >= least[n] > 0]
    worded = {(bar, head.beat, head.stack) for bar, head in staff.heads() if head.stack and head.is_usual}
    stacks_at = Counter((bar, beat) for bar, beat, _ in worded)
    has_two_texts = sum(count > 1 for count in stacks_at.values()) >= _OWN_SYLLABLES
    return max([1 + has_two_texts, *counts])


def sung_lines(staff: Staff, count: int) -> list[WrittenLine]:
    """The staff's notes, shared among `count` sections from the top down."""
    if count == 1:
        return [[_without_doubles(heads) for heads in staff.bars]]
    sharer = _Sharer(count, by_stems=_is_in_strict_voices(staff))
    bars = [sharer.share(heads) for heads in staff.bars]
    return [[_without_doubles(bar[section]) for bar in bars] for section in range(count)]


def top_line(staff: Staff) -> WrittenLine:
    """The melody of a keyboard's staff: each note that is the highest as it starts."""
    line: WrittenLine = []
    for heads in staff.bars:
        line.append([])
        for _, group in groupby((head for head in heads if head.key is not None), lambda head: head.beat):
            top = next(group)
            if not line[-1] or line[-1][-1].end <= top.beat + TOUCHING or top.height > line[-1][-1].height:
                line[-1].append(top)
    return line


def _is_in_strict_voices(staff: Staff) -> bool:
    """Whether no stem has two heads. Only there can stems be trusted to show that two sections cross."""
    return all(len({(head.beat, head.voice) for head in heads}) == len(heads) for heads in staff.bars)


def _without_doubles(heads: Sequence[Head]) -> list[Head]:
    """The notes, with one of any that a section would sing twice at once."""
    kept: dict[tuple[float, int, frozenset[int], bool], Head] = {}
    for head in heads:
        if head.key is not None:
            place = head.beat, head.key, head.lines, head.is_usual
            other = kept.setdefault(place, head)
            if head.stack and not other.stack:
                kept[place] = head
    return list(kept.values())


class _Sharer:
    """Takes a staff's bars in order, and gives each section its heads."""

    def __init__(self, count: int, by_stems: bool) -> None:
        self._count, self._by_stems = count, by_stems
        self._last: list[list[Head]] = [[] for _ in range(count)]
        """What each section began most lately."""

    def share(self, heads: Sequence[Head]) -> list[list[Head]]:
        bar: list[list[Head]] = [[] for _ in range(self._count)]
        rests = deque(head for head in heads if head.key is None)
        resting: list[Head] = []
        starts = {b: list(g) for b, g in groupby((h for h in heads if h.key is not None), lambda head: head.beat)}
        for beat, starting in starts.items():
            ends = [[head.end for head in last] if sung else [0.0] for last, sung in zip(self._last, bar, strict=True)]
            free = [i for i in range(self._count) if min(ends[i]) <= beat + TOUCHING]
            ordered = self._from_the_top(starting, starts)
            if not free:
                free = [self._leaving_a_unison(bar, ordered[0])]
            silent = [i for i in free if max(ends[i]) <= beat + TOUCHING]
            free = silent if len(silent) >= len(ordered) else free
            while rests and rests[0].beat <= beat + TOUCHING:
                resting.append(rests.popleft())
            resting = [rest for rest in resting if rest.end > beat + TOUCHING]
            shares = _shared_among(free, ordered, resting)
            self._keep_ties(shares)
            for section, share in shares.items():
                bar[section] += share
                self._last[section] = share
        return bar

    def _from_the_top(self, heads: list[Head], starts: dict[float, list[Head]]) -> list[Head]:
        if self._by_stems and sorted(head.stem for head in heads) == ["down", "up"]:
            return sorted(heads, key=lambda head: head.stem != "up")
        longest = max(head.end for head in heads)

        def heading(head: Head) -> int:
            # Of two notes in unison, the one that moves first shows whose it is by where it goes.
            return starts[head.end][0].height if head.end < longest and head.end in starts else head.height

        return sorted(heads, key=lambda head: (-head.height, -heading(head), head.voice))

    def _leaving_a_unison(self, bar: list[list[Head]], new: Head) -> int:
        """The section for a note that starts while all are busy. One that only shared a head leaves it here."""
        nearest = min(range(self._count), key=lambda i: abs(self._last[i][0].height - new.height))
        held = self._last[nearest][0]
        sharing = [i for i in range(self._count) if held in self._last[i]]
        if len(sharing) == 1:
            return nearest
        leaving = sharing[0] if (new.height, held.voice) > (held.height, new.voice) else sharing[-1]
        bar[leaving][bar[leaving].index(held)] = replace(held, end=new.beat, is_tied_on=False)
        return leaving

    def _keep_ties(self, shares: dict[int, list[Head]]) -> None:
        """A tied note stays with its section, even where the other has crossed it."""

        def goes_on(section: int, share: list[Head]) -> bool:
            return any(old.is_tied_on and old.key == new.key for old in self._last[section] for new in share)

        for one, other in pairwise(shares):
            is_kept = goes_on(one, shares[one]) or goes_on(other, shares[other])
            if not is_kept and (goes_on(one, shares[other]) or goes_on(other, shares[one])):
                shares[one], shares[other] = shares[other], shares[one]


def _shared_among(free: list[int], heads: list[Head], rests: Sequence[Head]) -> dict[int, list[Head]]:
    """The heads, which are in order from the top, for each of the free sections that sings."""
    for rest in rests[: max(0, len(free) - len(heads))]:
        is_above = heads[0].stem == "down" if heads[0].stem else rest.voice < min(head.voice for head in heads)
        free = free[1:] if is_above else free[:-1]
    if len(heads) <= len(free):
        return {section: [heads[i * len(heads) // len(free)]] for i, section in enumerate(free)}
    mains = [*heads[: len(free) - 1], heads[-1]]
    shares = [[head] for head in mains]
    for extra in heads[len(free) - 1 : -1]:
        shares[min(range(len(mains)), key=lambda i: _distance(extra, mains[i], i == len(mains) - 1))].append(extra)
    return dict(zip(free, shares, strict=True))


def _distance(extra: Head, main: Head, is_lowest: bool) -> tuple[bool, bool, int]:
    """An extra note divides the bass that it doubles, or else the section on its stem, or else the nearest."""
    semitones = abs(extra.height - main.height)
    return not (is_lowest and semitones == 12 and main.height < 48), extra.voice != main.voice, semitones
