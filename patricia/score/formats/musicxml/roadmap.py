"""How often the piece is sung, so that every verse has its turn, and which verse each turn takes."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, chain, groupby, islice, takewhile
from math import ceil

from patricia.score.formats.musicxml.order import order_of, repeats_of, target_of
from patricia.score.formats.musicxml.outline import WrittenBar
from patricia.score.formats.musicxml.signs import DA_CAPO, DAL_SEGNO
from patricia.score.formats.musicxml.staves import Head
from patricia.score.limits import MOST_BARS

_Order = list[tuple[int, int]]
"""Each bar in the order sung, with its lap: a number that grows at each D.C., D.S. or new start."""


@dataclass(frozen=True)
class Turn:
    """One singing of a written bar, and its verse."""

    bar: int
    """An index into the written bars."""
    verse: int
    has_one_line: bool = False
    """Its passage has words, and they are the same for every verse."""
    line: int = 1
    """The printed line of words that it sings."""

    def among(self, heads: list[Head]) -> list[Head]:
        """The heads of its bar, less those that are for another verse's rhythm."""
        return [head for head in heads if (self.line in head.lines) != head.is_usual]


def turns_through(
    bars: Sequence[WrittenBar], lines: Sequence[set[int]], only: int | None, given: Sequence[int] = ()
) -> list[Turn]:
    """Every turn of the piece, in order. Stops just past `MOST_BARS`.

    `lines` has the verses under each bar: none for no words, and only 1 for words that every verse shares.
    Bars that are `given` are sung in place of those that the signs and the verses ask for.
    """
    order = [(bar, 0) for bar in given] or _read(bars)
    if only:
        return [Turn(bar, only) for bar in given or _passes_for(only, bars, lines, [bar for bar, _ in order])]
    visits = Counter(bar for bar, _ in order)
    printed = _evened(bars, lines, visits)
    verses = [len(each) for each in printed]
    short = [i for i, count in enumerate(verses) if count > visits[i] > 0 and not (bars[i].endings or given)]
    if short:
        order = _with_more_passes(bars, lines, verses, short, order)
    laps: defaultdict[int, list[int]] = defaultdict(list)
    for bar, lap in dict.fromkeys(order):
        laps[bar].append(lap)
    turns: list[Turn] = []
    seen: Counter[int] = Counter()
    verse = 1
    for bar, lap in order:
        seen[bar] += 1
        if not bars[bar].endings:  # an ending finishes the verse that led to it
            # Where each lap has a verse of its own, a repeat within the lap sings the same words again.
            verse = laps[bar].index(lap) + 1 if short and 1 < verses[bar] <= len(laps[bar]) else seen[bar]
            verse = printed[bar][(verse - 1) % verses[bar]] if verses[bar] > 1 else verse
        turns.append(Turn(bar, verse, verses[bar] == 1 and not bars[bar].endings))
    return turns


def _read(bars: Sequence[WrittenBar], times: Sequence[int] = (), jumps: Mapping[int, int] | None = None) -> _Order:
    return list(islice(order_of(bars, times or [0] * len(bars), jumps or {}), MOST_BARS + 1))


def _passes_for(verse: int, bars: Sequence[WrittenBar], lines: Sequence[set[int]], order: list[int]) -> list[int]:
    """The order for one verse. Where endings such as "1.2." and "3." count the verses, the others' passes go."""
    passes = max((turn for bar in bars for turn in bar.endings), default=0)
    if passes < 3 or passes != max(map(len, lines)) or verse > passes:
        return order
    visits, seen, turn = Counter(order), Counter[int](), 0
    kept = []
    for bar in order:
        seen[bar] += 1
        turn = turn if bars[bar].endings else seen[bar] if visits[bar] == passes else 0
        if turn in (0, verse):
            kept.append(bar)
    return kept


def _evened(bars: Sequence[WrittenBar], lines: Sequence[set[int]], visits: Counter[int]) -> list[list[int]]:
    """The verses of each bar's whole passage, since one verse may have no syllable in some bar."""
    starts = {edge for repeat in repeats_of(bars) for edge in (repeat.start, repeat.stop)}
    repeats = accumulate(i in starts for i in range(len(bars)))
    passages = [(repeat, visits[i], bool(bars[i].endings)) for i, repeat in enumerate(repeats)]
    evened: list[list[int]] = []
    for _, group in groupby(range(len(bars)), passages.__getitem__):
        own = [lines[i] for i in group]
        every = sorted({verse for each in own if len(each) > 1 for verse in each}) or [1]
        evened += [every if each else [] for each in own]
    return evened


def _by_the_last_ending(
    bars: Sequence[WrittenBar], repeat: range, lines: Sequence[set[int]], more: int, order: _Order
) -> _Order:
    """The order, if a repeat's last ending has words for `more` verses besides its own. Each goes on to the end."""
    first, last = bars[repeat[-1]], takewhile(lambda i: bars[i].endings, range(repeat.stop, len(bars)))
    has_their_words = max((len(lines[i]) for i in last), default=0) == 1 + more
    is_first_for_one = all(len(lines[i]) < 2 for i in repeat if bars[i].endings)
    starts = [i for i, (bar, _) in enumerate(order) if bar == repeat.start]
    if not (first.endings and has_their_words and is_first_for_one and len(starts) == 2):
        return []
    again = ((bar, lap + done) for done in range(1, more + 1) for bar, lap in order[starts[-1] :])
    return list(islice(chain(order, again), MOST_BARS + 1))


def _with_more_passes(
    bars: Sequence[WrittenBar], lines: Sequence[set[int]], verses: Sequence[int], short: Sequence[int], order: _Order
) -> _Order:
    """The order, where the bars in `short` have more verses than the signs give them turns.

    Repeats that hold all the verses are taken again, or else the D.C. or D.S. that goes back over them,
    or else the whole piece.
    """
    most, visits = max(verses[i] for i in short), Counter(bar for bar, _ in order)
    holding = [repeat for repeat in repeats_of(bars) if any(verses[i] > 1 for i in repeat)]
    repeated = {i for repeat in holding for i in repeat}
    if len(holding) == 1 and (again := _by_the_last_ending(bars, holding[0], lines, most - visits[short[0]], order)):
        return again
    if all(i in repeated for i, count in enumerate(verses) if count > 1 and not bars[i].endings):
        after = sum(bool(n) and not bars[i].endings for i, n in enumerate(verses) if i >= holding[-1].stop)
        # Four lines under a repeat, and then a refrain, are two stanzas of two lines each.
        has_stanzas = not most % visits[short[0]] and 4 * after >= len(holding[0])
        are_alike = len({max(verses[i] for i in repeat) for repeat in holding}) == 1
        if not are_alike or (len(holding) == 1 and not has_stanzas):
            return _read(bars, verses)
    is_bis = repeated.issuperset(short) and any(verses[i] % visits[i] for i in short)
    jumps = (i for i, bar in enumerate(bars) if {DA_CAPO, DAL_SEGNO} & bar.signs.keys() and i >= short[-1])
    if (jump := next((i for i in jumps if target_of(bars, i) <= short[0]), None)) is not None:
        for times in range(2, most + 1):
            order = _read(bars, jumps={jump: times})
            counts = Counter(bar for bar, _ in (set(order) if is_bis else order))
            if all(counts[i] >= verses[i] for i in short) or len(order) > MOST_BARS:
                break
        return order
    rounds = most if is_bis else max(ceil(verses[i] / visits[i]) for i in short)
    laps = order[-1][1] + 1
    return list(islice(((bar, done * laps + lap) for done in range(rounds) for bar, lap in order), MOST_BARS + 1))
