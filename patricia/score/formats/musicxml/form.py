"""Where repeats, endings and signs stand. A bar with one in its middle is cut there, so that each is at a bar line."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby, pairwise
from xml.etree.ElementTree import Element

from patricia.doubts import Doubt, Place, doubt
from patricia.score.formats.musicxml.outline import WrittenBar
from patricia.score.formats.musicxml.signs import CODA, DA_CAPO, DAL_SEGNO, FINE, SEGNO, TO_CODA, Sign
from patricia.score.formats.musicxml.staves import ONSET_MARKS, TOUCHING, Head, Staff
from patricia.score.printed import Printed

_LANDINGS = (SEGNO, CODA)
"""These mark where a passage starts. The other signs mark where one ends."""
_JUMPS = (DA_CAPO, DAL_SEGNO)
_NAMES = {FINE: "Fine", TO_CODA: "To Coda"}
_Place = tuple[int, Fraction]
"""A printed bar's index, and a beat in it."""


def cut_at_signs(bars: Sequence[WrittenBar], doubts: list[Doubt]) -> list[WrittenBar]:
    """Return the bars and pieces of bars, each with the repeats, endings and signs at its two ends."""
    _gather_signs(bars)
    seams = _seams(bars)
    signs = [
        (kind, sign, (bar.written, _beat_of(kind, bar, seams, doubts)))
        for bar in bars
        for kind, sign in bar.signs.items()
    ]
    lines = [
        (mark, (bar.written, _beat_on_barline(mark, barline, beat, bar)))
        for bar in bars
        for beat, barline in bar.barlines
        for mark in barline
        if mark.tag in ("repeat", "ending")
    ]
    cuts: list[set[Fraction]] = [set() for _ in bars]
    for index, beat in [place for _, _, place in signs] + [place for _, place in lines]:
        cuts[index].add(beat)
    pieces = [piece for bar in bars for piece in _pieces(bar, cuts[bar.written])]
    starts = [(piece.written, piece.entry) for piece in pieces]
    for kind, sign, place in signs:
        # A segno or a coda after the last note has no bar to start.
        for piece in _slice_at(pieces, starts, place, opens=kind in _LANDINGS):
            piece.signs[kind] = sign
    marks: dict[WrittenBar, list[Element]] = {piece: [] for piece in pieces}
    for mark, place in lines:
        for piece in _slice_at(pieces, starts, place, _opens(mark)):
            marks[piece].append(mark)
    _read_barlines(marks)
    return pieces


def cut_staff(staff: Staff, pieces: Sequence[WrittenBar]) -> None:
    """Share a staff's heads among the pieces of their bars. A note that crosses a cut is tied over it."""
    whole, staff.bars = staff.bars, []
    for written, group in groupby(pieces, lambda piece: piece.written):
        heads, edges = whole[written] if written < len(whole) else [], [float(piece.entry) for piece in group]
        if len(edges) == 1:
            staff.bars.append(heads)
            continue
        shares: list[list[Head]] = [[] for _ in edges]
        for head in heads:
            for index, share in _head_in_pieces(head, edges):
                shares[index].append(share)
        staff.bars += [sorted(share, key=lambda head: (head.beat, -head.height, head.voice)) for share in shares]


def rejoined(printed: Printed, pieces: Sequence[WrittenBar]) -> Printed:
    """Return what was read from the pieces, by whole bars."""
    if len(pieces) == pieces[-1].written + 1:
        return printed
    bars = []
    for _, group in groupby(zip(pieces, printed.bars, strict=True), lambda pair: pair[0].written):
        own = [bar for _, bar in group]
        beats = sum((bar.beats for bar in own), Fraction(0))
        bars.append(own[0]._replace(beats=beats, has_notes=any(bar.has_notes for bar in own)))
    words = (word if word.bar is None else word._replace(bar=pieces[word.bar].written) for word in printed.words)
    return replace(printed, bars=tuple(bars), words=tuple(words))


def _gather_signs(bars: Sequence[WrittenBar]) -> None:
    """Add the signs that are drawn on bar lines to those of the directions."""
    for bar in bars:
        for beat, barline in bar.barlines:
            for kind in _LANDINGS:
                if kind not in bar.signs and (barline.find(kind) is not None or barline.get(kind)):
                    bar.signs[kind] = Sign(barline.get(kind, ""))
                    sides = {"left": Fraction(0), "right": bar.beats}
                    bar.sign_beats[kind] = sides.get(barline.get("location", ""), beat)
    codas = [bar for bar in bars if CODA in bar.signs]
    if len(codas) > 1 and not any(TO_CODA in bar.signs for bar in bars):
        first = codas[0]  # the same sign marks both ends of the leap
        sign, beat = first.signs.pop(CODA), first.sign_beats.pop(CODA)
        starts_ending = any(line.find("ending[@type='start']") is not None for _, line in first.barlines)
        if not beat and first.written and not starts_ending and SEGNO not in first.signs:
            first = bars[first.written - 1]  # it stands on the bar line, so the leap is from there
            beat = first.beats
        first.signs[TO_CODA], first.sign_beats[TO_CODA] = sign, beat


