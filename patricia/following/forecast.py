"""Foretelling when the melody's next key will come, from the times of those before it."""

import math
from collections import deque
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from patricia.following import habits
from patricia.following.melody import Melody
from patricia.singing.guide import Due


class _Manner(NamedTuple):
    """How a kind of player strays from the written times. Each is a standard deviation."""

    jitter: float
    """Seconds by which a key misses a beat that goes on regardless."""
    rubato: float
    """The share of a note's length that is taken or given for good."""
    drift: float
    """The share by which the tempo changes in a second."""
    learns_figures: bool = False
    """Whether a rhythmic figure is bent in the same way each time, as a dotted one often is."""


_MANNERS = (
    _Manner(0.003, 0.0, 0.002),
    _Manner(0.015, 0.0, 0.004),
    _Manner(0.02, 0.0, 0.015),
    _Manner(0.015, 0.0, 0.05),
    _Manner(0.03, 0.02, 0.1),
    _Manner(0.015, 0.1, 0.03),
    _Manner(0.01, 0.05, 0.02, learns_figures=True),
    _Manner(0.015, 0.12, 0.04, learns_figures=True),
)
_FIRST_DOUBT = 0.3**2
_MEMORY = 0.93
"""How much of the evidence for a manner outlasts each key."""
_STRAY = 4.0
"""Standard deviations. A key that is further off is a pause or a stumble."""
_FIGURE_RATE = 0.25
_SLOWEST, _FASTEST = 7.0, 0.14
_LONGEST_GOING_ON = 4
"""Steps."""
_SAME_STEP_SECONDS = 0.15
_RECENT_KEYS = 24
_FIRST_ERRORS = (0.5, 0.8, 1.0, 1.5)
"""Stand-ins for the errors of a player who has yet to be heard, in standard deviations."""
_LEAST_SPREAD = 0.002
_FERMATA_SPREAD = 0.3
"""As a share of the time to the next key."""

_Figure = tuple[float, float, float]
"""The written seconds of the note before, of the note itself, and of the note after."""


@dataclass
class _Pulse:
    """A Kalman filter of the player's beat and pace, were they to play in one manner."""

    manner: _Manner
    beat: float = 0.0
    """When the latest step was meant to come."""
    pace: float = 1.0
    """Real seconds for a written one."""
    beat_doubt: float = 0.0
    shared_doubt: float = 0.0
    pace_doubt: float = _FIRST_DOUBT
    evidence: float = 0.0
    has_strayed: bool = False

    def __post_init__(self) -> None:
        self._stretches: dict[_Figure, tuple[float, int]] = {}
        """For each figure, its played length over the one that the pace gives, and how often it has come."""

    def restart(self, now: float) -> None:
        self.beat, self.beat_doubt, self.shared_doubt = now, self.manner.jitter**2, 0.0

    def expected(self, figure: _Figure) -> tuple[float, float]:
        """The time of the key that ends this figure's note, and its variance."""
        gap, beat_doubt, _, _ = self._ahead(figure)
        return self.beat + gap * self.pace, beat_doubt + self.manner.jitter**2

    def hear(self, now: float, figure: _Figure) -> None:
        gap, beat_doubt, shared_doubt, pace_doubt = self._ahead(figure)
        due, jitter = self.beat + gap * self.pace, self.manner.jitter**2
        late, variance = now - due, beat_doubt + jitter
        self.evidence = _MEMORY * self.evidence + math.log(habits.spread(late, variance))
        if self.manner.learns_figures and self.pace_doubt < _FIRST_DOUBT / 4:
            self._learn(figure, late / (gap * self.pace))
        if late**2 > _STRAY**2 * variance:
            # One such key is a pause or a stumble. Two in a row are a new tempo.
            self.pace_doubt = _FIRST_DOUBT if self.has_strayed else pace_doubt
            self.has_strayed = True
            self.restart(now)
            return
        self.beat, self.has_strayed = due + late * beat_doubt / variance, False
        self.pace = min(max(self.pace + late * shared_doubt / variance, _FASTEST), _SLOWEST)
        self.pace_doubt = pace_doubt - shared_doubt**2 / variance
        self.beat_doubt, self.shared_doubt = beat_doubt * jitter / variance, shared_doubt * jitter / variance

    def _learn(self, figure: _Figure, share_late: float) -> None:
        stretch, times = self._stretches.get(figure, (1.0, 0))
        rate = max(1 / (times + 1.5), _FIGURE_RATE)
        self._stretches[figure] = stretch * (1 + rate * min(max(share_late, -0.4), 0.4)), times + 1

    def _ahead(self, figure: _Figure) -> tuple[float, float, float, float]:
        """The written seconds to the next key, and the three doubts as they will be by then."""
        gap = figure[1] * self._stretches.get(figure, (1.0, 0))[0]
        pace_doubt = self.pace_doubt + (self.manner.drift * self.pace) ** 2 * gap * self.pace
        rubato = (self.manner.rubato * gap * self.pace) ** 2
        beat_doubt = self.beat_doubt + gap * (2 * self.shared_doubt + gap * pace_doubt) + rubato
        return gap, beat_doubt, self.shared_doubt + gap * pace_doubt, pace_doubt


