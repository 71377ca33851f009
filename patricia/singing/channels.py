"""The sixteen MIDI channels: their controllers, and the zones that MPE makes of them."""

from dataclasses import replace

from patricia.midi import status
from patricia.midi.controllers import DATA
from patricia.midi.events import Control
from patricia.score.expression import BEND_RANGE, Controllers, Expression

DRUMS = 9

_FIRST, _LAST = 0, 15
_MPE_CONFIGURATION = (0, 6)
_MASTER_BEND, _MEMBER_BEND = 2, 48


class Channels:
    """The state of every channel.

    An MPE zone is a master channel, the first or the last, and the members next to it, which carry a note each.
    """

    def __init__(self, mpe: bool = False) -> None:
        self._controllers = [Controllers() for _ in range(_LAST + 1)]
        self._masters: dict[int, int] = {}
        """For each member."""
        if mpe:
            self._make_zone(_FIRST, _LAST)

    @property
    def has_mpe(self) -> bool:
        return bool(self._masters)

    def zone_of(self, channel: int) -> int:
        """The channel whose voice and pedals this one uses: its master, or itself."""
        return self._masters.get(channel, channel)

    def is_on(self, channel: int, pedal: int) -> bool:
        return self._controllers[self.zone_of(channel)].is_on(pedal)

    def muted_by(self, channel: int) -> int | None:
        """The controller that is down so far that the channel cannot be heard."""
        return self._controllers[channel].muted_by or self._controllers[self.zone_of(channel)].muted_by

    def expression(self, channel: int) -> Expression:
        own = self._controllers[channel].expression
        if channel not in self._masters:
            return own
        # A note has its own bend, pressure and tone. The rest is the zone's alone.
        own = replace(own, glide=0.0, tract=1.0, breath=0.0, room=None)
        return own.under(self._controllers[self._masters[channel]].expression)

    def take(self, control: Control) -> None:
        channel, controllers = control.channel, self._controllers[control.channel]
        controllers.take(control.kind, control.data)
        if control.kind != status.CONTROL:
            return
        if controllers.parameter == _MPE_CONFIGURATION and control.data[0] == DATA and channel in (_FIRST, _LAST):
            self._make_zone(channel, min(control.data[1], _LAST))
        elif controllers.parameter == BEND_RANGE and channel in self._masters:
            for member in (each for each, master in self._masters.items() if master == self._masters[channel]):
                self._controllers[member].bend_range = controllers.bend_range

    def _make_zone(self, master: int, size: int) -> None:
        """A size of 0 ends the zone. The other zone gives up any channels that this one takes."""
        members = [abs(master - distance) for distance in range(1, size + 1)]
        taken = {master, *members} if size else set()
        kept = {one: its for one, its in self._masters.items() if its != master and not {one, its} & taken}
        for channel in {master, *self._masters} - kept.keys():
            self._controllers[channel].bend_range = (_MASTER_BEND, 0)
        for channel in members:
            self._controllers[channel].bend_range = (_MEMBER_BEND, 0)
        self._masters = kept | dict.fromkeys(members, master)
