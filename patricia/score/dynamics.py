"""How loud a part is on each beat, as its dynamics and hairpins say."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from operator import itemgetter

_HAIR = 1e-6
_beat_of = itemgetter(0)


@dataclass(frozen=True)
class Dynamics:
    """Velocity along the beats, as straight lines between points. Two points on one beat are a sudden change."""

    points: tuple[tuple[float, float], ...]

    @classmethod
    def of_passages(cls, passages: Iterable[tuple["Dynamics", float, float, float]]) -> "Dynamics":
        """Join passages of other curves. Each has its curve, its start and end there, and its start in the new one."""
        points = []
        for curve, start, end, new_start in passages:
            first, last = (start, curve.velocity_at(start)), (end, curve.velocity_at(end - 2 * _HAIR))
            own = (first, *curve.points[curve._inside(start, end)], last)
            points += [(beat - start + new_start, velocity) for beat, velocity in own]
        return cls(tuple(points))

    def velocity_at(self, beat: float) -> float:
        after = max(1, bisect_right(self.points, beat + _HAIR, key=_beat_of))
        (start, first), (end, last) = self.points[after - 1], self.points[min(after, len(self.points) - 1)]
        return first + (last - first) * max(0.0, beat - start) / (end - start) if end > start else first

    def is_level(self, start: float, end: float) -> bool:
        velocities = {velocity for _, velocity in self.points[self._inside(start, end)]}
        return len(velocities | {self.velocity_at(start), self.velocity_at(end - 2 * _HAIR)}) == 1

    def _inside(self, start: float, end: float) -> slice:
        first = bisect_right(self.points, start + _HAIR, key=_beat_of)
        return slice(first, bisect_left(self.points, end - _HAIR, key=_beat_of))
