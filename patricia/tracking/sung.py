"""Whether a sound is sung, and which key the singer is aiming at, before the pitch has settled.

A note's pitches so far give a centre, and a doubt that shrinks as they grow many and steady. Each key near the
centre is weighed by those, and by its odds beforehand: singers return to the keys that they have held, and mostly
sing what is written. So a plain note is known soon, and one between two keys is waited for.
"""

import math
from collections import deque
from collections.abc import Callable, Collection
from statistics import fmean, median, median_high, median_low
from typing import NamedTuple

from patricia.tracking.contour import LONGEST_SWING, VIBRATO_CYCLE, WIDEST_SWING, spread, tamed
from patricia.tracking.readings import PitchReading, hops_in

LATEST = hops_in(0.24)
"""The longest wait for a note to become clear."""

_SOONEST, _SOONEST_AS_WRITTEN, _SOONEST_SLUR = hops_in(0.076), hops_in(0.06), hops_in(0.11)
_SURE = 0.8
_WIDEST_SLUR = 13
"""A wider one is mostly the common period of a note and the echo of the last."""
_LATER_SHARE = 0.6
"""Of a note's pitches: those that show its trend and its steadiness. In a slur, the rest are a slide."""
_SCOOP, _FLAT_START, _TREND_SHARE = hops_in(0.16), 0.1, 0.5
"""While a note is this young, it is taken to be so many semitones flat, and to have this much of its trend to come."""
_LEAST_DOUBT, _DOUBT_OF_SPREAD, _DOUBT_OF_ONE_READING = 0.3, 0.4, 9
"""In semitones. The last is shared among the readings so far."""
_FAMILIAR_ODDS, _WRITTEN_ODDS = 4, 8
_REACH = 0.9
"""Odds do nothing for a key that is more semitones away than this, so a wrong note stays wrong."""
_WELL_HELD, _MOST_FROM_A_NOTE, _KEPT_EACH_NOTE = hops_in(0.3), 0.5, 0.97

_ATTACK, _LEAST_CLEAR = hops_in(0.11), hops_in(0.05)
_PITCH_BLUR, _COLOUR_BLUR = hops_in(0.006), hops_in(0.02)
"""The first readings of a sound, whose windows are partly empty."""
_CLEAR_ROUGHNESS = 0.1
_SINGERS_WAVER = 0.28
"""Semitones, over an attack. A singer's usual attack covers more than twice this, and most instruments' less."""
_STEADIEST_SINGER = 0.1
"""A sound that has been taken for a sung phrase stays one while it wavers this much."""
_SINGERS_COLOUR_DB = 1.3
"""A theremin may waver as much as a voice, but its tone stays the same."""
_ATTACKS_KEPT = 7
_LONGEST_BREATH = hops_in(2.0)


class Aim(NamedTuple):
    """What a singer seems to mean."""

    key: int
    centre: float
    """The pitch that the note is coming to."""
    chance: float = 1.0


