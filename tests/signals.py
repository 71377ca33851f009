"""Theremin-like signals, and the notes that the tracker makes of a sound."""

import numpy as np

from patricia.midi.events import NoteOn
from patricia.pitch import key_to_hertz
from patricia.tracking.options import TrackOptions
from patricia.tracking.tracker import Tracker
from tests.listening import RATE


def theremin(hertz, seconds=None, rate=RATE, level=0.3):
    """Roughly rectangular. `hertz` is a number, or one for each sample, where 0 is silence."""
    hertz = np.full(round(seconds * rate), float(hertz)) if seconds else hertz
    return (level * np.tanh(4 * (np.sin(2 * np.pi * np.cumsum(hertz) / rate) + 0.2)) * (hertz > 0)).astype("f4")


def steps(keys, seconds, rate=RATE):
    """The hertz of each sample, for keys of equal length. None is a rest."""
    return np.repeat([0 if key is None else key_to_hertz(key) for key in keys], round(seconds * rate))


def glide(*points, rate=RATE):
    """The hertz of each sample, through (seconds, key) points."""
    times, keys = zip(*points, strict=True)
    return 440 * 2 ** ((np.interp(np.arange(times[-1] * rate) / rate, times, keys) - 69) / 12)


def vibrato(hertz, semitones, rate=RATE):
    return hertz * 2 ** (semitones / 12 * np.sin(2 * np.pi * 5.5 * np.arange(len(hertz)) / rate))


def tracked(samples, rate=RATE, block=4096, **options):
    tracker = Tracker(TrackOptions(**options))
    samples = np.concatenate([samples, np.zeros(rate // 10)]).astype("f4")
    blocks = (samples[start : start + block] for start in range(0, len(samples), block))
    return [found for part in blocks for found in tracker.hear(part, rate)] + tracker.finish()


def keys_in(samples, rate=RATE, **options):
    return [event.key for _, event, _ in tracked(samples, rate, **options) if isinstance(event, NoteOn)]
