"""What each cue sets on its synth."""

from itertools import chain, pairwise

from patricia.score.expression import Expression
from patricia.server.gesture_buffer import gesture_controls
from patricia.server.synthdefs import CURVE_POINTS
from patricia.singing.cues import Onset
from patricia.singing.effort import colour_of
from patricia.singing.shaping import Curve

Controls = dict[str, float | tuple[float, ...]]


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
    controls: Controls = {
        name: getattr(expression, name) for name in ("bend", "vibrato", "loudness", "pan", "brightness")
    }
    style = onset.voice.settings.style
    return controls if style.is_plain else controls | {"tilt": colour_of(style, onset.gain, expression).tilt}


def _segments(curve: Curve, points: int) -> tuple[float, ...]:
    padded = [(0.0, 0.0), *curve, *curve[-1:] * (points - len(curve))]
    return tuple(chain(*((max(0.0, end - start), float(value)) for (start, _), (end, value) in pairwise(padded))))