class AimFinder:
    """Guesses a singer's keys, from the pitches of a note so far and the keys before it."""

    def __init__(self, nearest: Callable[[float], int]) -> None:
        self.written: Collection[int] = ()
        """The keys that a score has next. They count in any octave."""
        self._nearest = nearest
        self._familiarity: dict[int, float] = {}

    def remember(self, centre: float, readings: int) -> None:
        """Take the pitch that a note turned out to have, and how long it was held."""
        familiarity = self._familiarity = {key: _KEPT_EACH_NOTE * share for key, share in self._familiarity.items()}
        key = self._nearest(centre)
        familiarity[key] = familiarity.get(key, 0) + min(readings / _WELL_HELD, _MOST_FROM_A_NOTE)

    def of_syllable(self, pitches: list[float]) -> Aim | None:
        """From the pitches since a vowel began. None until it is known."""
        if len(pitches) < (_SOONEST_AS_WRITTEN if self.written else _SOONEST):
            return None
        aim = self._aim(pitches)
        is_due = len(pitches) >= _SOONEST or self.is_written(aim.key)
        return aim if (is_due and aim.chance > _SURE) or len(pitches) >= LATEST else None

    def of_slur(self, key: int, pitches: list[float]) -> Aim | None:
        """From the pitches since a held vowel left its key. None until it is known."""
        if len(pitches) < _SOONEST_SLUR:
            return None
        aim = self._aim(pitches, slide=1 - _LATER_SHARE)
        interval = abs(aim.centre - key)
        if interval <= WIDEST_SWING:
            is_known = spread(pitches[-LONGEST_SWING:]) < 1
        else:
            is_known = aim.chance > _SURE and interval < _WIDEST_SLUR
        return aim if is_known or len(pitches) >= LATEST else None

    def of_pitch(self, pitch: float) -> Aim:
        """From a pitch that has settled: the nearest key, unless a written one is almost as near."""
        return self._weighed(pitch, _LEAST_DOUBT, self._written_odds)

    def is_written(self, key: int) -> bool:
        return any((key - written) % 12 == 0 for written in self.written)

    def _aim(self, pitches: list[float], slide: float = 0.0) -> Aim:
        later = tamed(pitches[-min(math.ceil(_LATER_SHARE * len(pitches)), VIBRATO_CYCLE) :])
        half = len(later) // 2
        trend = fmean(later[half:]) - fmean(later[: half or 1])
        to_come = (_FLAT_START + _TREND_SHARE * trend) * min(1, _SCOOP / len(pitches))
        centre = median(pitches[round(slide * len(pitches)) :]) + to_come
        doubt = math.hypot(_LEAST_DOUBT, _DOUBT_OF_SPREAD * spread(later), _DOUBT_OF_ONE_READING / len(pitches))
        return self._weighed(centre, doubt, self._odds)

    def _weighed(self, centre: float, doubt: float, odds: Callable[[int], float]) -> Aim:
        keys = sorted({self._nearest(centre + step) for step in range(-2, 3)})
        fits = ((key, math.exp(-(((key - centre) / doubt) ** 2) / 2)) for key in keys)
        weights = [fit * odds(key) if abs(key - centre) < _REACH else fit for key, fit in fits]
        return Aim(keys[weights.index(max(weights))], centre, max(weights) / sum(weights))

    def _odds(self, key: int) -> float:
        return max(1 + (_FAMILIAR_ODDS - 1) * min(self._familiarity.get(key, 0), 1), self._written_odds(key))

    def _written_odds(self, key: int) -> float:
        return _WRITTEN_ODDS if self.is_written(key) else 1


class Manner:
    """Tells a sung sound from a played one, by how much the pitch and the tone moved as the latest notes started.

    A long rest makes it forget.
    """

    def __init__(self) -> None:
        self.is_sung = False
        self.is_phrase = False
        """It is sung, and past its first syllable."""
        self._wavers: deque[float] = deque(maxlen=_ATTACKS_KEPT)
        self._colour_changes: deque[float] = deque(maxlen=_ATTACKS_KEPT)
        self._pitches: list[float] = []
        self._colours: list[float] = []
        self._attack_left = self._rest = 0

    def attack(self) -> None:
        """A note is starting, out of silence or a consonant."""
        self._pitches, self._colours, self._attack_left, self.is_phrase = [], [], _ATTACK, self.is_sung

    def leap(self) -> None:
        """A note has started more cleanly than a voice can."""
        self._count(0.0, 0.0)

    def hear(self, reading: PitchReading, pitch: float | None) -> None:
        self._rest = self._rest + 1 if pitch is None else 0
        if self._rest == _LONGEST_BREATH:
            self._wavers.clear()
            self._colour_changes.clear()
            self.is_sung = self.is_phrase = False
        if not self._attack_left:
            return
        self._attack_left -= 1
        if pitch is not None and reading.roughness < _CLEAR_ROUGHNESS:
            self._pitches.append(pitch)
            self._colours.append(reading.colour)
        if not self._attack_left and len(self._pitches) >= _LEAST_CLEAR:
            self._count(spread(tamed(self._pitches[_PITCH_BLUR:])), spread(self._colours[_COLOUR_BLUR:]))

    def _count(self, waver: float, colour_change: float) -> None:
        self._wavers.append(waver)
        self._colour_changes.append(colour_change)
        usual_waver = median_low(self._wavers)
        if self.is_phrase:
            self.is_sung = self.is_phrase = usual_waver > _STEADIEST_SINGER
        else:
            self.is_sung = usual_waver > _SINGERS_WAVER and median_high(self._colour_changes) > _SINGERS_COLOUR_DB
