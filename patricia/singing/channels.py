"""The sixteen MIDI channels: their controllers, and the zones that MPE makes of them."""

from dataclasses import replace

from patricia.midi import status
from patricia.midi.controllers import DATA, RESET_CONTROLLERS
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

    def is_member(self, channel: int) -> bool:
        return channel in self._masters

    def is_on(self, channel: int, pedal: int) -> bool:
        return self._controllers[self.zone_of(channel)].is_on(pedal)

    def muted_by(self, channel: int) -> int | None:
        """The controller that is down so far that the channel cannot be heard."""
        return self._controllers[channel].muted_by or self._controllers[self.zone_of(channel)].muted_by

    def expression(self, channel: int, own: Expression | None = None) -> Expression:
        """`own` stands in for a member's present controllers, for a note that has ceased to follow them."""
        if channel not in self._masters:
            return self.own_expression(channel)
        # A note has its own bend, pressure and tone. The rest is the zone's alone.
        own = replace(own or self.own_expression(channel), glide=0.0, tract=1.0, breath=0.0, room=None, own_vibrato=1.0)
        return own.under(self.own_expression(self._masters[channel]))

    def own_expression(self, channel: int) -> Expression:
        """What the channel's controllers ask for, whatever its master's do."""
        return self._controllers[channel].expression

    def take(self, control: Control) -> set[int]:
        """Apply a message. Returns the channels that it has moved into or out of a zone."""
        channel, controllers = control.channel, self._controllers[control.channel]
        controllers.take(control.kind, control.data)
        if control.kind != status.CONTROL:
            return set()
        number, value = control.data
        if controllers.parameter == _MPE_CONFIGURATION and number == DATA and channel in (_FIRST, _LAST):
            return self._make_zone(channel, min(value, _LAST))
        if number == RESET_CONTROLLERS:
            for member in self._members_of(channel):
                self._controllers[member].set(number, value)
        elif controllers.parameter == BEND_RANGE and self.is_member(channel):
            for member in self._members_of(self._masters[channel]):
                self._controllers[member].bend_range = controllers.bend_range
        return set()

    def _members_of(self, master: int) -> list[int]:
        return [member for member, its in self._masters.items() if its == master]

    def _make_zone(self, master: int, size: int) -> set[int]:
        """A size of 0 ends the zone. The other zone gives up any channels that this one takes.

        Returns the channels that have changed their zone.
        """
        members = [abs(master - distance) for distance in range(1, size + 1)]
        taken = {master, *members} if size else set()
        kept = {one: its for one, its in self._masters.items() if its != master and not {one, its} & taken}
        former, before = {master, *self._masters} - kept.keys(), self._zones()
        self._masters = kept | dict.fromkeys(members, master)
        moved = {channel for channel, _ in before ^ self._zones()}
        for channel in moved - {master}:
            self._controllers[channel] = Controllers()  # as MPE asks, so that no last note's bend or tone stays
        for channel in former:
            self._controllers[channel].bend_range = (_MASTER_BEND, 0)
        for channel in members:
            self._controllers[channel].bend_range = (_MEMBER_BEND, 0)
        return moved

    def _zones(self) -> set[tuple[int, int]]:
        """Each channel that is in a zone, with its master."""
        return {*self._masters.items(), *((master, master) for master in self._masters.values())}
