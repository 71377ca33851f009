"""The tempo and the loudness at each place in the printed score, from its numbers, words, rit. and hairpins."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil

from patricia.score.dynamics import Dynamics
from patricia.score.formats.musicxml.directions import Loudness, Pace
from patricia.score.formats.musicxml.outline import Mark, WrittenBar
from patricia.score.formats.musicxml.signs import DA_CAPO, DAL_SEGNO, FINE
from patricia.score.model import DEFAULT_VELOCITY
from patricia.score.timing import OpeningTempo, TempoMap

_REACH_BARS = 4
"""A rit. or accel. leads to the next mark, or to the end, if that is within this many bars."""
_RAMP_BARS = 2
_STEP_BEATS, _MOST_STEPS = 0.5, 64
_TEMPOS = (Pace.NUMBER, Pace.WORD, Pace.MOOD)
_HAIRPIN_VELOCITY = 20
"""How far a hairpin goes where no dynamic follows it: most of the way from p to mf."""
_HAIRPIN_REACH_BARS, _UNDRAWN_BARS = 4, 2
_SOFTEST, _LOUDEST = 30, 127


class WrittenTempo:
    """Quarter notes a minute along the printed score. After a jump, the tempo is the one printed there."""

    def __init__(self, marks: Sequence[Mark], bars: list[WrittenBar], fermata_ends: Sequence[float]) -> None:
        said = _in_order(marks, bars)
        opens = said[0] if said and said[0].term.kind in _TEMPOS and said[0].position == 0 else None
        self.opening = OpeningTempo(opens.term.value, opens.term.word) if opens else OpeningTempo(is_assumed=True)
        turns_back = (bar.end for bar in bars if bar.repeat_times or {FINE, DA_CAPO, DAL_SEGNO} & bar.signs.keys())
        self._stops, self._fermata_ends = [*turns_back, bars[-1].end], sorted(fermata_ends)
        self.tempo = TempoMap(self._changes(said))

    def _changes(self, said: Sequence[Mark]) -> Iterator[tuple[float, float]]:
        main = now = self.opening.tempo
        for each, following in zip(said, [*said[1:], None], strict=False):
            kind, value = each.term.kind, each.term.value
            if kind in (Pace.RAMP, Pace.HELD_BACK):
                changes = self._passing_change(each, following, now, main)
                now = changes[-1][1]
                yield from changes
                continue
            if kind is not Pace.A_TEMPO:
                main = self.opening.tempo if kind is Pace.FIRST_TEMPO else main * value if kind is Pace.STEP else value
            now = main = min(max(main, 1), 2000)
            yield each.position, now

    def _passing_change(self, said: Mark, after: Mark | None, now: float, main: float) -> list[tuple[float, float]]:
        start, factor, bar_beats = said.position, said.term.value, float(said.bar.meter.beats)
        stop = self._stops[min(bisect_right(self._stops, start), len(self._stops) - 1)]
        after = after if after and after.position < stop else None
        limit = after.position if after else stop
        if said.end > start:
            end = min(said.end, limit)
        elif limit - start <= _REACH_BARS * bar_beats:
            end = limit
        else:
            fermata = bisect_right(self._fermata_ends, start)
            end = min([start + _RAMP_BARS * bar_beats, *self._fermata_ends[fermata : fermata + 1]])
        goal = min(max(now * factor, main / 3), main * 2)
        if after and after.term.kind in _TEMPOS and end == limit and (after.term.value - now) * (factor - 1) > 0:
            goal = after.term.value
        steps = 1 if said.term.kind is Pace.HELD_BACK else min(max(1, ceil((end - start) / _STEP_BEATS)), _MOST_STEPS)
        changes = [(start + (end - start) * i / steps, now + (goal - now) * (i + 1) / steps) for i in range(steps)]
        # Engravers often leave out the "a tempo" after a rit., and singers take it up all the same.
        waits = after and (end == limit or after.term.kind in (Pace.A_TEMPO, Pace.FIRST_TEMPO))
        return changes if waits or factor > 1 else [*changes, (end, main)]


def _in_order(marks: Sequence[Mark], bars: list[WrittenBar]) -> list[Mark]:
    """One term for each place: a number before any word, and of two alike the later."""
    numbered = {mark.bar for mark in marks if mark.term.kind is Pace.NUMBER}
    if bars[0].is_pickup and numbered.intersection(bars[1:2]):
        numbered.add(bars[0])
    places: dict[tuple[float, bool], Mark] = {}
    for mark in sorted(marks, key=lambda mark: (bool(mark.term.occasion), mark.term.kind is Pace.NUMBER)):
        kind = mark.term.kind
        if not isinstance(kind, Pace) or (kind in (Pace.WORD, Pace.MOOD, Pace.STEP) and mark.bar in numbered):
            continue
        # A word names the pace of the counted note, which in 2/2 is longer than a quarter.
        is_broad = kind in (Pace.WORD, Pace.MOOD) and mark.bar.meter.unit <= 2
        term = replace(mark.term, value=mark.term.value * 1.5) if is_broad else mark.term
        places[mark.position, kind is Pace.RAMP] = replace(mark, term=term)
    said: list[Mark] = []
    for _, each in sorted(places.items()):
        # Each part may have its own "rit.", a beat or two from the others'.
        is_repeated = said and said[-1].term == each.term and each.position - said[-1].position < each.bar.meter.beats
        if not (is_repeated and each.term.kind is not Pace.NUMBER) and not (said and each.term.kind is Pace.MOOD):
            said.append(each)
    # The first mark is often printed over the first full bar, or over the first note after a rest.
    reach = bars[0].end + (1e-9 if bars[0].is_pickup or bars[0].number == 0 else -1e-9)
    if said and said[0].term.kind in _TEMPOS and said[0].position < reach:
        said[0] = replace(said[0], bar=bars[0], beat=0.0)
    return said


class WrittenDynamics:
    """A part's dynamics along the printed score."""

    def __init__(self, marks: Sequence[Mark], bars: list[WrittenBar]) -> None:
        def of_kind(kind: Loudness) -> dict[float, Mark]:
            own = (mark for mark in marks if mark.term.kind is kind)
            return {mark.position: mark for mark in sorted(own, key=lambda mark: bool(mark.term.occasion))}

        self._accents = {round(position, 6) for position in of_kind(Loudness.ACCENT)}
        self._levels = {position: mark.term.value for position, mark in of_kind(Loudness.LEVEL).items()}
        self._points: list[tuple[float, float]] = [(-1.0, DEFAULT_VELOCITY)]
        hairpins = of_kind(Loudness.HAIRPIN)
        self.is_marked = bool(self._levels or hairpins)
        positions = sorted({*self._levels, *hairpins})
        marked = float(DEFAULT_VELOCITY)
        for position, following in zip(positions, [*positions[1:], float("inf")], strict=False):
            now = self._points[-1][1]
            self._points.append((position, now))
            if position in self._levels:
                now = marked = self._levels[position]
                self._points.append((position, now))
            if position in hairpins:
                # Hairpin after hairpin of one kind would end in silence or a shout, so each starts afresh.
                if (now - marked) * hairpins[position].term.value >= _HAIRPIN_VELOCITY:
                    self._points.append((position, marked))
                self._add_hairpin(hairpins[position], following, bars[-1].end)
        self.curve = Dynamics(tuple(self._points))

    def _add_hairpin(self, hairpin: Mark, following: float, score_end: float) -> None:
        (start, now), direction = self._points[-1], hairpin.term.value
        bar_beats, end = float(hairpin.bar.meter.beats), hairpin.end
        if end <= start:
            is_near = following - start <= _HAIRPIN_REACH_BARS * bar_beats
            end = following if is_near else min(start + _UNDRAWN_BARS * bar_beats, score_end)
        goal = self._levels.get(following, now) if following - end <= bar_beats else now
        if (goal - now) * direction <= 0:
            goal = min(max(now + direction * _HAIRPIN_VELOCITY, min(now, _SOFTEST)), _LOUDEST)
        self._points.append((max(start, min(end, following)), goal))

    def is_accented(self, position: float) -> bool:
        return round(position, 6) in self._accents
