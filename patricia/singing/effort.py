"""What singing harder or more softly does to the timbre, beside the level."""

import math

from patricia.score.expression import Expression, gain_of
from patricia.score.model import DEFAULT_VELOCITY
from patricia.score.styles import Style
from patricia.voice.base import Colour

TILT_A_DECIBEL = 0.95
"""The highest harmonics gain this much more than the lowest. Sundberg and Nordenberg (2006) found the like."""
_BREATH_A_DECIBEL = -0.2
_SOFTEST, _HARDEST = -18.0, 5.0


def colour_of(style: Style, gain: float, expression: Expression) -> Colour:
    """A note at the default velocity has the voice's usual colour."""
    decibels = 20 * math.log10(max(gain * expression.effort / gain_of(DEFAULT_VELOCITY), 1e-6))
    effort = 0.0 if style.is_plain else min(_HARDEST, max(_SOFTEST, decibels))
    return Colour(expression.tract, expression.breath + _BREATH_A_DECIBEL * effort, TILT_A_DECIBEL * effort)
