"""The one exception that users are meant to see."""

from collections.abc import Iterable
from difflib import get_close_matches


class PatriciaError(Exception):
    """A mistake in the input or the set-up. The message gives the place and the fix."""


def did_you_mean(wrong: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, with a leading space; empty if none is near."""
    nearest = get_close_matches(wrong.lower(), list(choices), n=1)
    return f" Did you mean '{nearest[0]}'?" if nearest else ""


def excerpt(value: object, most: int = 40) -> str:
    """Users' text for a message: quoted, on one line, short, and with control characters escaped."""
    text = str(value)
    return repr(text if len(text) <= most else text[: most - 1] + "…")


def plain(text: str) -> str:
    """Users' text with nothing in it that a terminal would obey."""
    return text if text.isprintable() else "".join(letter if letter.isprintable() else " " for letter in text)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")
