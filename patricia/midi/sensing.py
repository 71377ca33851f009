"""Active Sensing: a port that has sent it and then falls silent has lost its cable, and its notes must end."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from patricia.midi import status
from patricia.midi.controllers import PEDAL_DOWN, PEDALS
from patricia.midi.routes import Arrival

_MOST_SILENCE_SECONDS = 0.33
"""The standard's 300 ms, with the margin that it advises a receiver to leave."""
_LONGEST_COUNTED_SECONDS = 0.02
"""Between two polls. Any more is our own stall, in which the port may have spoken unheard."""

_Release = tuple[int, int, int]


@dataclass
class _Port:
    is_sensing: bool = False
    silence: float = 0.0
    releases: dict[_Release, None] = field(default_factory=dict)
    """The messages that would lift its keys and pedals, in the order that those went down."""

    def hear(self, data: list[int]) -> None:
        self.silence = 0.0
        if data[0] in (status.ACTIVE_SENSING, status.SYSTEM_RESET):
            self.is_sensing = data[0] == status.ACTIVE_SENSING
        if len(data) != 3:
            return
        kind, channel, number, value = data[0] & 0xF0, data[0] & 0x0F, data[1], data[2]
        if kind in (status.NOTE_ON, status.NOTE_OFF):
            self._note((status.NOTE_OFF | channel, number, 0), is_down=kind == status.NOTE_ON and value > 0)
        elif kind == status.CONTROL and number in PEDALS:
            self._note((status.CONTROL | channel, number, 0), is_down=value >= PEDAL_DOWN)

    def _note(self, release: _Release, is_down: bool) -> None:
        self.releases.pop(release, None)
        if is_down:
            self.releases[release] = None


class ActiveSensing:
    """Watches each port by itself, so that one keyboard neither keeps another's notes alive nor ends them."""

    def __init__(self) -> None:
        self._ports: defaultdict[str, _Port] = defaultdict(_Port)
        self._polled_at = 0.0

    def releases(self, now: float, arrivals: Iterable[Arrival]) -> list[list[int]]:
        """Take all that a poll has read. Returns the messages that end the notes of any port that is now lost."""
        waited, self._polled_at = min(now - self._polled_at, _LONGEST_COUNTED_SECONDS), now
        for port in self._ports.values():
            port.silence += waited
        for arrival in arrivals:
            self._ports[arrival.port].hear(arrival.data)
        lost = [name for name, port in self._ports.items() if port.is_sensing and port.silence > _MOST_SILENCE_SECONDS]
        return [list(release) for name in lost for release in self._ports.pop(name).releases]
