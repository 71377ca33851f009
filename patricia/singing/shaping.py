"""How a singer shapes each note of a line: into its pitch, through its swell, and out of the phrase.

The sizes follow Saitou, Goto, Unoki and Akagi (2007) for pitch, and Sundberg's rules for level. Singing harder or more
softly changes the timbre too.
"""

import math
import zlib
from dataclasses import dataclass
from itertools import pairwise
from random import Random

from patricia.lyrics.phonemes import Syllable
from patricia.score.expression import Expression, gain_of
from patricia.score.model import DEFAULT_VELOCITY
from patricia.score.styles import Style
from patricia.voice.base import Colour
from patricia.voice.settings import VoiceSettings

Curve = tuple[tuple[float, float], ...]
"""Seconds from the start of a sound, each with a value. It eases from one to the next, and stays at the last."""

_OVERSHOOT, _MOST_OVERSHOOT = 0.13, 0.4
_PREPARATION, _MOST_PREPARATION = 0.06, 0.25
"""Shares of the interval, and semitones."""
_SCOOP_SEMITONES = 0.9
_ROOMY_SECONDS = 0.45
"""A shorter note has less time for all this, and does less of it."""
_DECIBELS_IN_LINE, _MOST_IN_LINE = 0.45, 2.0
_DECIBELS_IN_RANGE, _MOST_IN_RANGE = 0.15, 1.2
"""For each semitone over the notes around it, and over the middle of the voice."""
_STRESS_DECIBELS, _SWELL_DECIBELS, _TAPER_DECIBELS = 1.2, 1.2, 7.0
_VOWEL_DECIBELS = dict.fromkeys(("a", "ee", "oo"), 0.6) | dict.fromkeys(("i", "u", "im", "um"), -0.9)
"""An open mouth lets more out."""
_CODA_TAPER_DECIBELS = 3.0
"""Less, so that the sounds after the vowel are heard."""
_LONGEST_TAPER = 0.7
_JOINED_VIBRATO = 0.5

TILT_A_DECIBEL = 0.95
"""The highest harmonics gain this much more than the lowest. Sundberg and Nordenberg (2006) found the like."""
_BREATH_A_DECIBEL = -0.2
_SOFTEST, _HARDEST = -18.0, 5.0


@dataclass(frozen=True)
class NoteContext:
    """Where a note stands in its line. Times are in seconds, and intervals in semitones."""

    key: float
    syllable: Syllable
    height: float = 0.0
    """Over the notes around it."""
    step: float | None = None
    """From the note that it is joined to. None where it starts a phrase."""
    seconds: float = math.inf
    """Its length. For a key, the time since the key before."""
    is_known: bool = False
    """Its length and what follows it are known, as in a score."""
    next_step: float | None = None
    ends_phrase: bool = False


@dataclass(frozen=True)
class Shape:
    """What the synth adds to a note's sound."""

    semitones: Curve = ((0, 0),)
    decibels: Curve = ((0, 0),)
    vibrato: Curve = ((0, 0),)
    """Cents to each side."""
    timbre: Curve = ((0, 1),)
    """The share of the gestures' movement in timbre that is heard."""
    vibrato_pace: float = 1.0
    seed: int = 0
    """Chooses among the gestures, unless the note carries on those of the one before."""

    @property
    def curves(self) -> tuple[Curve, Curve, Curve, Curve]:
        return self.semitones, self.decibels, self.vibrato, self.timbre

    def after(self, seconds: float) -> "Shape":
        """What is left of it, for a sound that takes over in the middle of the note."""
        semitones, decibels, vibrato, timbre = (_after(curve, seconds) for curve in self.curves)
        return Shape(semitones, decibels, vibrato, timbre, self.vibrato_pace, self.seed)

    def by_another(self, dice: Random, vibrato_pace: float) -> "Shape":
        """As someone else in the section sings it."""
        semitones, vibrato = _varied(self.semitones, dice, 0.5), _varied(self.vibrato, dice, 0.3)
        decibels = _varied(self.decibels, dice, 0.3)
        return Shape(semitones, decibels, vibrato, self.timbre, self.vibrato_pace * vibrato_pace, dice.getrandbits(32))


def seed_of(*facts: object) -> int:
    return zlib.crc32(repr(facts).encode())


def shape_of(place: NoteContext, lead: float, settings: VoiceSettings, seed: int) -> Shape:
    """`lead` is the time from the start of the sound to its vowel."""
    if settings.style.is_plain:
        return Shape(seed=seed)
    dice, style = Random(seed), settings.style
    return Shape(
        semitones=_from_vowel(_pitch(place, dice), lead, style.bending),
        decibels=_from_vowel(_level(place, dice, sum(settings.range) / 2), lead, style.swelling),
        vibrato=_from_vowel(_vibrato(place, dice), lead, style.vibrato * settings.vibrato_depth),
        # Consonants and the start of a vowel carry the words, so their timbre is left alone.
        timbre=((0, 1), (min(lead, 0.02), 0), (lead + 0.03, 0), (lead + 0.12, 1)),
        vibrato_pace=dice.uniform(0.95, 1.05),
        seed=seed,
    )


