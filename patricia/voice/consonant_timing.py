"""The sounds between a key and its vowel, in as little time as each can be understood in.

The times were found with a speech recogniser. After silence a consonant stands out, and can be very short. Between
two vowels it needs longer, and so does the vowel that it ends, whose last moments tell what comes next.
"""

from collections.abc import Sequence

import numpy as np

from patricia.lyrics.phonemes import NASAL_VOWELS
from patricia.voice.frames import FRAME_SECONDS, LEVEL, Floats, frames_in, stretch
from patricia.voice.phones import GLIDES, SILENCE, VOWELS

_MILLISECONDS = {
    phone: milliseconds
    for phones, milliseconds in {
        "r r2": 45,
        "b d g": 60,
        "p t s2 v z j rr": 75,
        "k l lh y w ym wm": 80,
        "m n nh": 85,
        "f s x": 95,
        "tx dj": 100,
    }.items()
    for phone in phones.split()
}
_EXIT, _LONG_EXIT = 25, 45
"""The end of the vowel before. It is long if that is nasal, or turns into a glide or another vowel."""
_BURSTS = {"p": 30, "t": 30, "k": 40}
"""After silence a stop needs no closure."""
_AFTER_SILENCE = 0.64
_AUDIBLE_LEVEL = -3.5


def time_compressed(
    names: Sequence[str], phones: Sequence[Floats], pace: float, most_frames: int, kept: int
) -> list[Floats]:
    """The phones before a vowel, of which the first is silence or the vowel before. That keeps `kept` frames."""
    is_after_silence = names[0] == SILENCE
    wanted = np.array([_milliseconds(names, i) for i in range(len(phones))]) * pace / 1000 / FRAME_SECONDS
    wanted = np.minimum(wanted, [len(phone) for phone in phones])
    least = 1 if is_after_silence else kept
    wanted[0] = max(0, wanted[0] - least)
    wanted *= min(1, max(0, most_frames - least) / max(wanted.sum(), 1))
    counts = np.diff(np.round(np.cumsum(wanted)), prepend=-least).astype(int)
    phones = list(phones)
    if is_after_silence and len(phones) > 1:
        phones[1] = _from_its_attack(names[1], phones[1], counts[1])
    return [stretch(phone, count) for phone, count in zip(phones, counts, strict=True)]


def _milliseconds(names: Sequence[str], place: int) -> float:
    name, is_after_silence = names[place], names[0] == SILENCE
    if name == SILENCE:
        return 0
    if place == 0:
        return _LONG_EXIT if name in NASAL_VOWELS or names[1] in (*GLIDES, *VOWELS) else _EXIT
    if is_after_silence and place == 1 and name in _BURSTS:
        return _BURSTS[name]
    usual = _MILLISECONDS.get(name, _MILLISECONDS["y"])  # a vowel on the way to another is a glide
    return usual * _AFTER_SILENCE if is_after_silence else usual


def _from_its_attack(name: str, frames: Floats, count: int) -> Floats:
    """The frames without the start that carries nothing: a closure, or a slow rise from silence."""
    if name in _BURSTS:
        return frames[-max(count, frames_in(_BURSTS[name] / 1000)) :]
    return frames[min(int(np.argmax(frames[:, LEVEL] > _AUDIBLE_LEVEL)), len(frames) - max(count, 1)) :]
