"""The pitch of a note as it starts, and the loop points that follow from it."""

import math
from dataclasses import dataclass

import numpy as np

from patricia.pitch import key_to_hertz
from patricia.voice.assembly import HANDOVER_FRAMES, Trajectory
from patricia.voice.frames import FRAME_SECONDS, HOP, LEVEL, SAMPLE_RATE, THROUGH_HOP, Floats, frames_in

LONGEST_GLIDE = 0.6
_GLIDE_BEFORE_VOWEL = frames_in(0.045)
_GLIDE_INTO_VOWEL = frames_in(0.025)
_SAG_SEMITONES, _DEEPEST_SAG = 0.45, 2.0
"""For each neper by which the level falls, and the most nepers that count."""
_SAG_SMOOTHING = np.array([0.25, 0.5, 0.25], np.float32)


def approach(key: float, from_key: float | None, trajectory: Trajectory, glide: float) -> Floats:
    """The frequency of each frame, up to the first one that is on the key.

    A singer changes pitch during the consonant, so that the vowel arrives nearly in tune.
    """
    if from_key is None or from_key == key:
        return np.array([key_to_hertz(key)], np.float32)
    start = max(HANDOVER_FRAMES, trajectory.vowel_start - _GLIDE_BEFORE_VOWEL)
    end = min(trajectory.steady, trajectory.vowel_start + _GLIDE_INTO_VOWEL)
    length = max(end - start, frames_in(min(glide, LONGEST_GLIDE)))
    progress = np.clip((np.arange(start + length + 1) - start) / length, 0, 1)
    semitones = (key - from_key) * np.sin(progress * np.pi / 2) ** 2
    return np.asarray(key_to_hertz(from_key) * 2 ** (semitones / 12), np.float32)


def sag(trajectory: Trajectory, share: float) -> Floats:
    """For each frame before the steady one, what its frequency is multiplied by: pitch falls as the mouth closes."""
    closed = (-trajectory.frames[: trajectory.steady + 1, LEVEL]).clip(0, _DEEPEST_SAG)
    closed[:HANDOVER_FRAMES] = 0
    smooth = np.convolve(closed, _SAG_SMOOTHING)[HANDOVER_FRAMES - 1 :][: trajectory.steady]
    return np.asarray(2 ** (-share * _SAG_SEMITONES / 12 * smooth), np.float32)


@dataclass(frozen=True)
class Cycles:
    """Where the voice is in its glottal cycle at each sample, and the loop that this allows."""

    phase: Floats
    loop_start: float
    loop_end: float
    period: float


def count_cycles(hertz: Floats, loop_from: int, loop_until: int) -> Cycles:
    """Follow one frequency a frame, and fit whole periods between two frames at which it is steady."""
    step = hertz.astype(np.float64) / SAMPLE_RATE
    at_frame = np.concatenate([[0], np.cumsum(step * HOP)])
    running = ((at_frame[:-1, None] % 1).astype(np.float32) + (hertz[:, None] * FRAME_SECONDS) * THROUGH_HOP).ravel()
    period = 1 / float(step[loop_from])
    start = loop_from * HOP + (-float(at_frame[loop_from]) % 1) * period
    periods = math.floor((loop_until * HOP - start) / period)
    return Cycles(running - np.floor(running), start, start + periods * period, period)
