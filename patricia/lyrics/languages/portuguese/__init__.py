"""Brazilian Portuguese, from the spelling of a word to its sounds."""

from patricia.lyrics.languages.base import Language
from patricia.lyrics.languages.portuguese.homographs import respelled
from patricia.lyrics.languages.portuguese.hyphens import is_echo, words_among
from patricia.lyrics.languages.portuguese.rules import read
from patricia.lyrics.languages.portuguese.shorthand import spelled_out
from patricia.translation import tr_later

PORTUGUESE = Language(
    code="pt",
    name=tr_later("Portuguese"),
    read=read,
    words_among=words_among,
    takes_accent=True,
    spelled_out=spelled_out,
    respelled=respelled,
    is_echo=is_echo,
)
