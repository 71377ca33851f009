"""Gathering like warnings into one, so that a fault that comes a thousand times is told once."""

import re
from collections.abc import Iterable

from patricia.translation import tr

_MOST_ALIKE = 2
_MORE_PLACES = 3
_PARTICULARS = re.compile(r"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")|[0-9](?:[0-9,]|\.[0-9])*(?: \w+)?""")


def gathered(warnings: Iterable[str], part_names: Iterable[str]) -> tuple[str, ...]:
    """Each warning once. Of several that differ only in place, text and numbers, the first, with the next places."""
    names = re.compile("|".join(map(re.escape, sorted(set(part_names), key=len, reverse=True)[:100])) or "$^")
    kinds: dict[str, list[str]] = {}
    for warning in dict.fromkeys(warnings):
        _, has_place, what = warning.partition(": ")
        kinds.setdefault(_PARTICULARS.sub("", names.sub("", what)) if has_place else warning, []).append(warning)
    return tuple(each for alike in kinds.values() for each in ([_summed(alike)] if len(alike) > _MOST_ALIKE else alike))


def _summed(alike: list[str]) -> str:
    places = list(dict.fromkeys(warning.partition(": ")[0] for warning in alike[1:]))
    listed = "; ".join(places[:_MORE_PLACES]) + ("; …" if len(places) > _MORE_PLACES else "")
    return tr(
        "{warning} There are {count:,} more like it: {listed}", warning=alike[0], count=len(alike) - 1, listed=listed
    ) + "." * (len(places) <= _MORE_PLACES)
