"""Brazilian Portuguese, from the spelling of a word to its sounds."""

from patricia.lyrics.languages.base import Language
from patricia.lyrics.languages.portuguese.hyphens import is_echo, words_among
from patricia.lyrics.languages.portuguese.numbers import number_in_words
from patricia.lyrics.languages.portuguese.segmenting import word_starts
from patricia.lyrics.languages.portuguese.shape import vowel_runs
from patricia.lyrics.languages.portuguese.word import pieces_of, with_phonemes

PORTUGUESE = Language(
    pieces_of=pieces_of,
    with_phonemes=with_phonemes,
    words_among=words_among,
    is_echo=is_echo,
    word_starts=word_starts,
    vowel_runs=vowel_runs,
    number_in_words=number_in_words,
    ampersand="e",
)