class Forecast:
    """Follows the beat in several manners at once, and believes those that have foretold this player best."""

    def __init__(self, melody: Melody, held: Collection[int]) -> None:
        """`held` has the steps that come after a fermata."""
        self._melody, self._held = melody, held
        self._pulses = [_Pulse(manner) for manner in _MANNERS]
        self._errors = deque(_FIRST_ERRORS, maxlen=_RECENT_KEYS)
        """How far the recent keys were from the forecast, in its standard deviations."""
        self._step: int | None = None
        self._heard_at = 0.0

    def interrupt(self) -> None:
        """The time until the next key will say nothing of the tempo."""
        self._step = None

    def hear(self, now: float, step: int) -> None:
        """The player has struck a key of this step."""
        last = self._step
        if step == last and now - self._heard_at < _SAME_STEP_SECONDS:
            return
        self._step, self._heard_at = step, now
        is_going_on = last is not None and 0 < step - last <= _LONGEST_GOING_ON
        if last is None or not is_going_on or any(each in self._held for each in range(last + 1, step + 1)):
            for pulse in self._pulses:
                pulse.restart(now)
            return
        figure = self._figure(last, step)
        time, deviation = self._expected(figure)
        self._errors.append(abs(now - time) / deviation)
        for pulse in self._pulses:
            pulse.hear(now, figure)

    def next_key(self) -> Due | None:
        if self._step is None or self._step + 1 == len(self._melody.steps):
            return None
        step = self._step + 1
        time, deviation = self._expected(self._figure(self._step, step))
        # No manner is quite this player's, so the spread is scaled to what would have held two recent keys in three.
        spread = deviation * sorted(self._errors)[2 * len(self._errors) // 3]
        if step in self._held:
            spread = max(spread, _FERMATA_SPREAD * (time - self._heard_at))
        return Due(max(time, self._heard_at), max(spread, _LEAST_SPREAD))

    def _expected(self, figure: _Figure) -> tuple[float, float]:
        """The time and its standard deviation, as the manners have them on average."""
        best = max(pulse.evidence for pulse in self._pulses)
        total = mean_time = mean_variance = 0.0
        for pulse in self._pulses:
            weight = math.exp(pulse.evidence - best)
            time, variance = pulse.expected(figure)
            total += weight
            mean_time += weight * time
            mean_variance += weight * variance
        return mean_time / total, math.sqrt(mean_variance / total)

    def _figure(self, last: int, step: int) -> _Figure:
        starts = self._melody.starts
        before, after = starts[last] - starts[max(last - 1, 0)], starts[min(step + 1, len(starts) - 1)] - starts[step]
        return round(before, 2), max(round(starts[step] - starts[last], 6), 1e-3), round(after, 2)
