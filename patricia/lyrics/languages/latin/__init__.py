"""Church Latin, as it is sung in Rome."""

from patricia.lyrics.languages.base import Language
from patricia.lyrics.languages.latin.rules import read
from patricia.lyrics.languages.syllabifying import plain_words_among
from patricia.lyrics.pieces import Bond
from patricia.translation import tr_later

LATIN = Language(
    code="la", name=tr_later("Church Latin"), read=read, words_among=plain_words_among, between_words=Bond.DISTINCT
)
