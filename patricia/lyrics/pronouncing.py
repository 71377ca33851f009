"""Pronouncing a word, typed or written in a score: in its language, with the user's dictionary and accent."""

import re
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace

from patricia.doubts import Doubt, Place, doubt
from patricia.errors import InputError, excerpt
from patricia.lyrics.accent import accented
from patricia.lyrics.given_sounds import one_to_a_part, under_letters
from patricia.lyrics.languages.base import Language, Word
from patricia.lyrics.languages.catalogue import LANGUAGES
from patricia.lyrics.languages.cutting import pieces_of, with_phonemes
from patricia.lyrics.languages.detection import OTHER_NAMES, languages_of
from patricia.lyrics.phonemes import HOLD
from patricia.lyrics.phonetic import is_phonetic, parse_syllables
from patricia.lyrics.pieces import JOIN_MARK, Bond, Piece, unfitted
from patricia.lyrics.preferences import Preferences
from patricia.lyrics.stretching import unstretched, with_repeated_vowels_held
from patricia.translation import Text, message, tr_later

LETTER = r"(?:[^\W\d_ºª]|[\u0300-\u036f])"
WORD_PART = rf"{LETTER}+(?:'{LETTER}+)*"
_VOWEL = "[aeiouáéíóúâêôãõà]"
ELISION = rf"(?i:(?<![qg]u)(?:(?<={_VOWEL})|(?<=com))[{{marks}}](?=h?{_VOWEL}))"
"""The pattern of one of some `marks` between two words whose vowels share a note, as in "que'eu"."""
_ELIDING_APOSTROPHE = re.compile(ELISION.format(marks="'"))
_SOUNDS = r"\[[^\[\]]*\]"
_WITH_SOUNDS = re.compile(rf"(?P<word>[^\[\]]*{LETTER}[-_ ']*)\[(?P<sounds>[^\[\]]*)\]")
_RESPELLING = re.compile(rf"[- ]*{WORD_PART}(?:[- ]+{WORD_PART})*[- ]*")


