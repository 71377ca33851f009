"""Guards against readings that are not the pitch."""

from collections import deque

_MOST_SLIP_SECONDS = 0.4
_ESTABLISHED_SECONDS = 0.07


class MedianOfFive:
    """Iarozinski and Barbosa's guard: up to two wild readings in five change nothing."""

    def __init__(self) -> None:
        self._latest = deque([0.0] * 5, maxlen=5)

    def __call__(self, hertz: float) -> float:
        self._latest.append(hertz)
        return sorted(self._latest)[2]


class OctaveGuard:
    """A real leap breaks the waveform for a moment. Where the reading halves or doubles with no such break,
    only the balance of the harmonics has shifted, and the pitch is kept.
    """

    def __init__(self) -> None:
        self._hertz = self._usual_roughness = self._broken_at = self._agreed_at = 0.0

    def __call__(self, time: float, hertz: float, roughness: float) -> float:
        if roughness > 0.06 + 3 * self._usual_roughness:
            self._broken_at = time
        if not hertz:
            return hertz
        self._usual_roughness += 0.05 * (min(roughness, 0.3) - self._usual_roughness)
        ratio = max(hertz, self._hertz) / (min(hertz, self._hertz) or hertz)
        is_slip = ratio > 1.5 and abs(ratio / round(ratio) - 1) < 0.03
        is_established = self._broken_at + _ESTABLISHED_SECONDS < self._agreed_at > time - _MOST_SLIP_SECONDS
        if is_slip and is_established:
            hertz = hertz * round(ratio) if hertz < self._hertz else hertz / round(ratio)
        else:
            self._agreed_at, self._broken_at = time, time if ratio > 1.5 else self._broken_at
        self._hertz = hertz
        return hertz
