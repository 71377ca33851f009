"""Following another instrument's MIDI clock.

Its ticks come with jitter, and a consonant has to start before its beat. So a line is fitted through the latest
ticks, and read ahead. When they leave that line by more than their jitter explains, the tempo has changed, and the
older ones are forgotten.
"""

from collections import deque
from collections.abc import Sequence
from enum import Enum, auto

import numpy as np

from patricia.midi import status

TICKS_A_BEAT = 24

_TICKS_A_SIXTEENTH = 6
_MOST_TICKS, _RECENT_TICKS, _FEWEST_TICKS = 96, 8, 4
_LAPSE_SECONDS = 0.5
_LEAST_DEPARTURE, _JITTERS = 0.001, 1.1
"""Recent ticks have left the line if they are this many seconds from it, and so many times their jitter more."""
_TRUST = 500.0
"""The weight of the tempo before a Start. It is that of about 18 ticks."""


class Transport(Enum):
    """What the other instrument has just done."""

    STOPPED = auto()
    MOVED = auto()
    """It has gone to another place, such as the top."""
    LAPSED = auto()
    """Its ticks have ceased, with no Stop."""


class MidiClock:
    """A `Clock` that stands until Start or Continue, and runs from the tick after that."""

    def __init__(self, tempo: float) -> None:
        """`tempo` serves until it has been measured."""
        self.is_running = False
        self.idle_ticks = 0
        """Those that have come while it was never started."""
        self._is_started = self._has_been_started = False
        self._ticks: deque[float] = deque(maxlen=_MOST_TICKS)
        self._gaps: deque[float] = deque(maxlen=_MOST_TICKS)
        self._period = self._known_period = 60 / TICKS_A_BEAT / tempo
        self._trust = self._latest_time = 0.0
        self._next_tick = 0

    @property
    def tempo(self) -> float:
        return 60 / TICKS_A_BEAT / self._period

    @property
    def is_sure(self) -> bool:
        """Whether it has had enough ticks to look a whole consonant ahead."""
        return bool(self._trust) or len(self._ticks) >= TICKS_A_BEAT // 2

    def time_of(self, beat: float) -> float:
        return self._latest_time + (beat * TICKS_A_BEAT - self._next_tick + 1) * self._period

    def beat_at(self, time: float) -> float:
        ticks_ahead = (time - self._latest_time) / self._period - 1 if self.is_running else 0
        return (self._next_tick + ticks_ahead) / TICKS_A_BEAT

    def take(self, time: float, message: Sequence[int]) -> Transport | None:
        match list(message):
            case [status.TICK]:
                self._tick(time)
            case [status.START]:
                self._is_started = self._has_been_started = True
                return self._go_to(0)
            case [status.CONTINUE]:
                self._is_started = self._has_been_started = True
            case [status.STOP]:
                self._is_started = self.is_running = False
                return Transport.STOPPED
            case [status.SONG_POSITION, low, high]:
                return self._go_to((high << 7 | low) * _TICKS_A_SIXTEENTH)
        return None

    def check(self, now: float) -> Transport | None:
        if not self.is_running or now - self._ticks[-1] < _LAPSE_SECONDS:
            return None
        self.is_running = False
        return Transport.LAPSED

    def _go_to(self, tick: int) -> Transport:
        self._next_tick, self.is_running = tick, False
        return Transport.MOVED

    def _tick(self, time: float) -> None:
        has_lapsed = not self._ticks or time - self._ticks[-1] >= _LAPSE_SECONDS
        if has_lapsed or (self._is_started and not self.is_running):
            # Some instruments start their ticks afresh on Start, so only the tempo carries over.
            is_known = not has_lapsed and len(self._ticks) >= TICKS_A_BEAT
            self._known_period, self._trust = self._period, _TRUST * is_known
            self._ticks.clear()
        else:
            self._gaps.append(time - self._ticks[-1])
        self._ticks.append(time)
        self.is_running = self._is_started
        self._next_tick += self.is_running
        self.idle_ticks += not self._has_been_started
        departures = self._fit()
        if len(departures) > _RECENT_TICKS and abs(departures[-_FEWEST_TICKS:].mean()) > self._allowance():
            self._trust = 0.0
            while len(self._ticks) > _RECENT_TICKS:
                self._ticks.popleft()
            self._fit()

    def _fit(self) -> np.ndarray:
        """Fit the line, and return how far each tick is from it."""
        times = np.array(self._ticks) - self._ticks[-1]
        counts = np.arange(len(times)) - (len(times) - 1) / 2
        if self._trust or len(times) >= _FEWEST_TICKS:
            period = (counts @ times + self._trust * self._known_period) / (counts @ counts + self._trust)
            self._period = float(period) if period > 0 else self._period
        line = times.mean() + counts * self._period
        self._latest_time = self._ticks[-1] + float(line[-1])
        return np.asarray(times - line)

    def _allowance(self) -> float:
        # The change from one gap to the next holds three ticks' jitter, and nothing of a steady tempo.
        jitter = float(np.diff(self._gaps).std()) / 6**0.5
        return _LEAST_DEPARTURE + _JITTERS * jitter
