"""WrittenSyllable bars, laid end to end in the order sung, with their seconds."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from math import inf

from patricia.score.readers.musicxml.heads import Head, Staff
from patricia.score.readers.musicxml.outline import Mark, WrittenBar
from patricia.score.readers.musicxml.roadmap import Turn
from patricia.score.readers.musicxml.tempo import WrittenTempo
from patricia.score.timing import Bar, TempoMap

_FERMATA_STRETCH = 2
_RECITED_SECONDS = 0.2
"""The least time for each syllable on a reciting note, whose written length is only a token."""
_VOWELS = re.compile("[aeiouyáàâãéêíóôõú]+", re.IGNORECASE)


class UnrolledScore:
    """The turns of a score on one timeline."""

    def __init__(
        self, bars: list[WrittenBar], turns: Sequence[Turn], staves: Sequence[Staff], marks: Sequence[Mark]
    ) -> None:
        self.written, self._turns = bars, turns
        self._starts = [0.0, *map(float, accumulate((bars[turn.bar].beats for turn in turns), Fraction.__add__))]
        heads = [(bar, head) for staff in staves for bar, heads in enumerate(staff.bars) for head in heads]
        fermatas, recitations = _fermatas(heads), _recitations(heads)
        tempo = WrittenTempo(marks, bars, [bars[bar].start + end for bar, ends in fermatas.items() for end in ends])
        self.opening_tempo = tempo.opening
        tempos = [_held(tempo.in_bar(bar), fermatas.get(i, {}), recitations.get(i, [])) for i, bar in enumerate(bars)]
        self.tempo = TempoMap((start + beat, bpm) for turn, start in self for beat, bpm in tempos[turn.bar])

    def __iter__(self) -> Iterator[tuple[Turn, float]]:
        """Each turn, with the beat on which it starts."""
        return zip(self._turns, self._starts, strict=False)

    def bars(self, has_verses: Sequence[bool]) -> tuple[Bar, ...]:
        """The bars as sung. `has_verses` says which written bars have several."""
        seconds = [self.tempo.seconds(start) for start in self._starts]
        bars = []
        for i, turn in enumerate(self._turns):
            bar, verse = self.written[turn.bar], turn.verse if has_verses[turn.bar] else 0
            leaps = i > 0 and turn.bar != self._turns[i - 1].bar + 1
            start, end, pacing = seconds[i], seconds[i + 1], self.tempo.pacing(self._starts[i], self._starts[i + 1])
            bars.append(
                Bar(bar.number, start, end, bar.meter, bar.beats, bar.is_pickup, verse, leaps, turn.bar, pacing)
            )
        return tuple(bars)


def _fermatas(heads: Sequence[tuple[int, Head]]) -> dict[int, dict[float, float]]:
    """For each bar, the end of each hold and its start, which is where the last section arrives."""
    holds: defaultdict[int, dict[float, float]] = defaultdict(dict)
    for bar, head in heads:
        if "fermata" in head.marks:
            holds[bar][head.end] = max(head.beat, holds[bar].get(head.end, head.beat))
    return holds


def _recitations(heads: Sequence[tuple[int, Head]]) -> dict[int, list[tuple[float, float, float]]]:
    """For each bar, the start and end of each note that has a whole phrase, and the fastest tempo that fits it."""
    found = defaultdict(list)
    for bar, head in heads:
        phrases = [w.text for w in head.stack.lines.values() if w.text.strip().count(" ") > 1] if head.stack else []
        syllables = max((len(_VOWELS.findall(text)) for text in phrases), default=0)
        if syllables > 3 and head.end > head.beat:
            found[bar].append((head.beat, head.end, 60 * (head.end - head.beat) / (syllables * _RECITED_SECONDS)))
    return found


def _held(
    marked: dict[float, float], fermatas: dict[float, float], recitations: Sequence[tuple[float, float, float]]
) -> list[tuple[float, float]]:
    """A bar's changes of tempo, with its fermatas and reciting notes among them."""
    beats = sorted(marked)
    # Each hold is a start, an end, a stretch and the fastest tempo. They come off the end, so the earliest is last.
    waiting = [(start, end, _FERMATA_STRETCH, inf) for end, start in fermatas.items()]
    waiting = sorted([*waiting, *((start, end, 1, fastest) for start, end, fastest in recitations)], reverse=True)
    changes, holding = [], []
    for beat in sorted({*beats, *(edge for hold in waiting for edge in hold[:2])}):
        while waiting and waiting[-1][0] <= beat:
            holding.append(waiting.pop())
        holding = [hold for hold in holding if hold[1] > beat]
        tempo = marked[beats[bisect_right(beats, beat) - 1]]
        changes.append((beat, min([tempo, *(min(tempo / stretch, fastest) for _, _, stretch, fastest in holding)])))
    return changes
