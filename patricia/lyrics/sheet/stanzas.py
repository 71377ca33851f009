"""Stanzas as they stand on the page, and the repeats within each."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from patricia.lyrics.sheet.items import REFRAIN, Gap, Item, Label, RepeatMark, RepeatStart, VerseNumber, Words


class Reach(Enum):
    """How far back a "(bis)" goes, where no sign shows its start."""

    USUAL = auto()
    """At the end of a line, that line. On a line of its own, the stanza."""
    LINE = auto()
    COUPLET = auto()
    STANZA = auto()
    NOWHERE = auto()


@dataclass
class PrintedStanza:
    """Lines that are printed together. One with no words is a label, a number or a repeat alone."""

    items: list[Words | RepeatMark | RepeatStart] = field(default_factory=list)
    label: Label | None = None
    number: int = 0
    follows_gap: bool = True

    @property
    def lines(self) -> list[Words]:
        return [item for item in self.items if isinstance(item, Words)]

    @property
    def is_refrain(self) -> bool:
        return bool(self.label and self.label.section == REFRAIN)

    @property
    def most_sung(self) -> int:
        """Its characters with its repeats made, however far back those reach."""
        times = max((item.times for item in self.items if isinstance(item, RepeatMark)), default=1)
        return times * (self.label.times if self.label else 1) * sum(len(line.text) for line in self.lines)


def sung_lines(stanza: PrintedStanza, reach: Reach) -> list[Words]:
    """The stanza's lines with its repeats made."""
    lines: list[Words] = []
    start, is_marked = 0, False
    for item in stanza.items:
        if isinstance(item, Words):
            lines.append(item)
        elif isinstance(item, RepeatStart):
            start, is_marked = len(lines), True
        elif reach is not Reach.NOWHERE and lines:
            is_alone = lines[-1].line != item.line
            back = {Reach.USUAL: len(lines) if is_alone else 1, Reach.LINE: 1, Reach.COUPLET: 2}.get(reach, len(lines))
            lines += lines[start if is_marked else max(start, len(lines) - back) :] * (item.times - 1)
            start, is_marked = len(lines), False
    return lines * (stanza.label.times if stanza.label and reach is not Reach.NOWHERE else 1)


def printed_stanzas(sheet: Sequence[Item]) -> list[PrintedStanza]:
    least_gap = 2 if _is_double_spaced(sheet) else 1
    stanzas: list[PrintedStanza] = []
    gap = True
    for item in sheet:
        last = stanzas[-1] if stanzas and not gap else None
        if isinstance(item, Label):
            if last and not last.items and not last.label and item.section == "verse":  # "1. Estrofe"
                stanzas.pop()
            stanzas.append(PrintedStanza([], item, item.number * (item.section == "verse"), gap))
        elif isinstance(item, VerseNumber):
            stanzas.append(PrintedStanza(number=item.number, follows_gap=gap))
        elif isinstance(item, Words | RepeatMark | RepeatStart):
            if not last or _ends_an_earlier_line(stanzas, item.line):
                stanzas.append(PrintedStanza(follows_gap=gap))
            stanzas[-1].items.append(item)
        else:
            gap = gap or (isinstance(item, Gap) and item.size >= least_gap)
            continue
        gap = False
    return stanzas


def _ends_an_earlier_line(stanzas: Sequence[PrintedStanza], line: int) -> bool:
    """Whether the last stanza is only a label such as the one in "… (Refrão)", which heads nothing."""
    label, before = stanzas[-1].label, stanzas[-2].items[-1:] if len(stanzas) > 1 else []
    return bool(label and before and not stanzas[-1].items and before[0].line == label.line != line)


def _is_double_spaced(sheet: Sequence[Item]) -> bool:
    """Whether a blank line follows every line, and something more marks the stanzas."""
    kept = [item for item in sheet if isinstance(item, Words | Gap)]
    gaps = [item.size for item in kept[1:-1] if isinstance(item, Gap)]
    lines = len({item.line for item in kept if isinstance(item, Words)})
    numbers = sum(isinstance(item, VerseNumber) for item in sheet)
    return len(gaps) >= max(3, 0.9 * (lines - 1)) and (max(gaps) > 1 or 1 < numbers <= lines / 3)
