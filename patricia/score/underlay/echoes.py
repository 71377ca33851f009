"""Which of a staff's words are for each of its sections.

A staff has one line of words, on whichever notes the engraver hung them. The exception is a passage where one section
has a text of its own, such as an echo. That stays with the section.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence

from patricia.score.underlay.slots import index_at, share_together
from patricia.score.underlay.word_line import WordLine
from patricia.score.words import TimedWord

_NEAR_BEATS = 12
"""An echo answers within this long."""
_WORDS_BETWEEN_PASSAGES = 3


def words_of_each(
    words: Sequence[TimedWord], owned: Sequence[Sequence[TimedWord]], beats: Sequence[Sequence[float]]
) -> list[tuple[TimedWord, ...]]:
    """For each section, its line of words. `owned` has those on each section's own notes, and `beats` their starts."""
    every = tuple(sorted(words, key=lambda word: word.beat))
    if len(owned) == 1:
        return [_one_at_a_time(every, set())]
    owners = [set(each) for each in owned]
    times = [word.beat for word in every]
    hidden: list[set[TimedWord]] = [set() for _ in owned]
    for section, own in enumerate(owners):
        others = [i for i in range(len(owners)) if i != section]
        others_beats = sorted(beat for i in others for beat in beats[i])
        for passage in _passages(every, own, set().union(*(owners[i] for i in others))):
            near = every[bisect_left(times, passage[0].beat - _NEAR_BEATS) : bisect_right(times, passage[-1].beat + 4)]
            foreign = [word for word in near if word not in own]
            if _is_own_text(passage, near, foreign, beats[section], others_beats):
                hidden[section].update(w for w in foreign if passage[0].beat <= w.beat <= passage[-1].beat)
                for i in others:
                    hidden[i].update(passage)
    return [_one_at_a_time([w for w in every if w not in hidden[i]], own) for i, own in enumerate(owners)]


def is_echo(line: WordLine, passage: range, held: int, others: Sequence[WordLine]) -> bool:
    """Whether whole words, which go by while a section holds the syllable `held`, only answer what it has sung.

    They do if they repeat it, or if a section with a text of its own holds that syllable through them too.
    """
    beat, end = line.beats[held], line.beats[passage[-1]]
    just_sung = line.words[bisect_left(line.beats, beat - _NEAR_BEATS) : passage.start]
    words = line.words[passage.start : passage.stop]
    # One short word may well come twice in a line.
    if _same_words(words, just_sung[-1:] if len(words) == 1 else just_sung):
        return True

    def holds_it(other: WordLine) -> bool:
        own = index_at(other.beats, beat)
        is_the_same = own is not None and _letters(other.words[own]) == _letters(line.words[held])
        return is_the_same and bisect_right(other.beats, end) <= bisect_right(other.beats, line.beats[passage[0] - 1])

    return any(holds_it(other) for other in others if other is not line)


def _passages(words: Sequence[TimedWord], own: set[TimedWord], others: set[TimedWord]) -> Iterator[list[TimedWord]]:
    """The runs of words that hang on one section's notes alone."""
    passage: list[TimedWord] = []
    between = 0
    for word in words:
        is_alone = word in own and word not in others
        between = 0 if is_alone else between + 1
        if passage and (between >= _WORDS_BETWEEN_PASSAGES or word.beat - passage[-1].beat > _NEAR_BEATS):
            yield passage
            passage = []
        if is_alone:
            passage.append(word)
    if passage:
        yield passage


def _is_own_text(
    passage: Sequence[TimedWord],
    near: Sequence[TimedWord],
    foreign: Sequence[TimedWord],
    own_beats: Sequence[float],
    others_beats: Sequence[float],
) -> bool:
    beats, first, last = [word.beat for word in passage], passage[0].written, passage[-1].written
    if share_together(beats, [word.beat for word in foreign]) >= 0.25:  # two syllables at once
        return True
    if first.text.lstrip().startswith("(") and ")" in last.text:
        return True
    before = [word for word in near if word.beat < beats[0]]
    after = next((word for word in near if word.beat > beats[-1]), None)
    is_whole = not (first.continues or last.is_continued)
    if is_whole and before and before[-1].written.is_continued and after and after.written.continues:
        return True  # it comes in the middle of another section's word
    if len(passage) > 32:
        return False
    inside = set(passage)
    original = _same_words(passage, before[-1:] if len(passage) == 1 else [w for w in near if w not in inside])
    # The same words twice are an echo only if someone waits: this section the first time, or the others now.
    waited = bool(original) and all(index_at(own_beats, word.beat) is None for word in original[:2])
    return waited or (bool(original) and len(passage) > 1 and share_together(beats, others_beats) < 0.5)


def _same_words(passage: Sequence[TimedWord], among: Sequence[TimedWord]) -> Sequence[TimedWord]:
    wanted, texts = [_letters(word) for word in passage], [_letters(word) for word in among]
    starts = (i for i in range(len(texts)) if texts[i : i + len(wanted)] == wanted)
    return next((among[i : i + len(wanted)] for i in starts), ())


def _letters(word: TimedWord) -> str:
    return "".join(filter(str.isalpha, word.written.text.lower()))


def _one_at_a_time(words: Sequence[TimedWord], own: set[TimedWord]) -> tuple[TimedWord, ...]:
    """Of two words on one beat, the section's own, or else the upper."""
    kept: dict[float, TimedWord] = {}
    for word in words:
        if kept.setdefault(word.beat, word) not in own and word in own:
            kept[word.beat] = word
    return tuple(kept.values())
