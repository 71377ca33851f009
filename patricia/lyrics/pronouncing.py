"""Preferences a word: in its line's language, with the user's dictionary and accent."""

from collections.abc import Container, Sequence
from dataclasses import dataclass

from patricia.doubts import Doubt, Place, doubt
from patricia.errors import excerpt
from patricia.lyrics.accent import accented
from patricia.lyrics.languages.base import Language, Word
from patricia.lyrics.languages.catalogue import LANGUAGES
from patricia.lyrics.languages.cutting import pieces_of, with_phonemes
from patricia.lyrics.languages.detection import OTHER_NAMES, languages_of
from patricia.lyrics.pieces import Piece
from patricia.lyrics.preferences import Preferences
from patricia.translation import Text, message, tr_later


@dataclass(frozen=True)
class Speaker:
    """Says the words of one language."""

    language_code: str
    """The code of the language that the words seem to be in."""
    preferences: Preferences

    @property
    def is_guessing(self) -> bool:
        """Whether that is a language that we have no rules for."""
        return self.language_code not in LANGUAGES

    @property
    def language(self) -> Language:
        return LANGUAGES.get(self.language_code, LANGUAGES["pt"])

    def pronounce(self, parts: Word, before: str = "", after: str = "", one_a_part: bool = False) -> list[Piece]:
        """One word, as the user's dictionary or else the rules have it. Empty if it cannot be sung.

        `before` and `after` are the words beside it, where no punctuation comes between.
        """
        language, word = self.language, "".join(parts).lower()
        if own := self.preferences.dictionary.get(word):
            pieces = with_phonemes(language, parts, own)
        else:
            spelling = language.respelled(before.lower(), word, after.lower())
            pieces = pieces_of(language, parts, one_a_part, spelling if spelling != word else "")
        if not language.takes_accent:
            return list(pieces)
        return [piece.saying(accented(piece.syllable, self.preferences.accent)) for piece in pieces]

    def cannot_sing(self, place: Place, text: str) -> Doubt:
        return doubt(
            "unsingable-text",
            "{place}: {text} cannot be sung. Spell it as it sounds in {language}, or remove it.",
            place=place,
            text=excerpt(text),
            language=message(self.language.name),
        )


def speakers_of(
    lines: Sequence[str], stanza_starts: Container[int], preferences: Preferences, usual: str = "pt"
) -> list[Speaker]:
    """One for each line, in the language that was asked for or else the one that its words show."""
    codes = (
        [preferences.language.code] * len(lines) if preferences.language else languages_of(lines, stanza_starts, usual)
    )
    speakers = {code: Speaker(code, preferences) for code in set(codes)}
    return [speakers[code] for code in codes]


def name_of(code: str) -> Text:
    return message(LANGUAGES[code].name if code in LANGUAGES else OTHER_NAMES.get(code, tr_later("another language")))


def unknown_language_doubt(place: Place, speaker: Speaker) -> Doubt:
    return doubt(
        "unknown-language",
        "{place}: these words seem to be in {language}, which Patricia does not know, so they are read as "
        "Portuguese. Spell them as they sound, or name their language with --language.",
        place=place,
        language=name_of(speaker.language_code),
    )
