"""A short guided calibration of a theremin."""

import time
from collections.abc import Callable
from contextlib import closing
from statistics import median

from patricia.errors import ServerError
from patricia.io import clock
from patricia.server.engine import Engine
from patricia.server.options import ServerOptions
from patricia.tracking.readings import LOWEST_HERTZ, PitchReader
from patricia.tracking.theremin import CALIBRATION_CM, Calibration, fitted
from patricia.translation import tr

_HOLD_SECONDS = 1.0


def calibrate(
    server: ServerOptions, gate: float, ask: Callable[[str], None], say: Callable[[str], None]
) -> Calibration:
    """Measure a theremin's pitch at a few distances, and fit a calibration to them.

    `ask` shows an instruction, and returns once the player has followed it.
    """
    pitches = []
    with closing(Engine(server, say)) as engine:
        for distance in CALIBRATION_CM:
            ask(tr("Hold your hand still, {distance} cm from the pitch antenna, and press Enter.", distance=distance))
            while (hertz := _held_pitch(engine, gate)) is None:
                ask(
                    tr(
                        "No pitch was heard. Let it sound, above {lowest_hertz:.0f} Hz, and press Enter.",
                        lowest_hertz=LOWEST_HERTZ,
                    )
                )
            say(f"{distance} cm: {hertz:.1f} Hz")
            pitches.append(hertz)
    return fitted(pitches)


def _held_pitch(engine: Engine, gate: float) -> float | None:
    engine.tend(clock.now())
    microphone = engine.microphone
    if not microphone:
        raise ServerError(tr("{name} has stopped. Calibrate again.", name=engine.name))
    microphone.read()  # what came before the hand was in place
    reader, readings, until = PitchReader(microphone.sample_rate), [], clock.now() + _HOLD_SECONDS
    while clock.now() < until:
        time.sleep(0.02)
        readings += reader.read(microphone.read())
    pitches = [reading.hertz for reading in readings if reading.hertz and reading.decibels > gate]
    return median(pitches) if len(pitches) > len(readings) / 2 else None
