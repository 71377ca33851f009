"""Where the lines of verse start, in a score that does not say.

Each gap between words gets a score from the text and the music there, and the verses that share a note vote together.
The best set of breaks also makes lines of a likely length, in syllables and in bars.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import fmean, median

from patricia.lyrics.phonemes import Syllable
from patricia.lyrics.pieces import JOIN_MARK
from patricia.score.model import Score
from patricia.score.part import runs_into
from patricia.score.underlay.slots import Slot

_LEANING_WORDS = """
    a à ao aos as às com da das de do dos e em meu minha na nas no nos nossa nosso o ó os para pela pelo por que
    sem seu seus sua teu teus tua um uma the of and to my in et la el il di
"""
_LEANING = frozenset(_LEANING_WORDS.split())
"""Words that lean on the next. No line ends on one, and a capital after one is a name's."""
_STOP, _COMMA, _CAPITAL, _NAME, _UNBROKEN = 2.5, 1.3, 1.5, 0.3, -3.0
_A_DOUBLING, _MOST_LINGERING, _REST = 1.4, 2.5, 1.0
_WHOLE_BARS, _PAIRS_OF_BARS = 0.8, 1.6
_A_BREAK = 3.2
"""What the evidence has to outweigh."""
_SHORT, _A_SYLLABLE_SHORT, _LONG, _A_SYLLABLE_LONG = 6, 1.1, 11, 0.6
_LONGEST = 24


@dataclass(frozen=True)
class _Sung:
    """A syllable, with the gap before it."""

    index: int
    syllable: Syllable
    beat: float
    place: tuple[int, float]
    """As written, so that verses share it."""
    bar_beats: float
    follows_rest: bool


def in_lines(
    score: Score, slots: Sequence[Slot], syllables: Sequence[Syllable], marked: Sequence[bool]
) -> list[Syllable]:
    """Number the syllables' lines. A line starts where it is `marked`, and also wherever one seems to."""
    sung = list(_sung(score, slots, syllables))
    gaps = [i for i in range(1, len(sung)) if sung[i - 1].syllable.ends_word]
    known = [0, *(i for i in gaps if marked[sung[i].index]), len(sung)]
    # A lyric sheet or a karaoke file marks every line, and a score only those after a repeat.
    is_complete = 1 < len(known) - 2 > len(sung) / (_LONG + 3)
    scores, starts = _gap_scores(sung), set[int]()
    for first, end in pairwise(known):
        own = [first] if is_complete and end - first <= _LONGEST else _best_starts(sung, scores, first, end)
        starts.update(sung[i].index for i in own if i < end)
    lined, line, ends_word = [], 0, True
    for i, syllable in enumerate(syllables):
        line += i in starts
        ends_word = ends_word if syllable.is_hold else syllable.ends_word
        lined.append(replace(syllable, line=line, ends_word=ends_word))
    return lined


def _sung(score: Score, slots: Sequence[Slot], syllables: Sequence[Syllable]) -> Iterator[_Sung]:
    for i, (slot, syllable) in enumerate(zip(slots, syllables, strict=True)):
        if not syllable.is_hold:
            bar = score.bar_at(slot.beat)
            written, start, length = (bar.written, bar.beat, float(bar.meter.beats)) if bar else (0, 0.0, 4.0)
            follows_rest = i > 0 and not runs_into(slots[i - 1].heard, slot.heard)
            yield _Sung(i, syllable, slot.beat, (written, round(slot.beat - start, 2)), length, follows_rest)


def _gap_scores(sung: Sequence[_Sung]) -> list[float]:
    """For each syllable, how much speaks for a line's starting on it."""
    texts, votes = list(_text_scores([each.syllable for each in sung])), defaultdict(list)
    for each, score in zip(sung, texts, strict=True):
        votes[each.place].append(score)
    means = {place: fmean(scores) for place, scores in votes.items()}
    lengths = [max(later.beat - earlier.beat, 1e-3) for earlier, later in pairwise(sung)]
    usual, scores = median(lengths or [1]), [0.0]
    for i in range(1, len(sung)):
        # In "gló-ria" it may be the last syllable but one that is long.
        last = max(lengths[i - 1], 0.8 * lengths[i - 2] if i > 1 and not sung[i - 2].syllable.ends_word else 0)
        lingering = min(_MOST_LINGERING, max(-1, _A_DOUBLING * math.log2(last / usual)))
        scores.append(0.4 * texts[i] + 0.6 * means[sung[i].place] + lingering + _REST * sung[i].follows_rest)
    return scores


def _text_scores(syllables: Sequence[Syllable]) -> Iterator[float]:
    starts = [0, *(i + 1 for i, syllable in enumerate(syllables[:-1]) if syllable.ends_word)]
    words = {
        first: "".join(each.text for each in syllables[first:end]).split(JOIN_MARK)
        for first, end in pairwise([*starts, len(syllables)])
    }
    leans = {
        i: words[before][-1].lower() in _LEANING and not syllables[i - 1].punctuation for before, i in pairwise(starts)
    }
    names = {words[i][0] for i in leans if leans[i]}
    for i in range(len(syllables)):
        if leans.get(i, i > 0):  # also inside a word
            yield _UNBROKEN
        else:
            last, word = syllables[i - 1], words[i][0]
            capital = 0 if not word[:1].isupper() else _NAME if word in names else _CAPITAL
            yield capital + (_STOP if last.has_full_stop else _COMMA if last.punctuation else 0)


def _best_starts(sung: Sequence[_Sung], scores: Sequence[float], first: int, end: int) -> list[int]:
    gaps = [first, *(i for i in range(first + 1, end) if sung[i - 1].syllable.ends_word), end]
    best, before = [0.0], [0]
    for k, here in enumerate(gaps[1:], 1):
        options: list[tuple[float, int]] = []
        for j in range(k - 1, -1, -1):
            if options and here - gaps[j] > _LONGEST:
                break
            options.append((best[j] + _line_score(sung, gaps[j], here), j))
        total, j = max(options)
        best.append(total + (scores[here] - _A_BREAK if here < end else 0))
        before.append(j)
    starts, k = [], len(gaps) - 1
    while k:
        k = before[k]
        starts.append(gaps[k])
    return starts


def _line_score(sung: Sequence[_Sung], first: int, end: int) -> float:
    score = -_A_SYLLABLE_SHORT * max(0, _SHORT - (end - first)) - _A_SYLLABLE_LONG * max(0, end - first - _LONG)
    bars = (sung[end].beat - sung[first].beat) / sung[first].bar_beats if end < len(sung) else 0.0
    if abs(bars - round(bars)) < 0.02:
        score += _WHOLE_BARS if round(bars) % 2 else _PAIRS_OF_BARS
    return score
