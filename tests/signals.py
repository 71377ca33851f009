"""Theremin-like and sung signals, the notes that the tracker makes of a sound, and how right they are."""

from typing import NamedTuple

import numpy as np

import patricia
from patricia.following.ensemble import Ensemble, FollowOptions
from patricia.midi.events import NoteOn
from patricia.pitch import key_to_hertz
from patricia.score.reading import read_song
from patricia.tracking.options import TrackOptions
from patricia.tracking.tracker import Tracker
from tests.listening import RATE

LATEST_SECONDS = 0.3
"""A note that comes later than this is a miss, and a false note too."""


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


def sung(song, transpose=0, **options):
    """A song of one part that starts at once, in a voice of Patricia's, and the (seconds, key) of each vowel."""
    song = read_song(song) if isinstance(song, str) else song
    notes = song.parts[0].notes
    samples = patricia.render(song, transpose=transpose, room="none", instruments=False, **options).samples
    return samples.reshape(len(samples), -1).mean(axis=1), [(n.start, n.pitch + transpose) for n in notes]


def tracked(samples, rate=RATE, block=4096, **options):
    tracker = Tracker(TrackOptions(**options))
    samples = np.concatenate([samples, np.zeros(rate // 10)]).astype("f4")
    blocks = (samples[start : start + block] for start in range(0, len(samples), block))
    return [found for part in blocks for found in tracker.hear(part, rate)] + tracker.finish()


def keys_in(samples, rate=RATE, **options):
    return [event.key for _, event, _ in tracked(samples, rate, **options) if isinstance(event, NoteOn)]


def notes_in(samples, rate=RATE, **options):
    """The (seconds, key) of each note-on."""
    return [(time, event.key) for time, event, _ in tracked(samples, rate, **options) if isinstance(event, NoteOn)]


def followed(samples, song, rate=RATE, *, is_told=True):
    """The (seconds, key, step) of each note, as a follower places it. `is_told` lets the tracker know the next keys."""
    tracker, ensemble = Tracker(TrackOptions()), Ensemble(song, FollowOptions(accompany=False), lambda notice: None)
    samples, block, notes = np.concatenate([samples, np.zeros(rate // 10)]).astype("f4"), rate // 50, []
    for start in range(0, len(samples), block):
        tracker.expect(ensemble.next_keys if is_told else ())
        for time, event, lateness in tracker.hear(samples[start : start + block], rate):
            if isinstance(event, NoteOn):
                notes.append((time, event.key, ensemble.hear(time - lateness, event.key)))
    return notes


class Agreement(NamedTuple):
    f_measure: float
    delay: float
    """The median, in seconds."""


def agreement(labelled, heard):
    """A note is found if it has its label's key and comes in time, but not early. Each is matched at most once."""
    unmatched, delays = [note[:2] for note in heard], []
    for start, key in labelled:
        if found := next((n for n in unmatched if n[1] == key and 0 <= n[0] - start <= LATEST_SECONDS), None):
            unmatched.remove(found)
            delays.append(found[0] - start)
    return Agreement(2 * len(delays) / (len(labelled) + len(heard)), float(np.median(delays or [np.inf])))
