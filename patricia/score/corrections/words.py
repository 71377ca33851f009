"""Changing syllables that are already on their notes, and pronouncing their words again."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from patricia.doubts import Doubt, Place
from patricia.lyrics.phonemes import HOLD, VOCABLE, Phonemes, Syllable
from patricia.lyrics.preferences import Preferences
from patricia.score.underlay.slots import Slot, linked_along
from patricia.score.underlay.written_words import pronounced
from patricia.score.words import WrittenSyllable

_HOLD_MARK = "_"
_MOST_AROUND = 24
"""Notes to each side, among which a word and its neighbours are looked for."""


def syllables_in(text: str) -> list[str]:
    """Split "can-ta _ mais" as a score would, with the hyphens that show its words, and a space where one ends."""
    *syllables, last = re.findall(r"(?:(?<!\S)-)?(?:\[[^\]]*\]|[^-\s])+-?", text) or [_HOLD_MARK]
    return [*(each if each.endswith("-") else each + " " for each in syllables), last]


class SungWords:
    """The syllable of each of a part's slots."""

    def __init__(
        self, slots: Sequence[Slot], preferences: Preferences, languages: Sequence[str], doubts: list[Doubt]
    ) -> None:
        self.syllables = [slot.notes[0].syllable for slot in slots]
        self.changed: set[int] = set()
        """The slots of each word whose text has changed."""
        self._slots, self._preferences, self._doubts = slots, preferences, doubts
        self._language = next(iter(languages), "pt")
        self._typed: dict[int, str] = {}
        self._given: dict[int, Phonemes] = {}

    def respell(self, sounds: Mapping[int, Phonemes]) -> None:
        self._given |= sounds
        for index, phonemes in sounds.items():
            self.syllables[index] = replace(self.syllables[index], phonemes=phonemes, held="")

    def retype(self, texts: Mapping[int, str], place: Place) -> None:
        """Give some slots other syllables. Each keeps its place in its word, unless a hyphen or a space says."""
        around = self._around(min(texts), max(texts))
        old = {i: self._written(i) for i in around if not self.syllables[i].is_hold}
        new = self._with_texts(old, texts, around)
        before, after = self._said(old, around, place, []), self._said(new, around, place, self._doubts)
        self._typed |= {index: new[index].text for index in texts if index in new}
        self._given = {index: sounds for index, sounds in self._given.items() if index not in texts}
        self.changed.update(texts)
        for word in _words_among(new):
            if not texts.keys().isdisjoint(range(word[0], word[-1] + 2)):
                self.changed.update(word)
        for index, was, now in zip(around, before, after, strict=True):
            # What the change leaves alone may have been pronounced in a way that its text does not show.
            if index in texts or (was.phonemes, was.ends_word) != (now.phonemes, now.ends_word):
                now = replace(now, line=self._line_at(index))
                self.syllables[index] = (
                    replace(now, phonemes=self._given[index], held="") if index in self._given else now
                )
        if self.syllables[0].is_hold:
            self.syllables[0] = VOCABLE

    def _around(self, first: int, last: int) -> range:
        """From the word before to the word after, since words are linked to their neighbours."""
        near = range(max(0, first - _MOST_AROUND), min(len(self.syllables), last + _MOST_AROUND))
        ends = [i for i in near if not self.syllables[i].is_hold and self.syllables[i].ends_word]
        earlier, later = [i + 1 for i in ends if i < first], [i + 1 for i in ends if i >= last]
        return range(earlier[-2] if len(earlier) > 1 else near.start, later[1] if len(later) > 1 else near.stop)

    def _written(self, index: int) -> WrittenSyllable:
        syllable = self.syllables[index]
        text = self._typed.get(index, syllable.text + syllable.punctuation)
        return WrittenSyllable(text, is_continued=not syllable.ends_word)

    def _with_texts(
        self, old: Mapping[int, WrittenSyllable], texts: Mapping[int, str], around: range
    ) -> dict[int, WrittenSyllable]:
        new: dict[int, WrittenSyllable] = {}
        goes_on = False
        for index in around:
            goes_on, text = old[index].is_continued if index in old else goes_on, texts.get(index)
            last = next(reversed(new), None)
            if text is None:
                new |= {index: old[index]} if index in old else {}
            elif text.strip(" -") in ("", _HOLD_MARK):
                if last is not None and last not in texts and index in old:
                    new[last] = replace(new[last], is_continued=new[last].is_continued and goes_on)
            else:
                if last is not None and text.startswith("-"):
                    new[last] = replace(new[last], is_continued=True)
                pause = self.syllables[index].punctuation if text[-1].isalpha() else ""
                is_continued = text.endswith("-") or (goes_on and text[-1] not in " ,.;:!?")
                new[index] = WrittenSyllable(text.strip(" -") + pause, is_continued=is_continued)
        return new

    def _said(
        self, written: Mapping[int, WrittenSyllable], around: range, place: Place, doubts: list[Doubt]
    ) -> list[Syllable]:
        said = pronounced(list(written.values()), [place] * len(written), self._preferences, self._language, doubts)
        syllables = {index: each.syllable for index, each in zip(written, said, strict=True)}
        return linked_along(self._slots[around.start : around.stop], [syllables.get(i, HOLD) for i in around])

    def _line_at(self, index: int) -> int:
        return self.syllables[index].line or self.syllables[index - 1].line


def _words_among(written: Mapping[int, WrittenSyllable]) -> list[list[int]]:
    words: list[list[int]] = [[]]
    for index, syllable in written.items():
        words[-1].append(index)
        if not syllable.is_continued:
            words.append([])
    return [word for word in words if word]
