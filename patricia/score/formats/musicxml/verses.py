"""What the lines of words under a score are: verses, a translation, a refrain, or strays."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, chain, groupby, pairwise

from patricia.doubts import Doubt, Place, doubt
from patricia.errors import counted_syllables, excerpt
from patricia.lyrics.languages.detection import are_in_different_languages
from patricia.score.formats.musicxml.hyphens import restore_hyphens
from patricia.score.formats.musicxml.outline import WrittenBar
from patricia.score.formats.musicxml.rhythms import part_verse_rhythms
from patricia.score.formats.musicxml.roadmap import Turn
from patricia.score.formats.musicxml.staves import Stack, Staff
from patricia.score.underlay.joining import VERSE_NUMBER
from patricia.score.underlay.written_words import text_of
from patricia.score.words import WrittenSyllable
from patricia.translation import message

_REFRAIN_SYLLABLES = 4
"""A verse with no words for this many syllables of another is not in a melisma: they share those words."""
_SURE_SHARE, _LEAST_SHARE, _LEAST_SYLLABLES = 0.25, 0.08, 8
"""A line is a verse if it lies under a quarter of the words, or under a twelfth and is a line of verse long."""


class Verses:
    """The words of a score, for any verse that is asked for.

    The number of a line means little. A refrain may be typed on line 2, to sit midway between three verses, and a
    score may have no line 1. So a line is a verse only where it is stacked with others under the same notes.
    """

    def __init__(self, staves: Sequence[Staff], bars: Sequence[WrittenBar]) -> None:
        self._bars = list(bars)
        for staff in staves:
            part_verse_rhythms(staff)
        self._staves = [stacks for staff in staves if (stacks := staff.stacks)]
        restore_hyphens([[stack for _, stack in stacks] for stacks in self._staves])
        self._stacks = list(chain(*self._staves))
        every = [stack for _, stack in self._stacks]
        stacked = Counter(line for stack in every if len(stack.lines) > 1 for line in stack.lines)
        least = min(_SURE_SHARE * len(every), max(_LEAST_SYLLABLES, _LEAST_SHARE * len(every)))
        numbered = {n for stack in every for n, word in stack.lines.items() if VERSE_NUMBER.match(word.text)}
        self._whole = sorted(n for n, count in stacked.items() if count >= least or (n in numbered and count > 3))
        self._translations = self._find_translations()
        self._strays = sorted(stacked.keys() - set(self._whole))
        self._printed = [*self._whole, *self._strays]
        self._sung = [line for line in self._printed if line not in self._translations]
        self._chosen: dict[int, dict[Stack, WrittenSyllable]] = {}
        self._used: set[int] = set()

    @property
    def choices(self) -> int:
        """The highest number that `--verse` may give. A score whose only line is line 2 takes that number too."""
        return max((line for _, stack in self._stacks for line in stack.lines), default=1)

    def keep_only(self, verse: int) -> None:
        """Make every turn sing one line, counted as printed, though it be a translation."""
        self._sung = self._printed[verse - 1 : verse] or self._printed[-1:]

    def by_bar(self) -> list[set[int]]:
        """The verses under each bar: none if it has no words, and only 1 if all verses share them."""
        rank = {line: verse for verse, line in enumerate(self._sung, 1) if line in self._whole}
        verses: list[set[int]] = [set() for _ in self._bars]
        worded = set()
        for bar, stack in self._stacks:
            stacked = [rank[line] for line in stack.lines if line in rank]
            verses[bar].update(stacked if len(stacked) > 1 else ())
            worded.add(bar)
        return [own or ({1} if bar in worded else set()) for bar, own in enumerate(verses)]

    def with_lines(self, turns: Sequence[Turn]) -> list[Turn]:
        """Tell each turn its line of words. An ending that has one line for each of its verses gives them in order."""
        lines = [self._sung[(turn.verse - 1) % len(self._sung)] if self._sung else 1 for turn in turns]
        endings = list(
            accumulate(int(bar.endings != before.endings) for before, bar in pairwise(self._bars[:1] + self._bars))
        )
        printed, asked = defaultdict[int, set[int]](set), defaultdict[int, set[int]](set)
        for bar, stack in self._stacks:
            printed[endings[bar]].update(stack.lines if self._bars[bar].endings else ())
        for turn, line in zip(turns, lines, strict=True):
            asked[endings[turn.bar]].add(line)
        moved = {
            (ending, line): own
            for ending, wanted in asked.items()
            if len(wanted) == len(printed[ending]) > 1
            for line, own in zip(sorted(wanted), sorted(printed[ending]), strict=True)
        }
        return [replace(t, line=moved.get((endings[t.bar], line), line)) for t, line in zip(turns, lines, strict=True)]

    def word_of(self, stack: Stack, turn: Turn) -> WrittenSyllable | None:
        line = turn.line
        if line not in self._chosen:
            self._chosen[line] = {s: word for stacks in self._staves for s, word in self._words_of(stacks, line)}
        # A translation has syllables of its own where the words have a melisma.
        is_shared = turn.has_one_line and min(stack.lines) not in self._translations
        if word := self._chosen[line].get(stack) or (stack.lines[min(stack.lines)] if is_shared else None):
            self._used.add(id(word))
        return word

    def doubts(self) -> Iterator[Doubt]:
        """What was left out, once every turn has asked for its words."""
        for line in self._translations:
            yield doubt(
                "translation",
                "Line {index} of the words is in another language, so it is taken for a translation and is "
                "not sung. `--verse {index}` sings it in place of `--verse 1`.",
                place=Place(),
                index=self._printed.index(line) + 1,
            )
        unsung: defaultdict[int, list[tuple[int, WrittenSyllable]]] = defaultdict(list)
        for bar, stack in self._stacks:
            for line, word in stack.lines.items():
                if id(word) not in self._used and line in self._sung:
                    unsung[line].append((bar, word))
        for line, words in sorted(unsung.items()):
            bar, first = min(words, key=lambda each: each[0])
            why = message("is too short to be a verse") if line in self._strays else message("has no turn there")
            yield doubt(
                "stray-words" if line in self._strays else "unsung-verse",
                "{place}: line {index} of the words {why}, which leaves out {syllables}, from {text}. "
                "`--verse {index}` sings that line.",
                place=Place(bar=self._bars[bar].number),
                index=self._printed.index(line) + 1,
                why=why,
                syllables=counted_syllables(len(words)),
                text=excerpt(first.text.strip()),
            )

    def _words_of(self, stacks: Sequence[tuple[int, Stack]], line: int) -> Iterator[tuple[Stack, WrittenSyllable]]:
        """The words that one line gives a staff. Where it has none, it is in a melisma or shares another's."""
        shared = _refrain(stacks)
        bars_with_own = {bar for bar, stack in stacks if line in stack.lines}
        for has_own, group in groupby(stacks, lambda each: line in each[1].lines):
            run = list(group)
            is_long = len(run) >= min(_REFRAIN_SYLLABLES, len(stacks)) or (len(run) > 1 and run[-1] == stacks[-1])
            others = sorted({n for _, stack in run for n in stack.lines}, key=lambda n: (n in self._translations, n))
            others = [n for n in others if n in self._whole and n not in self._translations] or others
            turn = self._sung.index(line) if line in self._sung else 0
            choice = line if has_own else others[turn % len(others)]
            for bar, stack in run:
                is_alone = len(stack.lines) == 1
                is_for_all = line not in self._whole or (is_alone and stack.lines.keys().isdisjoint(self._whole))
                is_unshared_ending = self._bars[bar].endings and bar not in bars_with_own
                if has_own or is_long or is_for_all or is_unshared_ending or stack in shared:
                    fallback = stack.lines[min(stack.lines)] if is_alone or is_for_all else None
                    if word := stack.lines.get(choice, fallback):
                        yield stack, word

    def _find_translations(self) -> list[int]:
        if len(self._whole) < 2:
            return []
        stacks = [stack for _, stack in max(self._staves, key=len)[:400]]
        words = {line: [stack.lines[line] for stack in stacks if line in stack.lines] for line in self._whole}
        numbers = [match[0].strip() for each in words.values() if each and (match := VERSE_NUMBER.match(each[0].text))]
        if len(set(numbers)) == len(words):  # lines that are numbered in turn are verses, in whatever languages
            return []
        first, *others = self._whole
        return [line for line in others if are_in_different_languages(text_of(words[first]), text_of(words[line]))]


def _refrain(stacks: Sequence[tuple[int, Stack]]) -> set[Stack]:
    """The syllables in long passages that have one line of words, whichever line each is on."""
    runs = (list(run) for is_alone, run in groupby((s for _, s in stacks), lambda s: len(s.lines) == 1) if is_alone)
    return {stack for run in runs if len(run) >= _REFRAIN_SYLLABLES for stack in run}
