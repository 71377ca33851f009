"""One note, cut from a recording and brought to a set rate and level, so that none of those can sway the answer."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from patricia.errors import InputError, PatriciaError
from patricia.io.audio import Samples, resampled
from patricia.io.sound_files import open_recording
from patricia.timbre.spectra import RATE, smoothed
from patricia.translation import tr

SEARCHED_SECONDS = 60

_LONGEST_SECONDS, _SHORTEST_SECONDS, _LEVEL_SECONDS = 3, 0.04, 0.01
_LOUD_SHARE, _START_SHARE, _END_SHARE = (10 ** (decibels / 10) for decibels in (-10, -30, -35))
_SILENT_POWER = 10 ** (-85 / 10)


def read_note(path: Path, longest: int = _LONGEST_SECONDS, warn: Callable[[str], None] = lambda doubt: None) -> Samples:
    with open_recording(path) as recording:
        samples = recording.first(SEARCHED_SECONDS)
    if recording.sample_rate < RATE:
        warn(
            tr(
                "{path}: at {sample_rate} Hz it lacks treble that tells timbres apart. Use {rate} Hz or more.",
                path=path,
                sample_rate=recording.sample_rate,
                rate=RATE,
            )
        )
    try:
        return note_in(samples, recording.sample_rate, longest)
    except PatriciaError as error:
        raise InputError(f"{path}: {error}") from None


def note_in(samples: Samples, rate: int, longest: int = _LONGEST_SECONDS) -> Samples:
    span = round(_LEVEL_SECONDS * rate)
    # Zeros would make a step, and so a sound, at each end of a recording with an offset.
    samples = np.pad(samples if len(samples) else np.zeros(1), 3 * span, "mean", stat_length=4 * span)
    samples = (samples - smoothed(samples, 4 * span + 1)).astype(np.float32)  # takes out rumble, under 25 Hz
    power = smoothed(samples**2, span | 1)
    peak = power.max()
    if peak < _SILENT_POWER:
        raise InputError("silent. Give a recording with a note in its first {seconds} s.", seconds=SEARCHED_SECONDS)
    # Going back from where the note is loud passes over any knock or breath before it.
    before = power[: np.argmax(power > _LOUD_SHARE * peak)]
    start = np.flatnonzero(before < _START_SHARE * peak).max(initial=0) + span // 4
    note = samples[start : np.flatnonzero(power > _END_SHARE * peak)[-1]][: longest * rate]
    if len(note) < _SHORTEST_SECONDS * rate:
        raise InputError(
            "its sound is too short. Give a note of {least:.0f} ms or more.", least=1000 * _SHORTEST_SECONDS
        )
    return resampled(note / np.float32(np.sqrt(peak)), rate, RATE)
