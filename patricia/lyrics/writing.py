"""A lyric as text again, for editing words that came from a score."""

from itertools import groupby

from patricia.lyrics.lyric import Lyric
from patricia.lyrics.phonemes import Syllable


def text_of(lyric: Lyric) -> str:
    """The words with the marks that keep each syllable on its own note, as in "com‿a ro-sa _"."""
    lines = [f"# {lyric.title}"] if lyric.title else []
    is_in_word = False
    for _, syllables in groupby(lyric.syllables, lambda syllable: syllable.line):
        line = lines.pop() if is_in_word else ""
        for syllable in syllables:
            is_in_word = is_in_word if syllable.is_hold else not syllable.ends_word or syllable.hyphenated
            line += _marked(syllable) + ("-" if is_in_word else " ")
        lines.append(line)
    return "".join(line.rstrip() + "\n" for line in lines)


def _marked(syllable: Syllable) -> str:
    return "_" if syllable.is_hold else syllable.text + syllable.punctuation
