"""The user's own accent and dictionary, kept in their data folder."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from patricia.doubts import Place
from patricia.errors import InputError, excerpt
from patricia.io.files import read_text
from patricia.io.folders import user_data
from patricia.lyrics.accent import Accent, parse_accent
from patricia.lyrics.languages.base import Language, Word
from patricia.lyrics.languages.catalogue import parse_language
from patricia.lyrics.languages.letters import cuts_between
from patricia.lyrics.phonemes import Phonemes
from patricia.lyrics.phonetic import parse_syllables
from patricia.translation import tr

SETTINGS_FORMAT = DICTIONARY_FORMAT = 1


@dataclass(frozen=True)
class Preferences:
    """All that decides how a written word sounds."""

    accent: Accent
    dictionary: Mapping[str, tuple[Phonemes, ...]]
    language: Language | None = None
    """Without it, each line's language is detected from its words."""

    def sounds_of(self, parts: Word) -> tuple[Phonemes, ...]:
        """Look a word up in the dictionary. An entry with hyphens matches only if the word is cut at each of them."""
        word = "".join(parts).lower()
        compound = self._compounds.get(word)
        if compound and cuts_between(compound.split("-")) <= cuts_between(parts):
            return self.dictionary[compound]
        return self.dictionary.get(word, ())

    @cached_property
    def _compounds(self) -> dict[str, str]:
        return {entry.replace("-", ""): entry for entry in self.dictionary if "-" in entry}


def pronouncing(accent: str | None = None, language: str | None = None) -> Preferences:
    """Read the user's dictionary and usual accent. An `accent` or `language` that is given overrules the usual."""
    chosen = parse_language(language) if language else None
    return Preferences(parse_accent(accent) if accent else _usual_accent(), _dictionary(), chosen)


def _usual_accent() -> Accent:
    path = user_data() / "settings.yaml"
    if not path.exists():
        return Accent()
    from patricia.io.yaml_files import read_document

    entry = read_document(path, tr("settings file"), SETTINGS_FORMAT).fields(("format", "accent")).get("accent")
    return entry.parsed(parse_accent) if entry else Accent()


def _dictionary() -> dict[str, tuple[Phonemes, ...]]:
    path = user_data() / "dictionary.txt"
    entries = {}
    for number, line in enumerate(read_text(path).lower().split("\n") if path.exists() else (), 1):
        place = Place(str(path), number)
        word, *sounds = line.replace("’", "'").split(maxsplit=1) or ["#"]
        version = re.fullmatch(r"\s*format: *([0-9]{1,6})\s*", line)
        if version:
            if int(version[1]) > DICTIONARY_FORMAT:
                raise InputError(
                    "{place}: this dictionary's format is newer than Patricia. Upgrade Patricia.", place=place
                )
        elif not word.startswith("#"):
            if not sounds:
                raise InputError(
                    "{place}: {word} has no sounds. Write as in `gosto g-oo-s2 t-u`.", place=place, word=excerpt(word)
                )
            entries[word] = parse_syllables(sounds[0], place)
    return entries
