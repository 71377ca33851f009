"""The formulas of Iarozinski and Barbosa's theremin interface (2017), and their fit to another theremin."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from patricia.errors import InputError
from patricia.io.folders import user_data
from patricia.io.writing.files import make_folder, replacing
from patricia.translation import tr

FORMAT = 1
CALIBRATION_CM = (65, 45, 30, 15)
SOFTEST_VELOCITY = 40

_FARTHEST_CM, _NEAREST_CM, _LOWEST_KEY = 65, 15, 48
_EXPONENTS, _FACTORS = (-20.0, -0.05), (1e-3, 1e99)


@dataclass(frozen=True)
class Calibration:
    """How a theremin's pitch tells the hand's distance.

    The hand is `factor · hertz ** exponent` cm from the antenna. The defaults were published for an RDS Zep.
    """

    factor: float = 8811.0
    exponent: float = -0.9483

    def distance(self, hertz: float) -> float:
        return float(self.factor * hertz**self.exponent)

    def key(self, hertz: float, octaves: int) -> float:
        """The key for a pitch, with the keys spaced evenly in the air."""
        share = (_FARTHEST_CM - self.distance(hertz)) / (_FARTHEST_CM - _NEAREST_CM)
        return _LOWEST_KEY + 12 * octaves * min(max(share, 0.0), 1.0)


def sensor_velocity(reading: float) -> int:
    """The velocity for a force sensor's reading, which is from 0 to 4095."""
    return min(127, max(SOFTEST_VELOCITY, round(2.577e-6 * reading**2 + 0.02405 * reading + 20.37)))


def fitted(pitches: Sequence[float]) -> Calibration:
    """From the pitch in hertz at each of `CALIBRATION_CM`."""
    if any(nearer < 1.03 * farther for farther, nearer in pairwise(pitches)):
        heard = ", ".join(f"{hertz:.0f}" for hertz in pitches)
        raise InputError(
            "The pitch must rise as the hand comes nearer, but it was {heard} Hz. Calibrate again.", heard=heard
        )
    exponent, log_factor = np.polyfit(np.log(pitches), np.log(CALIBRATION_CM), 1)
    return Calibration(float(np.exp(log_factor)), float(exponent))


def load_calibration() -> Calibration:
    if not _path().exists():
        return Calibration()
    from patricia.io.yaml_files import read_document

    document = read_document(_path(), tr("calibration"), FORMAT)
    fields = document.fields(("format", "factor", "exponent"), needed=("factor", "exponent"))
    return Calibration(fields["factor"].number(*_FACTORS), fields["exponent"].number(*_EXPONENTS))


def save_calibration(calibration: Calibration) -> Path:
    make_folder(user_data())
    with replacing(_path()) as draft:
        draft.write_text(f"format: {FORMAT}\nfactor: {calibration.factor:.6g}\nexponent: {calibration.exponent:.6g}\n")
    return _path()


def _path() -> Path:
    return user_data() / "theremin.yaml"
