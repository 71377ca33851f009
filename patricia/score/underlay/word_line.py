"""A line of words, pronounced and in time, that any section may sing from."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from statistics import median

from patricia.lyrics.phonemes import Syllable
from patricia.score.underlay.slots import Slot, index_at, is_entry
from patricia.score.underlay.written_words import Pronounced
from patricia.score.words import TOGETHER_BEATS, TimedWord, WrittenSyllable

OPENING_NOTES = 5
_EARLIER, _LATER = 3, 1


class WordLine:
    """The syllables of one text, with where its words and phrases start."""

    def __init__(
        self, name: str, words: Sequence[TimedWord], said: Sequence[Pronounced], slots: Sequence[Slot]
    ) -> None:
        """`name` and `slots` are those of the first section that has these words."""
        kept = [(word, each) for word, each in zip(words, said, strict=True) if not each.syllable.is_hold]
        self.name, self._slots = name, slots
        self.words, self.said = [word for word, _ in kept], [each for _, each in kept]
        self.beats = [word.beat for word in self.words]
        self.starts_word = [True, *(each.syllable.ends_word for each in self.said[:-1]), True]
        """For each syllable, and for the end."""

    @classmethod
    def of_fitted(cls, name: str, slots: Sequence[Slot], syllables: Sequence[Syllable]) -> "WordLine":
        """Make the line of a part that has had a lyric fitted."""
        words = [
            TimedWord(slot.beat, slot.key, WrittenSyllable(syllable.text, starts_line=syllable.line != before.line))
            for slot, syllable, before in zip(slots, syllables, [*syllables[:1], *syllables], strict=False)
        ]
        return cls(name, words, [Pronounced(syllable) for syllable in syllables], slots)

    def without(self, indexes: Container[int]) -> "WordLine":
        """Return the line less some of its syllables, which are whole words."""
        kept = [i for i in range(len(self)) if i not in indexes]
        return WordLine(self.name, [self.words[i] for i in kept], [self.said[i] for i in kept], self._slots)

    def __len__(self) -> int:
        return len(self.words)

    def start_of_word(self, index: int) -> int:
        """The first syllable of the word that has this one."""
        return next(i for i in range(index, -1, -1) if self.starts_word[i])

    def end_of_word(self, index: int) -> int:
        """The first syllable after that word."""
        return next(i for i in range(index + 1, len(self) + 1) if self.starts_word[i])

    def words_around(self, index: int) -> tuple[str, str]:
        """The letters of the word that starts on this syllable, after those of the word before."""

        def letters(said: Sequence[Pronounced]) -> str:
            return "".join(letter for each in said for letter in each.syllable.text.lower() if letter.isalpha())

        before, after = self.said[self.start_of_word(index - 1) : index], self.said[index : self.end_of_word(index)]
        return letters(before), letters(after)

    @cached_property
    def word_pairs(self) -> set[tuple[str, str]]:
        """Each word with the one that follows it."""
        return {self.words_around(i) for i in range(1, len(self)) if self.starts_word[i]}

    def starts_phrase_in_text(self, index: int) -> bool:
        """Whether the text ends before this syllable, or shows a pause there or a new line."""
        if index == len(self):
            return True
        is_marked = self.words[index].written.starts_line or self.said[index].syllable.text[:1].isupper()
        return self.starts_word[index] and (is_marked or bool(self.said[index - 1].syllable.punctuation))

    @cached_property
    def starts_phrase(self) -> list[bool]:
        """For each syllable, and for the end. A phrase starts after a pause or a long note, or with a capital."""
        usual = median(later - beat for beat, later in pairwise(self.beats)) if len(self) > 1 else 0
        starts = [
            self.starts_phrase_in_text(i) or (self.starts_word[i] and self.beats[i] - self.beats[i - 1] > 2.5 * usual)
            for i in range(1, len(self))
        ]
        return [True, *starts, True]

    def phrases_like(self, beats: Sequence[float], least_steps: int) -> Iterator[int]:
        """The phrases that notes on these beats might imitate: the nearest, and the nearest that open as they do."""
        for steps in range(least_steps, min(len(beats), OPENING_NOTES)):
            alike = self._phrases.get(_rhythm(beats[: steps + 1]), [])
            now = bisect_right(alike, beats[0] + TOGETHER_BEATS, key=self.beats.__getitem__)
            yield from alike[max(0, now - _EARLIER) : now + _LATER]

    def is_wordless_at(self, beat: float) -> bool:
        """Whether the section that has these words is singing without any, as in an introduction."""
        starts, ends = self._wordless
        span = bisect_right(starts, beat + TOGETHER_BEATS) - 1
        return span >= 0 and beat < ends[span] - TOGETHER_BEATS

    @cached_property
    def _phrases(self) -> dict[tuple[int, ...], list[int]]:
        """The first syllable of each, by the rhythm of its opening."""
        phrases = defaultdict(list)
        for i in (i for i in range(len(self)) if self.starts_phrase[i]):
            for end in range(i + 1, min(i + OPENING_NOTES, len(self)) + 1):
                phrases[_rhythm(self.beats[i:end])].append(i)
        return phrases

    @cached_property
    def _wordless(self) -> tuple[list[float], list[float]]:
        starts: list[float] = []
        ends: list[float] = []
        for i, slot in enumerate(self._slots):
            following = bisect_left(self.beats, slot.beat)
            until = self.beats[following] if following < len(self) else float("inf")
            if is_entry(self._slots, i) and index_at(self.beats, slot.beat) is None and self.starts_word[following]:
                starts.append(slot.beat)
                ends.append(min(slot.end, until))
            elif ends and not is_entry(self._slots, i) and ends[-1] >= self._slots[i - 1].end and until > slot.beat:
                ends[-1] = min(slot.end, until)
        return starts, ends


def _rhythm(beats: Sequence[float]) -> tuple[int, ...]:
    return tuple(round(12 * (later - beat)) for beat, later in pairwise(beats))
