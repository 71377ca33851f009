"""What the show should have sounded like, and whether the speakers and the take did."""

from dataclasses import dataclass

import numpy as np
import soundfile

from benchmarks.soak.playing import LOOP_BEATS, LOOP_SECONDS, SUNG_BEATS

SILENT, SOUNDING = 10 ** (-80 / 20), 10 ** (-50 / 20)

_STEP_SECONDS = 0.05
_SLACK_SECONDS = 1.0
"""A busy machine may make anything this much late."""
_TRACKS_REST_SECONDS = LOOP_SECONDS * (1 - SUNG_BEATS / LOOP_BEATS)


@dataclass(frozen=True)
class Played:
    """A phrase, in seconds from the take's start."""

    start: float
    last_key: int
    last_note: tuple
    rest: tuple
    """From when nothing was held any more, until the next phrase."""


def longest(times, is_so):
    """The seconds of the longest stretch over which something is so, and when that began."""
    edges = np.flatnonzero(np.diff(np.concatenate([[0], is_so, [0]])))
    stretches = ((times[end - 1] - times[start], times[start]) for start, end in edges.reshape(-1, 2))
    return max(stretches, default=(0.0, 0.0))


def track_misses(times, peaks):
    """The tracks rest together once in each loop. So they are never long silent, and never long without a silence."""
    silence, since = longest(times, peaks < SOUNDING)
    if silence > _TRACKS_REST_SECONDS + 2 * _SLACK_SECONDS:
        yield f"the tracks were silent for {silence:.1f} s from {since:.0f} s"
    sound, since = longest(times, peaks > SILENT)
    if sound > LOOP_SECONDS + 2 * _SLACK_SECONDS:
        yield f"a track's note stuck for {sound:.1f} s from {since:.0f} s"


def take_misses(path, seconds, phrases):
    """Reads the file a piece at a time."""
    with soundfile.SoundFile(path) as take:
        step = round(_STEP_SECONDS * take.samplerate)
        peaks = np.array([np.abs(block).max(axis=0) for block in take.blocks(step, dtype="float32")])
        times = np.arange(len(peaks)) * _STEP_SECONDS
        if abs((length := take.frames / take.samplerate) - seconds) > 2 * _SLACK_SECONDS:
            yield f"it lasts {length:.1f} s, and the show {seconds:.1f} s"
        yield from track_misses(times, peaks[:, 1])
        for phrase in phrases:
            playing = (phrase.start <= times) & (times < phrase.last_note[1])
            hole, since = longest(times[playing], peaks[playing, 0] < SOUNDING)
            if hole > _SLACK_SECONDS:
                yield f"the hands are missing for {hole:.1f} s from {since:.0f} s"
            if not any(abs(key - phrase.last_key) < 0.5 for key in _keys_heard(take, *phrase.last_note)):
                yield f"key {phrase.last_key} is not heard at {phrase.last_note[0]:.0f} s"
            if not any(peaks[(phrase.rest[0] <= times) & (times < phrase.rest[1]), 0] < SILENT):
                yield f"a note is stuck in the rest at {phrase.rest[0]:.0f} s"


def _keys_heard(take, start, end):
    """The pitch on the left in each fifth of a second of a note's second half. That spans a cycle of vibrato."""
    rate = take.samplerate
    take.seek(min(take.frames, round((start + end) / 2 * rate)))
    for block in take.blocks(rate // 5, frames=round((end - start) / 2 * rate)):
        if len(block) == rate // 5 and np.abs(block[:, 0]).max() > SOUNDING:
            likeness = np.fft.irfft(np.abs(np.fft.rfft(block[:, 0], 2 * len(block))) ** 2)[: rate // 100]
            likeness[: np.argmax(likeness < 0)] = 0
            yield 69 + 12 * np.log2(rate / max(1, np.argmax(likeness)) / 440)
