"""The sounds between a key and its vowel, in as little time as each can be understood in.

The times were found with a speech recogniser. Stops and hisses can lose half their length, and an oral vowel can
end at once. Glides, nasals and the end of a nasal vowel cannot, but they carry the pitch, so they feel less late.
"""

from collections.abc import Sequence

import numpy as np

from patricia.lyrics.phonemes import NASAL_VOWELS
from patricia.voice.frames import FRAME_SECONDS, LEVEL, Floats, frames_in, stretch
from patricia.voice.phones import SILENCE

_MILLISECONDS = {
    phone: milliseconds
    for phones, milliseconds in {
        "r r2": 35,
        "b d g": 50,
        "p t s2 v z j rr": 60,
        "k l lh y w ym wm": 65,
        "m n nh": 70,
        "f s x": 75,
        "tx dj": 80,
    }.items()
    for phone in phones.split()
}
_ORAL_EXIT, _NASAL_EXIT = 15, 45
_BURSTS = {"p": 30, "t": 30, "k": 40}
"""After silence a stop needs no closure."""
_AFTER_SILENCE = 0.8
_AUDIBLE_LEVEL = -3.5


def hurried(names: Sequence[str], phones: Sequence[Floats], pace: float, most_frames: int, kept: int) -> list[Floats]:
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
    name = names[place]
    if place == 0:
        return _NASAL_EXIT if name in NASAL_VOWELS else _ORAL_EXIT
    usual = _MILLISECONDS.get(name, _MILLISECONDS["y"])  # a vowel on the way to another is a glide
    return _BURSTS.get(name, _AFTER_SILENCE * usual) if names[place - 1] == SILENCE else usual


def _from_its_attack(name: str, frames: Floats, count: int) -> Floats:
    """Without the start that carries nothing: a closure, or a slow rise from silence."""
    if name in _BURSTS:
        return frames[-max(count, frames_in(_BURSTS[name] / 1000)) :]
    return frames[min(int(np.argmax(frames[:, LEVEL] > _AUDIBLE_LEVEL)), len(frames) - max(count, 1)) :]
