"""What belongs to one key and not to its channel: its pressure, and whether a finger or the sostenuto holds it."""

from collections.abc import Container, Iterable
from dataclasses import dataclass

from patricia.score.expression import Expression, pressed
from patricia.singing.channels import Channels

KeyName = tuple[int, float]
"""A channel and a key."""


@dataclass
class _Finger:
    pressure: int = 0
    left_with: Expression | None = None
    """Its channel's own expression as it came up. None while it is down."""


class Fingers:
    """The keys that are down or may still sound."""

    def __init__(self, channels: Channels) -> None:
        self._channels = channels
        self._fingers: dict[KeyName, _Finger] = {}
        self.caught: frozenset[KeyName] = frozenset()
        """The keys that the sostenuto pedal holds."""

    def is_down(self, name: KeyName) -> bool:
        return name in self._fingers and self._fingers[name].left_with is None

    def strike(self, name: KeyName, remembered: Container[KeyName]) -> None:
        """A key starts with no pressure. Of the others, only the `remembered` can still be heard."""
        self._fingers = {each: finger for each, finger in self._fingers.items() if each in remembered}
        self._fingers[name] = _Finger()

    def press(self, name: KeyName, pressure: int) -> None:
        if self.is_down(name):
            self._fingers[name].pressure = pressure

    def relax(self, names: Iterable[KeyName]) -> None:
        """Take the pressure off these keys."""
        for name in self._fingers.keys() & names:
            self._fingers[name].pressure = 0

    def lift(self, name: KeyName) -> None:
        if self.is_down(name):
            self._fingers[name].left_with = self._channels.own_expression(name[0])

    def catch(self, names: Iterable[KeyName]) -> None:
        """Have the sostenuto pedal hold those of these keys that are down."""
        self.caught |= set(filter(self.is_down, names))

    def free(self, names: Iterable[KeyName]) -> None:
        self.caught -= set(names)

    def expression(self, name: KeyName) -> Expression:
        """Under MPE a key that is up keeps the bend and tone that it had, since its channel is now another note's."""
        finger = self._fingers.get(name, _Finger())
        of_channel = self._channels.expression(name[0], finger.left_with)
        return of_channel.under(pressed(finger.pressure))
