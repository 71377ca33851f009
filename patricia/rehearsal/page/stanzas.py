"""A section's words as a hymnal prints them: in lines, and in stanzas with labels."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, groupby
from typing import NamedTuple

from patricia.lyrics.phonemes import VOCABLE
from patricia.score.part import Note, Part, chords_of, runs_into
from patricia.score.song import Song, bar_at

REFRAIN, CODA = "Refrão", "Final"

_LONGEST_LINE, _WORDLESS_LINE = 24, 8


class Word(NamedTuple):
    """A syllable as it is shown, from its first note's start to its last one's end."""

    start: float
    end: float
    text: str


class PageStanza(NamedTuple):
    """A stanza as the page shows it. Its label is empty in a song that has no verses."""

    label: str
    lines: list[list[Word]]


@dataclass(frozen=True)
class _Line:
    words: list[Word]
    follows_gap: bool
    """Its lyric sheet has a blank line before it."""
    verse: int
    passage: int
    """How many repeats and jumps come before it."""

    @property
    def letters(self) -> str:
        return "".join(filter(str.isalpha, "".join(word.text for word in self.words))).lower()


def stanzas_of(song: Song, part: Part) -> list[PageStanza]:
    lines = list(_lines(song, part))
    is_wordless = len({note.text for note in part.notes} - {""}) < 2
    refrains = [False] * len(lines) if is_wordless else _refrains(lines)
    # A sheet's stanzas are counted, since one time through its tune may take several.
    are_counted = any(line.follows_gap for line in lines) and lines[0].verse < 2
    stanzas: list[PageStanza] = []
    count, before = 0, None
    for line, is_refrain in zip(lines, refrains, strict=True):
        own = (is_refrain, line.passage if is_refrain else line.verse)
        if own != before or line.follows_gap:
            count += not is_refrain
            verse = count if are_counted else line.verse
            stanzas.append(PageStanza(REFRAIN if is_refrain else f"{verse}ª estrofe" if verse else "", []))
        stanzas[-1].lines.append(line.words)
        before = own
    labels = [stanza.label for stanza in stanzas]
    if len(labels) > 2 and labels.count(REFRAIN) == 1 and labels[-1] == REFRAIN:
        stanzas[-1] = PageStanza(CODA, stanzas[-1].lines)
    return stanzas


def _lines(song: Song, part: Part) -> Iterator[_Line]:
    passages = dict(zip(song.bars, accumulate(bar.follows_leap for bar in song.bars), strict=True))
    number_before = None
    for number, words in _numbered_lines(part):
        bars = [bar for word in words if (bar := bar_at(song, word.start + 0.05))]
        # A pickup may share its bar with the line before.
        verses = Counter(bar.verse for bar in bars).most_common(1)
        follows_gap = number_before is not None and 0 < number_before < number - 1
        yield _Line(words, follows_gap, verses[0][0] if bars else 0, passages[bars[-1]] if bars else 0)
        number_before = number


def _numbered_lines(part: Part) -> Iterator[tuple[int, list[Word]]]:
    """By their numbers in the lyric. Words that have no lines, such as "lá" throughout, are broken at their rests."""
    syllables: list[list[Note]] = []
    for note, *_ in chords_of(part.notes):
        if note.text or not syllables:
            syllables.append([])
        syllables[-1].append(note)
    lines = [(number, list(line)) for number, line in groupby(syllables, lambda notes: notes[0].syllable.line)]
    if len(lines) == len(syllables) > _WORDLESS_LINE:  # phonemes, a syllable a line
        lines = [(0, syllables)]
    for number, line in lines:
        for piece in _at_rests(line) if len(line) > _LONGEST_LINE else [line]:
            yield number, [_word(notes) for notes in piece]


def _at_rests(syllables: Sequence[list[Note]]) -> Iterator[list[list[Note]]]:
    line: list[list[Note]] = []
    for notes in syllables:
        if line and line[-1][0].syllable.ends_word:
            follows_rest = not runs_into(line[-1][-1], notes[0])
            if len(line) >= (_WORDLESS_LINE // 2 if follows_rest else 3 * _WORDLESS_LINE // 2):
                yield line
                line = []
        line.append(notes)
    yield line


def _word(notes: Sequence[Note]) -> Word:
    syllable = notes[0].syllable
    return Word(notes[0].start, notes[-1].end, replace(syllable, text=syllable.text or VOCABLE.text).in_running_text)


def _refrains(lines: Sequence[_Line]) -> list[bool]:
    """Whether each line is in a refrain.

    A score prints one under its verses. Otherwise it is two lines or more that come back: in a sheet with any other
    stanza, and in a score with every verse.
    """
    verses, has_sheet = {line.verse for line in lines}, any(line.follows_gap for line in lines)
    if 0 in verses and len(verses) > 1:
        return [not line.verse for line in lines]
    turns = list(accumulate(int(line.follows_gap) for line in lines)) if has_sheet else [line.verse for line in lines]
    sung_in = defaultdict(set)
    for line, turn in zip(lines, turns, strict=True):
        sung_in[line.letters].add(turn)
    least = 2 if has_sheet else max(2, len(verses))
    keys = [(len(sung_in[line.letters]) >= least, turn) for line, turn in zip(lines, turns, strict=True)]
    runs = [(returns, len(list(run))) for (returns, _), run in groupby(keys)]
    found = [returns and length > 1 for returns, length in runs for _ in range(length)]
    return [False] * len(lines) if all(found) else found
