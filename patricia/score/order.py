"""An order of bars that a musician gives, by their printed numbers, in place of a score's repeats."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from patricia.doubts import Place
from patricia.errors import InputError, excerpt
from patricia.score.limits import MOST_BARS
from patricia.score.printed import BarName

_SPAN = re.compile(r"(?:([0-9]{1,3}):)?([0-9]{1,6})(?:[-–]([0-9]{1,6}))?")


class Span(NamedTuple):
    """Bars that are sung straight through."""

    movement: int | None
    first: int
    last: int


@dataclass(frozen=True)
class BarOrder:
    """Spans of bars, in the order to be sung."""

    spans: tuple[Span, ...]
    place: Place

    def among(self, printed: Sequence[BarName]) -> list[int]:
        """Return the index of each printed bar, in the order sung. The halves of a split bar go together."""
        firsts = {name: i for i, name in reversed(list(enumerate(printed)))}
        lasts = {name: i for i, name in enumerate(printed)}
        order: list[int] = []
        movement = 1
        for span in self.spans:
            movement = span.movement or movement
            first, last = BarName(movement, span.first), BarName(movement, span.last)
            if missing := [name for name in (first, last) if name not in firsts]:
                raise InputError(
                    "{place}: there is no bar {bar}. The bars are {known}.",
                    place=self.place,
                    bar=order_text(missing[:1]),
                    known=order_text(printed),
                )
            order += range(firsts[first], lasts[last] + 1)
            if len(order) > MOST_BARS:
                raise InputError(
                    "{place}: this is more than the limit of {most:,} bars.", place=self.place, most=MOST_BARS
                )
        return order


def parse_spans(text: str) -> tuple[Span, ...]:
    """Read "1-8, 1-6, 9-12". "2:1-8" is in the second movement, and so are the spans after it."""
    spans = []
    for piece in re.split(r"[,;\s]+", re.sub(r" *([-–:]) *", r"\1", text).strip(",; \n")):
        match = _SPAN.fullmatch(piece)
        if not match or int(match[3] or match[2]) < int(match[2]):
            raise InputError("{text} is not a range of bars. Write as in 1-8, 1-6, 9-12.", text=excerpt(piece))
        spans.append(Span(int(match[1]) if match[1] else None, int(match[2]), int(match[3] or match[2])))
    return tuple(spans)


def order_text(bars: Iterable[BarName]) -> str:
    """Write bars as `parse_spans` reads them. A bar that is named twice running is the halves of one."""
    spans: list[Span] = []
    for movement, number in bars:
        if spans and spans[-1].movement == movement and number - spans[-1].last in (0, 1):
            spans[-1] = spans[-1]._replace(last=number)
        else:
            spans.append(Span(movement, number, number))
    movements = [1, *(span.movement for span in spans)]
    return ", ".join(
        f"{movement}:" * (movement != before) + str(first) + f"-{last}" * (last != first)
        for (movement, first, last), before in zip(spans, movements, strict=False)
    )
