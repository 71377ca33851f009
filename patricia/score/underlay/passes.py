"""Sharing a lyric's stanzas among times through a tune, in the reading of its sheet that the tune bears out."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import TypeVar

from patricia.lyrics.lyric import Lyric
from patricia.lyrics.pieces import Bond, vowels_meet
from patricia.score.limits import check_size
from patricia.score.model import Score
from patricia.score.underlay.laying import LyricPass, slots_from
from patricia.score.underlay.slots import Slot

_Item = TypeVar("_Item")
_Split = tuple[float, list[Lyric]]
"""A cost, and the lyric for each time through."""

_TOO_MANY = 2.0
"""What a syllable with no note costs, against 1 for a note with no syllable."""
_PART_OF_THE_TUNE, _EACH_NOTE_UNUSED = 5.0, 0.1
_FEWEST_UNMARKED_LINES, _UNMARKED_STANZAS = 4, 3.0
"""A sheet may have lost its blank lines. Then the tune can go round again at any line's end, at this cost."""
_MOST_TRIED, _MOST_SYLLABLES_TRIED = 6, 3000


def passes_of(score: Score, slots: Sequence[Slot], lyric: Lyric, start: float | None) -> list[LyricPass]:
    """Fit the lyric to a part's slots, as many times as its stanzas need. No word comes before the beat `start`."""
    notes = slots_from(slots, start)
    if not notes:
        return [LyricPass(lyric, start)]
    candidates = _candidates(lyric, len(notes))
    most = max(len(lyrics) for _, lyrics in candidates)
    check_size(lyric.source, most * sum(len(each.notes) for each in score.parts), most * score.seconds)
    if not lyric.pieces:
        return [LyricPass(each, start, skips_opening=i > 0) for i, each in enumerate(candidates[0][1])]
    from patricia.score.underlay.fitting.fit import Fitting
    from patricia.score.underlay.fitting.prosody import prosody_of

    prosody = prosody_of(score, notes)
    tried = ((Fitting(lyrics, prosody, start is None), doubt, lyrics) for doubt, lyrics in candidates)
    fitting, _, lyrics = min(tried, key=lambda each: each[0].cost + each[1])
    fits = fitting.fits()
    # A pass may start or stop only where some stanza does. Anywhere else, words are missing.
    stanza_lines = set(lyrics[0].stanza_lines)
    inner = {n for fit in fits for line, n in fit.first_notes.items() if line in stanza_lines and n > fit.worded.start}
    opening, ending = fits[0].worded.start, fits[-1].worded.stop
    return [
        LyricPass(
            each,
            start,
            notes,
            fit,
            skips_opening=i > 0 and (fit.worded.start == opening or fit.worded.start in inner),
            skips_ending=fit.worded.stop in inner or (fit.worded.stop == ending and i + 1 < len(fits)),
        )
        for i, (each, fit) in enumerate(zip(lyrics, fits, strict=True))
    ]


def _candidates(lyric: Lyric, notes: int) -> list[_Split]:
    """The readings and splits that count best, each with its reading's unlikeliness. Fitting them costs more."""
    if len(lyric.syllables) == notes:
        return [(0.0, [lyric])]
    is_short = len(lyric.syllables) <= _MOST_SYLLABLES_TRIED
    readings = [(lyric, 0.0), *(lyric.other_readings() if is_short else ())]
    lines = sorted({syllable.line for syllable in lyric.syllables})
    if is_short and lyric.pieces and len(lines) >= _FEWEST_UNMARKED_LINES and len(lyric.syllables) > 1.7 * notes:
        readings.append((replace(lyric, stanza_lines=tuple(lines[1:])), _UNMARKED_STANZAS))
    splits = [(misfit, doubt, lyrics) for each, doubt in readings for misfit, lyrics in _splits(each, notes)]
    splits.sort(key=lambda split: split[0] / len(split[2]) + split[1])
    return [(doubt, lyrics) for _, doubt, lyrics in splits[: _MOST_TRIED if is_short else 1]]


def _splits(lyric: Lyric, notes: int) -> Iterator[_Split]:
    """The lyric in runs of whole stanzas: where each run fills the tune, and where one may take part of it."""
    most = Counter(bisect_right(lyric.stanza_lines, syllable.line) for syllable in lyric.syllables)
    joins = Counter(bisect_right(lyric.stanza_lines, line) for line in _lines_of_joins(lyric))
    stanzas, first_lines = list(most), [0, *lyric.stanza_lines]
    longest, shortest = ([0, *accumulate(most[i] - share * joins[i] for i in stanzas)] for share in (0, 1))
    found = []
    for may_be_part in (False, True)[: 1 + bool(lyric.pieces)]:

        def misfit(first: int, end: int, may_be_part: bool = may_be_part) -> float:
            spare: float = notes - longest[end] + longest[first]
            spare = min(spare, _PART_OF_THE_TUNE + _EACH_NOTE_UNUSED * spare) if may_be_part and first else spare
            # Of two splits that count alike, the better has each run open with a stanza like the first.
            unlike = min(1.0, abs(most[stanzas[first]] - most[stanzas[0]]) / most[stanzas[0]])
            return max(spare, _TOO_MANY * (shortest[end] - shortest[first] - notes), 0) + unlike

        cost, cuts = _cheapest_cuts(longest, 3 * notes, misfit)
        if cuts not in found:
            found.append(cuts)
            edges = [first_lines[stanzas[cut]] for cut in cuts]
            spans = pairwise([*edges, lyric.syllables[-1].line + 1])
            yield cost, [_between(lyric, *span) for span in spans] if len(cuts) > 1 else [lyric]


def _lines_of_joins(lyric: Lyric) -> Iterator[int]:
    """The line of each place where two words' vowels meet."""
    for piece, after in pairwise(lyric.pieces):
        is_in_a_line = piece.bond is Bond.WORDS and piece.syllable.line == after.syllable.line
        if is_in_a_line and not piece.stressed and vowels_meet(piece, after):
            yield piece.syllable.line


def _cheapest_cuts(before: Sequence[int], longest: int, misfit: Callable[[int, int], float]) -> tuple[float, list[int]]:
    """The first stanza of each run. `before` counts the syllables before each stanza."""
    best: list[tuple[float, int]] = [(0.0, 0)]
    for end in range(1, len(before)):
        first = max(0, bisect_right(before, before[end] - longest) - 1)
        starts = range(min(first, end - 1), end) if end - first < 200 else (0, end - 1)
        best.append(min((best[i][0] + misfit(i, end), i) for i in starts))
    cuts = [best[-1][1]]
    while cuts[-1]:
        cuts.append(best[cuts[-1]][1])
    return best[-1][0], cuts[::-1]


def _between(lyric: Lyric, first_line: int, end_line: int) -> Lyric:
    def within(items: tuple[_Item, ...], line_of: Callable[[_Item], int]) -> tuple[_Item, ...]:
        return items[bisect_left(items, first_line, key=line_of) : bisect_left(items, end_line, key=line_of)]

    syllables = within(lyric.syllables, lambda syllable: syllable.line)
    return replace(lyric, syllables=syllables, pieces=within(lyric.pieces, lambda piece: piece.syllable.line))