@dataclass(frozen=True)
class Speaker:
    """Says the words of one language."""

    language_code: str
    """That of the language that the words seem to be in."""
    preferences: Preferences

    @property
    def is_guessing(self) -> bool:
        """Whether that is a language that we have no rules for."""
        return self.language_code not in LANGUAGES

    @property
    def language(self) -> Language:
        return LANGUAGES.get(self.language_code, LANGUAGES["pt"])

    def written_out(self, text: str) -> str:
        """Return the text with its numbers, abbreviations and drawn-out words in plain spelling.

        Sounds in brackets and the words in the user's dictionary are left alone.
        """

        def plain(scrap: str) -> str:
            return _ELIDING_APOSTROPHE.sub(JOIN_MARK, self.language.spelled_out(unstretched(scrap, self.language)))

        own = {word for word in re.findall(WORD_PART, text.lower()) if word in self.preferences.dictionary}
        kept = [rf"\b{re.escape(word)}\b" for word in own if plain(word) != word]
        scraps = re.split(rf"((?i:{'|'.join([_SOUNDS, *kept])}))", text)
        scraps[::2] = map(plain, scraps[::2])
        return "".join(scraps)

    def pronounce(
        self, written: str, before: str = "", after: str = "", one_a_part: bool = False
    ) -> tuple[list[Piece], list[str]]:
        """Return the pieces of a written word, and any parts of it that cannot be sung.

        Hyphens in `written` may part its syllables, the words of a compound, or a verb from its pronoun, and an
        underscore holds the syllable before it. `before` and `after` are the words beside it, where no punctuation
        comes between. With `one_a_part`, each part has one note, as in a score, so its pieces are marked as joined.

        The word may end with its sounds in brackets, as `pronounce_as` takes them. If those cannot be read, they are
        returned as a part that cannot be sung, and the word is pronounced as it is spelled.
        """
        given = _WITH_SOUNDS.fullmatch(written)
        if given:
            try:
                return self.pronounce_as(given["word"], given["sounds"], Place(), one_a_part), []
            except InputError:
                as_spelled, unread = self.pronounce(given["word"], before, after, one_a_part)
                return as_spelled, [*unread, f"[{given['sounds']}]"]
        language = self.language
        written = with_repeated_vowels_held(written, language, one_a_part)
        parts = parts_of(written)
        is_one_word = len(parts) == 1 or self.preferences.sounds_of(parts)
        words = [parts] if is_one_word else language.words_among(parts, one_a_part)
        neighbours = [before, *map("".join, words), after]
        pieces: list[Piece] = []
        unsung: list[str] = []
        last: Word = ()
        for i, word in enumerate(words):
            if pieces and len(word) == 1 and language.is_echo(last, word[0]):
                found = [Piece(replace(unfitted(pieces)[-1], text=word[0]), bond=Bond.WORDS)]
            else:
                found, last = self._pieces_of(word, neighbours[i], neighbours[i + 2], one_a_part), word
            if not found:
                unsung.append("".join(word))
            elif pieces:
                may_join = word[0].lower() in ("o", "a", "os", "as")  # "leva-o" may be two notes or three
                syllable = replace(pieces[-1].syllable, hyphenated=True)
                pieces[-1] = replace(pieces[-1], syllable=syllable, bond=pieces[-1].bond if may_join else Bond.APART)
            pieces += found
        return _with_holds(pieces, written), unsung

    def pronounce_as(self, written: str, sounds: str, place: Place, one_a_part: bool = False) -> list[Piece]:
        """Return the pieces of a word whose sounds are given: as phonemes, "d-j-i s-i", or respelled, "dissí".

        `written` and `one_a_part` are as for `pronounce`. Sounds that cannot be read raise an InputError at `place`.
        """
        parts = parts_of(written)
        if is_phonetic([sounds]):
            pieces = list(with_phonemes(self.language, parts, parse_syllables(sounds, place)))
        else:
            words = [self.pronounce(word) for word in sounds.split()] if _RESPELLING.fullmatch(sounds) else []
            if not words or any(unsung or not said for said, unsung in words):
                raise InputError(
                    "{place}: {sounds} is neither phonemes nor a spelling that can be sung. Write as in "
                    "`desci[dissí]` or `desci[d-j-i s-i]`.",
                    place=place,
                    sounds=excerpt(sounds),
                )
            sung = [piece for said, _ in words for piece in said if not piece.syllable.is_hold]
            pieces = under_letters(sung, parts, self.language)
        return _with_holds(one_to_a_part(pieces, parts) if one_a_part else pieces, written)

    def _pieces_of(self, parts: Word, before: str, after: str, one_a_part: bool) -> list[Piece]:
        """Pronounce a single word by the user's dictionary, or else by the rules. Empty if it cannot be sung."""
        language, word = self.language, self.language.joined(parts).lower()
        own = self.preferences.sounds_of(parts)
        if own:
            pieces = with_phonemes(language, parts, own, one_a_part)
        else:
            spelling = language.respelled(before.lower(), word, after.lower())
            pieces = pieces_of(language, parts, one_a_part, spelling)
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


def parts_of(written: str) -> Word:
    """Split a written word at its hyphens and holds."""
    return tuple(re.findall("[^-_ ]+", written))


def _with_holds(pieces: list[Piece], word: str) -> list[Piece]:
    """Add a hold after a piece for each underscore that follows its letters in the written word."""
    if "_" not in word:
        return pieces
    holds, letters = {}, 0
    for part, split in re.findall("([^-_ ]+)([-_ ]*)", word):
        letters += len(part)
        holds[letters] = split.count("_")
    result, letters = [], 0
    for piece in pieces:
        letters += len(piece.syllable.text)
        result += [piece, *[Piece(replace(HOLD, ends_word=piece.syllable.ends_word))] * holds.pop(letters, 0)]
    return result


def speakers_of(
    lines: Sequence[str], stanza_starts: Container[int], preferences: Preferences, usual: str = "pt"
) -> list[Speaker]:
    """Return a speaker for each line, in the language that was asked for or else the one that its words show."""
    if preferences.language:
        return [Speaker(preferences.language.code, preferences)] * len(lines)
    return [Speaker(code, preferences) for code in languages_of(lines, stanza_starts, usual)]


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
