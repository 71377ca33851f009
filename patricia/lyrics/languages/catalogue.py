"""The languages that Patricia pronounces."""

from patricia.errors import InputError, did_you_mean, excerpt
from patricia.lyrics.languages.base import Language
from patricia.lyrics.languages.italian import ITALIAN
from patricia.lyrics.languages.latin import LATIN
from patricia.lyrics.languages.portuguese import PORTUGUESE
from patricia.lyrics.languages.spanish import SPANISH
from patricia.translation import tr

LANGUAGES = {language.code: language for language in (PORTUGUESE, LATIN, SPANISH, ITALIAN)}


def parse_language(text: str) -> Language:
    """The language with a code such as "la" or "pt-BR"."""
    code = text.strip().lower().replace("_", "-").partition("-")[0]
    if code not in LANGUAGES:
        known = ", ".join(f"{code} ({tr(language.name)})" for code, language in LANGUAGES.items())
        raise InputError(
            "There is no language {name}.{hint} Use {choices}.",
            name=excerpt(text),
            hint=did_you_mean(code[:2], LANGUAGES),
            choices=known,
        )
    return LANGUAGES[code]
