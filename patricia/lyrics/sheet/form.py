"""A song's form: its stanzas in the order sung, with each refrain where it is called for."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from patricia.doubts import Doubt, Place, doubt
from patricia.errors import InputError, excerpt
from patricia.io.files import MOST_TEXT_BYTES, unaccented
from patricia.lyrics.sheet.directions import FINAL
from patricia.lyrics.sheet.items import REFRAIN, Item, Label, RepeatMark, RepeatStart
from patricia.lyrics.sheet.stanzas import PrintedStanza, printed_stanzas
from patricia.translation import Text

MOST_TIMES = 16
_LATEST = -1
"""In place of a section's number, for a call that gives none."""


def stanzas_of(sheet: Sequence[Item], source: Text, doubts: list[Doubt]) -> list[PrintedStanza]:
    """The stanzas as the sheet calls for them. One that is called for again is in the list again."""
    for item in sheet:
        if isinstance(item, RepeatMark | Label) and not 0 < item.times <= MOST_TIMES:
            raise InputError(
                "{place}: {text} must be from 1 to {most} times.",
                place=Place(source, item.line),
                text=excerpt(item.text),
                most=MOST_TIMES,
            )
    return _Order(printed_stanzas(sheet), source, doubts).stanzas


def check_length(characters: int, source: Text) -> None:
    if characters > MOST_TEXT_BYTES:
        raise InputError(
            "{source}: with its repeats, longer than the limit of {most} MB. Split it into pieces.",
            source=source,
            most=MOST_TEXT_BYTES // 10**6,
        )


def with_implied_refrains(stanzas: Sequence[PrintedStanza]) -> list[PrintedStanza] | None:
    """A hymnal prints its refrain once, and has it sung after every verse. None if the sheet is not of that shape."""
    refrains = [stanza for stanza in stanzas if stanza.is_refrain]
    if not refrains and sum(stanza.number > 0 for stanza in stanzas) > 1:
        refrains = [stanza for stanza in stanzas if not stanza.number]
    if len(refrains) != 1 or (refrains[0].label and not refrains[0].is_refrain):
        return None
    at = next(i for i, stanza in enumerate(stanzas) if stanza is refrains[0])
    later = stanzas[at + 1 :]
    if at > 1 or not later or any(stanza.label and stanza.label.section != "verse" for stanza in later):
        return None
    return [*stanzas[: at + 1], *(each for stanza in later for each in (stanza, refrains[0]))]


