"""The keys that are played and not sung."""

from collections.abc import Hashable
from dataclasses import dataclass

from patricia.score.expression import Expression, gain_of
from patricia.singing.cues import Cue, Cut, KeyboardNote, new_note_id

_RING_SECONDS = 15.0
"""By then a held note has died away."""
_DAMPER_SECONDS = 0.12
_POLYPHONY = 48


@dataclass
class _Ringing:
    note: int
    zone: int
    is_down: bool = True


class LeftHand:
    """Plays the keys under the split, which sound on the plain keyboard and follow the pedal as a piano's do."""

    def __init__(self) -> None:
        self._ringing: dict[Hashable, _Ringing] = {}

    def names(self) -> list[Hashable]:
        return list(self._ringing)

    def zones(self) -> set[int]:
        return {each.zone for each in self._ringing.values()}

    def strike(self, name: Hashable, zone: int, pitch: float, velocity: float, expression: Expression) -> list[Cue]:
        damped = self.silence([name, *self.names()[: 1 - _POLYPHONY]])
        self._ringing[name] = ringing = _Ringing(new_note_id(), zone)
        gain = gain_of(velocity) * expression.loudness
        struck = KeyboardNote(
            ringing.note, pitch, gain, _RING_SECONDS, expression.pan, expression.room, is_by_hand=True
        )
        return [struck, *damped]

    def let_go(self, name: Hashable, is_pedal_down: bool) -> list[Cue]:
        if name in self._ringing:
            self._ringing[name].is_down = False
        return [] if is_pedal_down else self.silence([name])

    def lift_pedal(self, zone: int) -> list[Cue]:
        return self.silence([name for name, each in self._ringing.items() if each.zone == zone and not each.is_down])

    def silence(self, names: list[Hashable]) -> list[Cue]:
        return [Cut(self._ringing.pop(name).note, _DAMPER_SECONDS) for name in names if name in self._ringing]
