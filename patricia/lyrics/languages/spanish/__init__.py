"""Spanish, as most of Latin America sings it: z is s, and ll is y."""

from patricia.lyrics.languages.base import Language
from patricia.lyrics.languages.spanish.rules import read
from patricia.lyrics.languages.syllabifying import plain_words_among
from patricia.translation import tr_later

SPANISH = Language(code="es", name=tr_later("Spanish"), read=read, words_among=plain_words_among)