def _seams(bars: Sequence[WrittenBar]) -> dict[str, set[Fraction]]:
    """The beats on which a Fine or a To Coda leaves the bars whole: where a short last bar ends, or a coda starts."""
    jumping = [bar for bar in bars if not bar.signs.keys().isdisjoint(_JUMPS)]
    codas = [bar for bar in bars if CODA in bar.signs and TO_CODA not in bar.signs]
    return {
        FINE: {bar.beats for bar in jumping},
        TO_CODA: {bar.meter.beats - bar.beats if bar.is_pickup else bar.sign_beats[CODA] for bar in codas},
    }


def _beat_of(kind: str, bar: WrittenBar, seams: dict[str, set[Fraction]], doubts: list[Doubt]) -> Fraction:
    """Words that end a passage are put anywhere over its last bar, so it takes more to show that they cut the bar."""
    beat = min(bar.sign_beats[kind], bar.beats)
    if kind in _LANDINGS:
        return beat
    drawn = [at for at, barline in bar.barlines if barline.get("location") == "middle" and at and at >= beat]
    if drawn or (beat and beat in seams.get(kind, ())):
        return min(drawn, default=beat)
    if 0 < beat < bar.beats and bar.signs[kind].is_played and kind not in _JUMPS:
        doubts.append(
            doubt(
                "sign-in-mid-bar",
                "{place}: {sign} stands in the middle of the bar, and is taken at its end. To leave sooner, draw a "
                "bar line there.",
                place=Place(bar=bar.number),
                sign=_NAMES[kind],
            )
        )
    return bar.beats


def _opens(mark: Element) -> bool:
    return mark.get("direction") == "forward" or mark.get("type") == "start"


def _beat_on_barline(mark: Element, barline: Element, beat: Fraction, bar: WrittenBar) -> Fraction:
    side = barline.get("location")
    if side == "middle":
        return min(beat, bar.beats)
    if mark.tag == "repeat" and side == ("right" if beat else "left"):
        return bar.beats if beat else beat
    return Fraction(0) if _opens(mark) else bar.beats


def _pieces(bar: WrittenBar, cuts: set[Fraction]) -> list[WrittenBar]:
    """The first is the bar itself, to which its marks refer."""
    edges = sorted({Fraction(0), *cuts, bar.beats}) if cuts else [Fraction(0), bar.beats]
    later = [
        replace(bar, entry=start, beats=end - start, start=bar.start + float(start), signs={}, times_in_words=0)
        for start, end in pairwise(edges[1:])
    ]
    for piece in later:
        piece.is_pickup = piece.opens_repeat = False
    bar.beats, bar.signs = edges[1], {}
    return [bar, *later]


def _slice_at(pieces: list[WrittenBar], starts: list[_Place], place: _Place, opens: bool) -> list[WrittenBar]:
    """The piece that starts at a place, or the one that ends there, if there is one."""
    following = bisect_left(starts, place)
    return pieces[following : following + 1] if opens else pieces[max(following - 1, 0) : following]


def _head_in_pieces(head: Head, edges: Sequence[float]) -> Iterator[tuple[int, Head]]:
    first = bisect_right(edges, head.beat + TOUCHING) - 1
    last = max(first, bisect_left(edges, head.end - TOUCHING) - 1)
    for i in range(first, last + 1):
        end = head.end if i == last else edges[i + 1]
        share = replace(head, beat=max(0.0, head.beat - edges[i]), end=end - edges[i])
        if i < last:
            share.is_tied_on, share.marks = head.key is not None, head.marks & ONSET_MARKS
        share.stack = head.stack if i == first else None
        yield i, share


def _read_barlines(marks: dict[WrittenBar, list[Element]]) -> None:
    """Give each bar its repeats, and the ending that it lies under."""
    stored = printed = frozenset[int]()
    for bar, own in marks.items():
        for mark in reversed(own):  # where the parts differ, the first decides
            if mark.tag == "ending" and _opens(mark):
                printed = _turns_in(mark.text or "")
                stored = _turns_in(mark.get("number", "")) or printed
            elif _opens(mark):
                bar.opens_repeat = True
            elif mark.tag == "repeat":
                times = re.fullmatch("[0-9]{1,9}", mark.get("times", "").strip())
                bar.repeat_times = max(bar.repeat_times, 1, int(times[0]) if times else 2)
            bar.repeats_after_jump |= mark.get("after-jump") == "yes"
        bar.endings, bar.printed_endings = stored, printed
        if not all(map(_opens, own)):
            stored = printed = frozenset()


def _turns_in(text: str) -> frozenset[int]:
    """From "1, 2" or "1.–3."."""
    ranges = re.findall(r"([0-9]{1,2})(?:\.? ?[-–] ?([0-9]{1,2}))?", text)
    return frozenset(turn for first, last in ranges for turn in range(int(first), int(last or first) + 1))
