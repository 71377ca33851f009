"""OSC address patterns: `?`, `*`, `[a-z]`, `[!a-z]`, `{one,other}`, and OSC 1.1's `//` for any number of levels.

All the ways of matching are followed at once, as a set of places, so the time grows only with the pattern's length.
"""

import re

_TOKEN = re.compile(r"\[[^]]*]|\{[^}]*}|.", re.DOTALL)
_RANGE = re.compile(r"(.)(?:-(.))?", re.DOTALL)


def matches(pattern: str, address: str) -> bool:
    names, levels = address.split("/")[1:], pattern.split("/")[1:]
    places = {0}
    for level in levels:
        if level:
            places = {at + 1 for at in places if at < len(names) and _matches_name(level, names[at])}
        else:
            places = set(range(min(places), len(names)))
        if not places:
            return False
    return len(names) in places


def _matches_name(pattern: str, name: str) -> bool:
    places = {0}
    for token in _TOKEN.finditer(pattern):
        places = _after(token[0], name, places)
        if not places:
            return False
    return len(name) in places


def _after(token: str, name: str, places: set[int]) -> set[int]:
    """The places in a name that one more token can reach."""
    if token == "*":
        return set(range(min(places), len(name) + 1))
    if token.startswith("{") and token.endswith("}"):
        choices = set(token[1:-1].split(","))
        return {at + len(choice) for choice in choices for at in places if name.startswith(choice, at)}
    return {at + 1 for at in places if at < len(name) and _takes(token, name[at])}


def _takes(token: str, letter: str) -> bool:
    if len(token) == 1:
        return token in ("?", letter)
    is_negated = token.startswith("[!")
    ranges = _RANGE.findall(token[1:-1].removeprefix("!"))
    return any(first <= letter <= (last or first) for first, last in ranges) != is_negated
