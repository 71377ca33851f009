"""Backing voices: which part leads, and how the others sing, in whole words, what it has at each moment."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence

from patricia.score.casting.sections import is_backing
from patricia.score.model import Score, ScorePart
from patricia.score.timing import TempoMap
from patricia.score.underlay.slots import Slot, divided, index_at, is_entry, share_together, slots_of
from patricia.score.underlay.word_line import WordLine
from patricia.score.words import TOGETHER_BEATS

_TOGETHER_SHARE = 0.8
_BACKING_SHARE = 0.7
"""A part that is heard under less than this share of the lead's notes cannot have all the words."""
_EARLY_BEATS = 0.5
"""A voice that comes in so long before a word of the lead's has that word, and not the one before."""


def lead_among(score: Score, singers: Sequence[int]) -> int:
    """Find the part that a lyric is fitted to: the first of these, unless that only backs another."""
    if len(singers) == 1:
        return singers[0]
    slots = {i: slots_of(score, score.parts[i]) for i in singers}
    fullest = max(singers, key=lambda i: (not is_backing(score.parts[i].name), len(slots[i])))
    beats = [slot.beat for slot in slots[fullest]]
    return next(i for i in singers if i == fullest or not sings_behind(score.parts[i], slots[i], beats))


def sings_behind(part: ScorePart, slots: Sequence[Slot], lead: Sequence[float]) -> bool:
    """Whether a part only joins in with a lead who sings on these beats."""
    if is_backing(part.name):
        return True
    spans = ((slot.beat - TOGETHER_BEATS, slot.end - TOGETHER_BEATS) for slot in slots)
    heard_under = sum(bisect_left(lead, end) - bisect_left(lead, start) for start, end in spans)
    is_together = share_together([slot.beat for slot in slots], lead) >= _TOGETHER_SHARE
    return is_together and heard_under < _BACKING_SHARE * len(lead)


def backing_line(slots: Sequence[Slot], line: WordLine, clock: TempoMap) -> Iterator[tuple[Slot, int | None]]:
    """Yield each slot with the index of its syllable, or None for a hold. Too few notes are divided."""
    for phrase in _phrases(slots, line):
        first = line.start_of_word(_sounding(line, phrase[0].beat))
        last = max(first, bisect_left(line.beats, phrase[-1].end - TOGETHER_BEATS) - 1)
        beats = line.beats[first : line.end_of_word(last)]
        pieces = _enough_for(beats, phrase, clock)
        starts, taken, at = [piece.beat for piece in pieces], {0: first}, 0
        for i in range(1, len(beats)):
            at = min(max(at + 1, nearest(starts, beats[i])), len(pieces) - len(beats) + i)
            taken[at] = first + i
        yield from ((piece, taken.get(i)) for i, piece in enumerate(pieces))


def _phrases(slots: Sequence[Slot], line: WordLine) -> Iterator[Sequence[Slot]]:
    """A rest ends a phrase, unless both voices go on with one word after it."""
    start = 0
    for i in range(1, len(slots)):
        together = index_at(line.beats, slots[i].beat)
        word = line.beats[line.start_of_word(together)] if together is not None else slots[i].beat
        if is_entry(slots, i) and word >= slots[i - 1].end - TOGETHER_BEATS:
            yield slots[start:i]
            start = i
    yield slots[start:]


def _sounding(line: WordLine, beat: float) -> int:
    """The syllable that starts with a beat or just after it, or else the one before."""
    after = bisect_left(line.beats, beat - TOGETHER_BEATS)
    return after if after < len(line) and line.beats[after] <= beat + _EARLY_BEATS else max(0, after - 1)


def _enough_for(beats: Sequence[float], phrase: Sequence[Slot], clock: TempoMap) -> list[Slot]:
    """Strike notes again where the lead sings furthest from their starts, and then halve the longest."""
    starts = [slot.beat for slot in phrase]
    furthest = sorted(beats, key=lambda beat: -abs(starts[nearest(starts, beat)] - beat))
    within = (beat for beat in furthest if _is_inside(phrase[max(0, bisect_right(starts, beat) - 1)], beat))
    cuts = sorted(set(list(within)[: max(0, len(beats) - len(phrase))]))
    pieces: list[Slot] = []
    for slot, end in zip(phrase, [*starts[1:], phrase[-1].end], strict=True):
        pieces += divided(slot, cuts[bisect_right(cuts, slot.beat) : bisect_left(cuts, end)], clock)
    while len(pieces) < len(beats):
        longest = max(range(len(pieces)), key=lambda i: pieces[i].end - pieces[i].beat)
        slot = pieces[longest]
        pieces[longest : longest + 1] = divided(slot, [(slot.beat + slot.end) / 2], clock)
    return pieces


def _is_inside(slot: Slot, beat: float) -> bool:
    return slot.beat + TOGETHER_BEATS < beat < slot.end - TOGETHER_BEATS


def nearest(starts: Sequence[float], time: float) -> int:
    """The index of the nearest of these ordered times."""
    after = min(bisect_left(starts, time), len(starts) - 1)
    return after - 1 if after and time - starts[after - 1] < starts[after] - time else after