def _pitch(place: NoteContext, dice: Random) -> Curve:
    size = dice.uniform(0.5, 1.15) * min(1, place.seconds / _ROOMY_SECONDS) ** 2
    if place.step is None:
        # A player hears the start of the note as its pitch, so a key scoops less.
        under = _SCOOP_SEMITONES * size * (1 if place.is_known else 0.6)
        curve = [(-1.0, 0.0), (-0.03, -under), (0.11, 0.08 * under), (0.2, 0.0)]
    else:
        over = size * _limited(_OVERSHOOT * place.step, _MOST_OVERSHOOT)
        curve = [(-0.01, 0.0), (0.055, over), (0.16, -_OVERSHOOT * over), (0.24, 0.0)]
    if place.next_step and place.seconds > _ROOMY_SECONDS:
        away = -size * _limited(_PREPARATION * place.next_step, _MOST_PREPARATION)
        curve += [(place.seconds - 0.2, 0.0), (place.seconds - 0.06, away)]
    return tuple(curve)


def _level(place: NoteContext, dice: Random, middle_key: float) -> Curve:
    in_line = _limited(_DECIBELS_IN_LINE * place.height, _MOST_IN_LINE)
    base = in_line + _limited(_DECIBELS_IN_RANGE * (place.key - middle_key), _MOST_IN_RANGE)
    stressed = place.syllable.stressed
    base += dice.uniform(-0.4, 0.4) + _STRESS_DECIBELS * (stressed - 0.3) + _VOWEL_DECIBELS.get(place.syllable.vowel, 0)
    swell = _SWELL_DECIBELS * dice.uniform(0.7, 1.3) * (1 + 0.6 * stressed + 0.3 * max(0, in_line))
    if not place.is_known:
        return (0, base - 0.6 * swell), (dice.uniform(0.3, 0.6), base + 0.4 * swell), (dice.uniform(2, 4), base)
    seconds = place.seconds
    swell *= min(1.3, seconds / _ROOMY_SECONDS)
    start, peak = (0, base - 0.6 * swell), (min(1.5, seconds * dice.uniform(0.35, 0.5)), base + 0.4 * swell)
    if not place.ends_phrase:
        return start, peak, (seconds, base - 0.4 * swell)
    taper = min(_LONGEST_TAPER, 0.45 * seconds)
    fall = (_CODA_TAPER_DECIBELS if place.syllable.coda else _TAPER_DECIBELS) * min(1, 2 * seconds)
    return start, peak, (seconds - taper, base), (seconds + 0.05, base - fall)


def _vibrato(place: NoteContext, dice: Random) -> Curve:
    """It starts late and grows. In a joined note it only narrows first."""
    least = 0.0 if place.step is None else _JOINED_VIBRATO * min(1, place.seconds)
    most, delay = dice.uniform(0.8, 1.15), dice.uniform(0.12, 0.28)
    return (delay, least), (delay + dice.uniform(0.35, 0.6), most), (dice.uniform(2, 5), 1.0)


def _from_vowel(curve: Curve, lead: float, scale: float) -> Curve:
    return tuple((max(0.0, lead + seconds), scale * value) for seconds, value in curve)


def _after(curve: Curve, seconds: float) -> Curve:
    if seconds < curve[0][0]:
        return tuple((time - seconds, value) for time, value in curve)
    now = curve[-1][1]
    for (start, old), (end, new) in pairwise(curve):
        if start <= seconds < end:
            now = old + (new - old) * math.sin((seconds - start) / (end - start) * math.pi / 2) ** 2
    return (0, now), *((time - seconds, value) for time, value in curve if time > seconds)


def _varied(curve: Curve, dice: Random, by: float) -> Curve:
    scale = dice.uniform(1 - by, 1 + by)
    return tuple((seconds, scale * value) for seconds, value in curve)


def _limited(value: float, most: float) -> float:
    return min(most, max(-most, value))


def colour_of(style: Style, gain: float, expression: Expression) -> Colour:
    """A note at the default velocity has the voice's usual colour."""
    decibels = 20 * math.log10(max(gain * expression.effort / gain_of(DEFAULT_VELOCITY), 1e-6))
    effort = 0.0 if style.is_plain else min(_HARDEST, max(_SOFTEST, decibels))
    return Colour(expression.tract, expression.breath + _BREATH_A_DECIBEL * effort, TILT_A_DECIBEL * effort)
