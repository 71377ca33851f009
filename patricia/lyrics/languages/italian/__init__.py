"""Italian."""

from patricia.lyrics.languages.base import Language
from patricia.lyrics.languages.italian.rules import read
from patricia.lyrics.languages.syllabifying import plain_words_among
from patricia.translation import tr_later

ITALIAN = Language(code="it", name=tr_later("Italian"), read=read, words_among=plain_words_among)