class _Order:
    """Works down the page, telling the labels that head a stanza from those that call for one."""

    def __init__(self, printed: Sequence[PrintedStanza], source: Text, doubts: list[Doubt]) -> None:
        self.stanzas: list[PrintedStanza] = []
        self._source, self._doubts, self._size = source, doubts, 0
        self._named: dict[tuple[str, int], PrintedStanza] = {}
        self._by_opening: dict[tuple[str, ...], PrintedStanza] = {}
        self._waiting = PrintedStanza()
        """A label or number that was printed alone, and belongs to the next words."""
        for i, stanza in enumerate(printed):
            later = printed[i + 1 : i + 40]
            if stanza.lines:
                self._add_words(stanza, later)
            elif stanza.label:
                times = next((item.times for item in stanza.items if isinstance(item, RepeatMark)), stanza.label.times)
                self._add_label(replace(stanza.label, times=times), stanza.follows_gap, later)
            elif stanza.number:
                self._waiting.number = stanza.number
            elif self.stanzas and not self._waiting.label:  # "(bis)" after a blank line
                last = self.stanzas.pop()
                self._sing(replace(last, items=[*last.items, *stanza.items]))

    def _add_words(self, stanza: PrintedStanza, later: Sequence[PrintedStanza]) -> None:
        first = stanza.items[0]
        if isinstance(first, RepeatMark):  # "(2x)" over a stanza
            stanza.items[:] = [RepeatStart(first.line), *stanza.items[1:], first]
        label, known = stanza.label, self._called(stanza.label)
        if label and (label.is_call or (known and _calls_before_other_words(label, known, stanza))):
            self._call(label)
            stanza.label = None
        waiting, self._waiting = self._waiting, PrintedStanza()
        stanza.label, stanza.number = stanza.label or waiting.label, stanza.number or waiting.number
        whole = self._abbreviated_by(stanza)
        if whole:
            self._sing(_as_called(whole, stanza.label))
            return
        for each in self._without_the_next_verse(stanza, later):
            if each.label and each.label.section != "interlude":
                self._name(each, each.label)
            self._named["verse", each.number] = each
            self._by_opening.setdefault(tuple(_words_of(each)[:2]), each)
            self._sing(each)

    def _add_label(self, label: Label, follows_gap: bool, later: Sequence[PrintedStanza]) -> None:
        """A label with no words under it. It may still head the next stanza, across a blank line."""
        below = later[0] if later and later[0].lines and not later[0].label and not label.is_call else None
        known, is_refrain = self._called(label), label.section == REFRAIN
        if known and label.section in (REFRAIN, "pre-refrain"):
            is_heading = below and not below.number and _resemble(known, below)
        else:
            is_heading = below and follows_gap and not (is_refrain and below.number > 1)
        found = self._unlabelled_refrain(label, follows_gap, later) if is_refrain and not known else None
        if is_heading and label.section != "interlude":
            self._waiting = PrintedStanza(label=label, number=label.number * (label.section == "verse"))
        elif found:
            self._name(found, label)
            if self.stanzas and found is self.stanzas[-1]:
                found.label = label
            else:
                self._call(label)
        elif known or label.is_call or is_refrain:
            self._call(label)

    def _name(self, stanza: PrintedStanza, label: Label) -> None:
        self._named[label.section, label.number] = self._named[label.section, _LATEST] = stanza

    def _called(self, label: Label | None) -> PrintedStanza | None:
        if not label or (label.section == "verse" and not label.number):
            return None
        named = self._named.get((label.section, label.number or _LATEST))
        return named or (self._named.get((label.section, _LATEST)) if label.number == FINAL else None)

    def _call(self, label: Label) -> None:
        stanza = self._called(label)
        if label.section == "all":
            for each in self.stanzas * max(1, label.times - 1):
                self._sing(each)
        elif stanza:
            self._sing(_as_called(stanza, label))
        else:
            self._doubts.append(
                doubt(
                    "unmarked-section",
                    "{place}: {text} calls for words that the sheet does not mark. Put the same "
                    "name on a line above them.",
                    place=Place(self._source, label.line),
                    text=excerpt(label.text),
                )
            )

    def _unlabelled_refrain(
        self, label: Label, follows_gap: bool, later: Sequence[PrintedStanza]
    ) -> PrintedStanza | None:
        """One that is labelled further down; or the stanza that opens the song; or the one that this label closes."""
        again = [stanza for stanza in later if stanza.is_refrain]
        headed = [stanza for stanza in again if stanza.lines and stanza.label and stanza.label.text != label.text]
        plain = [stanza for stanza in self.stanzas[:40] if not stanza.number and not stanza.label]
        closes_each_verse = len(self.stanzas) == 2 and bool(again) and not again[0].follows_gap and not follows_gap
        if headed:
            return headed[0]
        if plain and plain[0] is not self.stanzas[-1] and (len(plain) == 1 or closes_each_verse):
            return plain[0]
        return plain[-1] if plain and plain[-1] is self.stanzas[-1] and not follows_gap else None

    def _abbreviated_by(self, stanza: PrintedStanza) -> PrintedStanza | None:
        """The stanza whose opening this is, as "Canta, canta…" is a refrain's."""
        if len(stanza.items) > 1 or not re.search(r"(?:\.\.\.|…|\betc\.?)\W*$", stanza.lines[0].text):
            return None
        opening = [word for word in _words_of(stanza) if word != "etc"]
        whole = self._called(stanza.label) or self._by_opening.get(tuple(opening[:2]))
        if not whole or not (whole.is_refrain or len(whole.lines) > 1):
            return None
        words = _words_of(whole)
        return whole if words[: len(opening)] == opening and len(words) > len(opening) else None

    def _without_the_next_verse(self, stanza: PrintedStanza, later: Sequence[PrintedStanza]) -> list[PrintedStanza]:
        """In a sheet with no blank lines, a refrain runs on into the next verse, and that into the refrain's call."""
        length = len(self.stanzas[-1].items) if self.stanzas else 0
        is_called_next = later and later[0].is_refrain and not later[0].follows_gap
        if stanza.is_refrain and is_called_next and 0 < length < len(stanza.items) and not stanza.follows_gap:
            return [replace(stanza, items=stanza.items[:-length]), PrintedStanza(stanza.items[-length:])]
        return [stanza]

    def _sing(self, stanza: PrintedStanza) -> None:
        self._size += stanza.most_sung
        check_length(self._size, self._source)
        self.stanzas.append(stanza)


def _as_called(stanza: PrintedStanza, call: Label | None) -> PrintedStanza:
    """A call's own "2x" takes the place of the heading's."""
    return replace(stanza, label=call) if call and call.times > 1 else stanza


def _calls_before_other_words(label: Label, known: PrintedStanza, below: PrintedStanza) -> bool:
    """Whether a label that has words right under it is a call all the same, as in a sheet with no blank lines."""
    if label.section != REFRAIN or label.number == FINAL or _resemble(known, below):
        return False
    is_like_a_heading = known.label and known.label.text == label.text and label.text[0] != "("
    is_marked = label.text[0] in "[{" or label.text[-1] == ":" or label.line == below.lines[0].line
    return not (is_like_a_heading and is_marked) and not (label.text[-1] == ":" and below.follows_gap)


def _resemble(one: PrintedStanza, other: PrintedStanza) -> bool:
    """Whether the second opens with the first's words, give or take a few."""
    own, others = _words_of(one), _words_of(other)[:12]
    pairs = set(pairwise(own))
    shared = sum(pair in pairs for pair in pairwise(others))
    return own[:3] == others[:3] or own[: len(others)] == others or 2 * shared >= max(1, len(others) - 1)


def _words_of(stanza: PrintedStanza) -> list[str]:
    return re.findall("[a-z]+", unaccented(" ".join(line.text[:200] for line in stanza.lines[:12])).replace("-", ""))
