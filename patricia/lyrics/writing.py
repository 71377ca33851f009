"""A lyric as text again, for editing words that came from a score."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from itertools import groupby

from patricia.errors import InputError
from patricia.lyrics.lyric import Lyric
from patricia.lyrics.phonemes import Syllable


def text_of(lyric: Lyric, read: Callable[[str], Lyric]) -> str:
    """The words with the marks that keep each syllable on its own note when `read` reads them: "com‿a ro-sa _"."""

    @cache
    def would_be_split(word: str) -> bool:
        with suppress(InputError):
            return word.isalpha() and len(read(f"\\{word}").syllables) > 1
        return False

    def marked(syllable: Syllable, is_in_word: bool) -> str:
        is_split = syllable.ends_word and not is_in_word and would_be_split(syllable.text)
        return syllable.text + f"[{'-'.join(syllable.phonemes)}]" * is_split + syllable.punctuation

    lines = [f"# {lyric.title}"] if lyric.title else []
    is_in_word = False
    for _, syllables in groupby(lyric.syllables, lambda syllable: syllable.line):
        line = lines.pop() if is_in_word else ""
        for syllable in syllables:
            line += "_" if syllable.is_hold else marked(syllable, is_in_word)
            is_in_word = is_in_word if syllable.is_hold else not syllable.ends_word or syllable.hyphenated
            line += "-" if is_in_word else " "
        lines.append(line)
    return "".join(line.rstrip() + "\n" for line in lines)
