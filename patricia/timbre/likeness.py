"""Which voice is most like a recorded singer.

Each voice holds every vowel on the singer's own keys, so that neither the words nor the tune are what is compared.
"""

from collections import Counter
from collections.abc import Callable
from pathlib import Path

import numpy as np

from patricia.errors import InputError, PatriciaError
from patricia.io.audio import resampled
from patricia.io.folders import voice_files
from patricia.pitch import hertz_to_key
from patricia.timbre.notes import SEARCHED_SECONDS, read_note
from patricia.timbre.spectra import MFCC_HOP, RATE, Values, mfccs
from patricia.tracking.readings import PitchReader
from patricia.voice.base import Diction, Sound, Voice
from patricia.voice.catalogue import is_installed, load_voice, settings_of
from patricia.voice.phones import VOWELS

_MOST_KEYS, _LEAST_FRAMES = 5, 8
_USUAL_DECIBELS, _USUAL_SEMITONES = 25, 6
"""A difference in spectrum, and a distance outside the voice's range, that each halve a score."""


def voices_like(path: Path, warn: Callable[[str], None]) -> list[tuple[str, float]]:
    """Each installed voice with a score from 0 to 1, the most alike first."""
    sung, scores = _frames_by_key(path, warn), {}
    for name in voice_files():
        try:
            if is_installed(settings_of(name)):
                scores[name] = 0.5 ** _unlikeness(load_voice(name), sung)
        except PatriciaError as error:
            warn(str(error))
    return sorted(scores.items(), key=lambda pair: -pair[1])


def _frames_by_key(path: Path, warn: Callable[[str], None]) -> dict[int, Values]:
    sound = read_note(path, SEARCHED_SECONDS, warn)
    frames, weights = mfccs(sound)
    reader = PitchReader(RATE)
    readings = [each for block in np.array_split(sound, 1 + len(sound) // RATE) for each in reader.read(block)]
    clear = [each for each in readings if each.hertz and each.roughness < 0.1]
    keys = {int(each.time * RATE / MFCC_HOP): round(hertz_to_key(each.hertz)) for each in clear}
    keys = {frame: key for frame, key in keys.items() if weights[frame]}
    held = [key for key, count in Counter(keys.values()).most_common(_MOST_KEYS) if count >= _LEAST_FRAMES]
    if not held:
        raise InputError("{path}: no held note was heard. Give a recording of one singer, unaccompanied.", path=path)
    return {key: frames[[frame for frame in keys if keys[frame] == key], 1:] for key in held}


def _unlikeness(voice: Voice, sung: dict[int, Values]) -> float:
    vowels = [voice.prepare(Diction((), (), vowel, None)) for vowel in VOWELS]
    lowest, highest = voice.settings.range
    costs = []
    for key, frames in sung.items():
        own = np.array([_steady_frame(vowel.at(key)) for vowel in vowels])
        gaps = np.linalg.norm(frames[:, None] - own, axis=2).min(axis=1)
        costs.append(gaps / _USUAL_DECIBELS + max(0, lowest - key, key - highest) / _USUAL_SEMITONES)
    return float(np.concatenate(costs).mean())


def _steady_frame(sound: Sound) -> Values:
    loop = sound.samples[round(sound.loop_start) : round(sound.loop_end)]
    frames, _ = mfccs(resampled(loop, sound.sample_rate, RATE))
    return np.asarray(np.median(frames, axis=0)[1:])
