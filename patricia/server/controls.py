"""What each cue sets on its synth, and the one buffer of gestures that every lively voice reads."""

from functools import cache
from itertools import chain, pairwise

import numpy as np

from patricia.score.expression import Expression
from patricia.server.synthdefs import CURVE_POINTS
from patricia.singing.cues import Onset
from patricia.singing.shaping import Curve, colour_of
from patricia.voice.frames import Floats
from patricia.voice.gestures import BAND_EDGES, BANDS, load_gestures

Controls = dict[str, float | tuple[float, ...]]

_EXPRESSION_CONTROLS = ("bend", "vibrato", "own_vibrato", "loudness", "pan", "brightness")
_BAND_SHARES = (0.4, 0.6, 1, 1, 1, 1)
"""The lowest bands hold the formants that tell vowels apart, where another's movement would blur the words."""


def voice_controls(onset: Onset) -> Controls:
    sound, settings, shape = onset.sound, onset.voice.settings, onset.shape
    controls: Controls = {
        **expression_controls(onset, onset.expression),
        "buffer_rate": sound.sample_rate,
        "length": len(sound.samples),
        "loop_start": sound.loop_start,
        "loop_end": sound.loop_end,
        "period": sound.period,
        "first_period": sound.first_period,
        "vibrato_rate": settings.vibrato_rate * shape.vibrato_pace,
        "gain": onset.gain * onset.share,
        "lead": onset.lead,
        "seed": shape.seed / 2**32 * 100,
        "joined": onset.joined,
        "shift": onset.shift,
    }
    if settings.style.is_plain:
        return controls | {"vibrato_depth": settings.vibrato_depth}
    curves = zip(CURVE_POINTS.items(), shape.curves, strict=True)
    controls |= {name: _segments(curve, points) for (name, points), curve in curves}
    return controls | gesture_controls() | {"drift": settings.style.drift, "buffer_tilt": onset.colour.tilt}


def expression_controls(onset: Onset, expression: Expression) -> Controls:
    controls: Controls = {name: getattr(expression, name) for name in _EXPRESSION_CONTROLS}
    style = onset.voice.settings.style
    return controls if style.is_plain else controls | {"tilt": colour_of(style, onset.gain, expression).tilt}


def _segments(curve: Curve, points: int) -> tuple[float, ...]:
    padded = [(0.0, 0.0), *curve, *curve[-1:] * (points - len(curve))]
    return tuple(chain(*((max(0.0, end - start), float(value)) for (start, _), (end, value) in pairwise(padded))))


@cache
def gesture_rows() -> Floats:
    """The drift's reel, then the vibrato's, each with its first row again. The bands are gains for the filters."""
    reels = load_gestures().drift, load_gestures().vibrato
    rows = np.concatenate([part for reel in reels for part in (reel, reel[:1])])
    rows[:, BANDS] = np.einsum("fb,gb->fg", rows[:, BANDS] * _BAND_SHARES, np.linalg.inv(_overlaps()))
    return rows


def gesture_controls() -> dict[str, float]:
    return {"drift_frames": len(load_gestures().drift), "vibrato_frames": len(load_gestures().vibrato)}


def _overlaps() -> Floats:
    """The decibels that each band gains, for a decibel of each band's filter."""
    bands = list(pairwise(BAND_EDGES))
    hertz = np.array([np.geomspace(low, high, 16) for low, high in bands])
    return np.array(
        [(1 / (1 + ((hertz**2 - low * high) / (hertz * (high - low))) ** 2)).mean(axis=1) for low, high in bands]
    ).T
