"""When a played pitch is a note, and when the first of a sung phrase is.

A clean leap, as only an instrument makes, is believed at once. A pitch that arrives by sliding has to settle
first: the less steady it is, the longer.
"""

from collections.abc import Sequence
from statistics import fmean, median

from patricia.tracking.contour import LONGEST_SCOOP, LONGEST_SLIDE, LONGEST_SWING, VIBRATO_CYCLE, WIDEST_SWING, spread
from patricia.tracking.readings import PitchReading, hops_in

Moment = tuple[PitchReading, float | None]
"""A reading, and its pitch as a fractional key."""

SHORTEST_NOTE = hops_in(0.04)

_SETTLED = ((hops_in(0.012), 0.004), (hops_in(0.05), 0.06), (hops_in(0.09), 0.18), (hops_in(0.13), 0.35))
"""So many readings, within so many semitones."""
_OFF_CENTRE = 0.3
_LEAST_LEAP, _LEAP_DRIFT, _CLEAN = 0.55, 0.025, 0.03
_SHEER = 10
"""How many times faster than the pitch on either side a leap is, if no voice could have made it."""
_SWITCHED_ON, _PURE, _LEVEL_DB = hops_in(0.036), 0.004, 0.5


def opening_pitch(pitches: list[float], recent: Sequence[Moment]) -> float | None:
    """The pitch of a note that follows a silence, once it is known."""
    if len(pitches) == _SWITCHED_ON and _was_switched_on(pitches, recent):
        return median(pitches)
    is_scooping = len(pitches) > SHORTEST_NOTE and 0.5 < abs(median(pitches[:SHORTEST_NOTE]) - pitches[-1]) < 6
    settled = _settled(pitches, 2 if is_scooping else 0)
    if settled is not None:
        return settled
    cycle, earlier = pitches[-VIBRATO_CYCLE:], pitches[: -VIBRATO_CYCLE // 2][-VIBRATO_CYCLE:]
    if len(earlier) == VIBRATO_CYCLE and abs(fmean(cycle) - fmean(earlier)) < 0.1 and spread(cycle) < 3:
        return fmean(cycle)
    return median(cycle) if len(pitches) >= LONGEST_SCOOP else None


def slid_pitch(key: int, pitches: list[float]) -> float | None:
    """Where the pitches since leaving a key have come to, once that is known."""
    settled = _settled(pitches, 1) if abs(pitches[-1] - key) > WIDEST_SWING else None
    if settled is not None:
        return settled
    is_slow = len(pitches) >= LONGEST_SWING and spread(pitches[-LONGEST_SWING:]) < 1
    return median(pitches[-5:]) if is_slow or len(pitches) >= LONGEST_SLIDE else None


def has_leapt(pitches: list[float], recent: Sequence[Moment], *, sheerly: bool) -> bool:
    """Whether the pitch has just jumped; with `sheerly`, in a way that a quick sung slide cannot be taken for."""
    hertz = recent[-1][0].hertz
    held, crossing = hops_in(0.0035 + 1 / hertz), hops_in(0.006 + 2 / hertz)
    if len(pitches) < held or spread(pitches[-held:]) > _LEAP_DRIFT * held:
        return False
    clean = [pitch if reading.roughness < _CLEAN else None for reading, pitch in recent]
    if None in clean[-held:]:
        return False
    before = [pitch for pitch in clean[: -held - crossing] if pitch is not None]
    leap = abs(before[-1] - pitches[-held]) if before else 0.0
    if leap <= _LEAST_LEAP:
        return False
    if not sheerly:
        return True
    drift = max(spread(before[-crossing:]) / crossing, spread(pitches[-held:]) / held)
    return len(before) >= crossing and leap / crossing > _SHEER * drift


def _was_switched_on(pitches: list[float], recent: Sequence[Moment]) -> bool:
    """A sound that is pure and level from its first moment will not scoop."""
    readings = [reading for reading, _ in recent][-_SWITCHED_ON // 2 :]
    is_level = spread([reading.decibels for reading in readings]) < _LEVEL_DB
    return is_level and max(reading.roughness for reading in readings) < _PURE and spread(pitches) < 0.5


def _settled(pitches: list[float], first_rung: int) -> float | None:
    """A pitch that lies between two keys has to hold for twice as long."""
    for hops, most in _SETTLED[first_rung:]:
        for held in (hops, 2 * hops):
            if len(pitches) >= held and spread(pitches[-held:]) <= most:
                centre = fmean(pitches[-held:])
                if held > hops or abs(centre - round(centre)) < _OFF_CENTRE:
                    return centre
    return None
