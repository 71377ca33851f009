"""Messages in the user's language, through gettext: Brazilian Portuguese, or the English in which they are written."""

import gettext
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from numbers import Real
from pathlib import Path
from string import Formatter
from typing import cast

VARIABLE = "PATRICIA_LANG"
CATALOGUES = Path(__file__).parent / "locale" / "pt_BR" / "LC_MESSAGES"

_WINDOWS_PORTUGUESE, _WINDOWS_LANGUAGE_BITS = 0x16, 0x3FF
_MAC_PREFERENCES = "Library/Preferences/.GlobalPreferences.plist"
_SWAPPED_SEPARATORS = str.maketrans(",.", ".,")

_is_for_programs = ContextVar("is_for_programs", default=False)


def tr(message: str, /, **values: object) -> str:
    """A message in the user's language, with its `{blanks}` filled in."""
    text = catalogue().gettext(message) if message and is_translating() else message
    return _filled(text, values) if values else text


def tr_plural(one: str, many: str, count: int, /, **values: object) -> str:
    """As `tr`, for a message whose wording depends on a number. That number fills `{count}`."""
    text = catalogue().ngettext(one, many, count) if is_translating() else one if count == 1 else many
    return _filled(text, {"count": count, **values})


def tr_later(message: str) -> str:
    """Mark a constant for the catalogue. It stays in English until it is given to `tr`."""
    return message


@dataclass(frozen=True)
class Message:
    """A message that is kept as a value. `str` words it in the language of that moment."""

    template: str
    values: tuple[tuple[str, object], ...] = ()
    plural: str = ""
    """The template for any `count` but one, where the wording depends on that."""

    def __str__(self) -> str:
        values = dict(self.values)
        if not self.plural:
            return tr(self.template, **values)
        count = cast(int, values.pop("count"))
        return tr_plural(self.template, self.plural, count, **values)


Text = str | Message


def message(template: str, /, **values: object) -> Message:
    """As `tr`, but translated only when it is shown."""
    return Message(template, tuple(values.items()))


def plural_message(one: str, many: str, count: int, /, **values: object) -> Message:
    """As `tr_plural`, but translated only when it is shown."""
    return Message(one, (("count", count), *values.items()), many)


def joined(separator: str, items: Iterable[object]) -> Message:
    """As `str.join`, for items that are to be translated later."""
    values = {f"item{number}": item for number, item in enumerate(items)}
    return Message(separator.join(f"{{{name}}}" for name in values), tuple(values.items()))


@contextmanager
def in_english() -> Iterator[None]:
    """What is worded in this block, on this thread, is for programs, and so is the same on every computer."""
    token = _is_for_programs.set(True)
    try:
        yield
    finally:
        _is_for_programs.reset(token)


def is_translating() -> bool:
    return _wants_portuguese() and not _is_for_programs.get()


@cache
def catalogue(domain: str = "patricia") -> gettext.GNUTranslations:
    with (CATALOGUES / f"{domain}.mo").open("rb") as file:
        return gettext.GNUTranslations(file)


@cache
def _wants_portuguese() -> bool:
    return (os.environ.get(VARIABLE) or system_language()).strip().lower().startswith(("pt", "portugu"))


def system_language() -> str:
    """The user's first language, as a code such as "pt_BR.UTF-8". It is empty if nothing says."""
    locale = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG"))), "")
    if locale in ("C", "POSIX"):  # a script's way to ask for no translation, which outranks LANGUAGE
        return locale
    named = os.environ.get("LANGUAGE", "").partition(":")[0] or locale
    # Python itself sets C.UTF-8 in some bare environments, and macOS's terminals may give only the encoding.
    return named if named.partition(".")[0] not in ("", "C", "UTF-8") else _desktop_language()


def _desktop_language() -> str:
    if sys.platform == "win32":
        import ctypes

        code = ctypes.windll.kernel32.GetUserDefaultUILanguage()
        return "pt" if code & _WINDOWS_LANGUAGE_BITS == _WINDOWS_PORTUGUESE else ""
    if sys.platform == "darwin":
        import plistlib

        with suppress(OSError, ValueError, LookupError):
            return str(plistlib.loads((Path.home() / _MAC_PREFERENCES).read_bytes())["AppleLanguages"][0])
    return ""


class _BrazilianNumbers(Formatter):
    """Writes 1.234,5 where English has 1,234.5. A number with no format is left as a user would type it."""

    def format_field(self, value: object, format_spec: str) -> str:
        text = format(value, format_spec)
        return text.translate(_SWAPPED_SEPARATORS) if format_spec and isinstance(value, Real) else text


def _filled(text: str, values: dict[str, object]) -> str:
    return _BrazilianNumbers().vformat(text, (), values) if is_translating() else text.format_map(values)
