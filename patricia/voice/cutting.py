"""From phones that were said or sung, as frames, to the diphones of an inventory.

For each half of a diphone that a voice lacks, the nearest one that it has stands in.
"""

from collections.abc import Collection, Sequence
from functools import cache

import numpy as np

from patricia.voice.frames import CEPSTRUM, LEVEL, SILENT_LEVEL, VOICING, Floats
from patricia.voice.inventory import Diphone, Inventory, Pair
from patricia.voice.phones import CONSONANTS, GLIDES, SILENCE, SONORANTS, VOICELESS, VOWELS

_AUDIBLE_LEVEL = -4.5
_ATTACK = np.array([0.5, 0.8, 0.95, 1.0], np.float32)
_RELEASE = (np.cos(np.linspace(0.1, 0.95, 20) * np.pi / 2) ** 2).astype(np.float32)

_ALIKE = ("y ym i", "w wm u", "s2 s", "r2 r", "tx x", "dj j", "lh y")
_RELATED = (
    "a am",
    "e ee em",
    "i im",
    "o oo om",
    "u um",
    "i e y",
    "u o w",
    "a ee oo",
    "p b m f v",
    "t d n s z s2 l r r2 tx dj",
    "k g rr",
    "x j nh lh y tx dj",
)
_FAR = 3


def cut_diphone(first: str, second: str, first_frames: Floats, second_frames: Floats) -> Diphone:
    """The halves of two whole phones that meet."""
    leaving = _settle_voicing(first, first_frames[len(first_frames) // 2 :])
    entering = _settle_voicing(second, second_frames[: (len(second_frames) + 1) // 2])
    if first == SILENCE:
        # Every frame of silence here would be a delay after the key is struck.
        entering = entering[_first_audible(entering) :]
        leaving = _silenced(entering[0])
    elif second == SILENCE:
        leaving = leaving[: len(leaving) - _first_audible(leaving[::-1])]
        entering = _silenced(leaving[-1])
    elif {first, second} <= {*VOWELS, *GLIDES}:
        # Speech dips between vowels; a sung line does not.
        for half in (leaving, entering):
            half[:, LEVEL] = np.maximum(half[:, LEVEL], min(leaving[0, LEVEL], entering[-1, LEVEL]))
    return Diphone(leaving, entering)


def sung_edges(inventory: Inventory) -> dict[Pair, Diphone]:
    """The diphones that are made from held frames rather than cut: those beside silence, and melismas."""
    steady, diphones = inventory.steady, inventory.diphones
    edges = {(SILENCE, vowel): _attack_on(steady[vowel]) for vowel in VOWELS}
    edges |= {(SILENCE, glide): _attack_on(diphones[glide, "a"].leaving[0]) for glide in GLIDES}
    edges |= {(vowel, vowel): _hold_of(steady[vowel]) for vowel in VOWELS}
    return edges | {(p, SILENCE): _release_of(steady.get(p, diphones[p, "t"].leaving[0])) for p in SONORANTS}


def _attack_on(frame: Floats) -> Diphone:
    """From silence straight into a held sound. Speech would start with a creak."""
    return Diphone(_silenced(frame), _faded(frame, _ATTACK))


def _hold_of(frame: Floats) -> Diphone:
    """A vowel running into itself, as in a melisma: nothing moves, but the pitch has time to."""
    return Diphone(np.tile(frame, (8, 1)), np.tile(frame, (6, 1)))


def _release_of(frame: Floats) -> Diphone:
    """A held sound dying away. Speech would trail off into breath, which is heard as an r."""
    return Diphone(_faded(frame, _RELEASE), _silenced(frame))


def most_typical(frames: Sequence[Floats]) -> Floats:
    """The frame nearest to all the others, at full level. Their mean would blur the formants."""
    cepstra = np.array(frames)[:, CEPSTRUM]
    typical = frames[int(np.linalg.norm(cepstra[:, None] - cepstra, axis=2).sum(axis=1).argmin())].copy()
    typical[LEVEL], typical[VOICING] = 0, 1
    return typical


def _settle_voicing(phone: str, frames: Floats) -> Floats:
    frames = frames.copy()
    if phone in SONORANTS or phone in VOICELESS:
        frames[:, VOICING] = phone in SONORANTS
    return frames


def _first_audible(frames: Floats) -> int:
    audible = np.flatnonzero(frames[:, LEVEL] > _AUDIBLE_LEVEL)
    return int(audible[0]) if len(audible) else len(frames) - 1


def _faded(frame: Floats, gains: Floats) -> Floats:
    frames = np.tile(frame, (len(gains), 1))
    frames[:, LEVEL] += np.log(gains)
    return frames


def _silenced(frame: Floats) -> Floats:
    silent = frame[None].copy()
    silent[:, LEVEL] = SILENT_LEVEL
    return silent


@cache
def distance(phone: str, other: str) -> int:
    if phone == other:
        return 0
    for steps, groups in enumerate((_ALIKE, _RELATED), 1):
        if any({phone, other} <= set(group.split()) for group in groups):
            return steps
    same_kind = any({phone, other} <= set(kind) for kind in ((*VOWELS, *GLIDES), (*CONSONANTS, SILENCE)))
    return _FAR if same_kind else _FAR + 1


def nearest(pair: Pair, side: int, available: Collection[Pair]) -> Pair:
    """The source for the first (0) or second (1) half. That phone matters far more than its neighbour."""
    if pair in available:
        return pair
    return min(
        available,
        key=lambda other: (5 * distance(pair[side], other[side]) + distance(pair[1 - side], other[1 - side]), other),
    )
