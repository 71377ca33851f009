"""From the sound of a voice that holds one pitch to frames, and from its phones to the diphones of an inventory.

For each half of a diphone that a voice lacks, the nearest one that it has stands in.
"""

from collections.abc import Collection, Sequence
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from patricia.voice.frames import (
    APERIODICITY,
    BINS,
    CEPSTRUM,
    HOP,
    LEVEL,
    SAMPLE_RATE,
    SILENT_LEVEL,
    VOICING,
    WIDTH,
    Floats,
    cepstral_basis,
)
from patricia.voice.harmonics import SHARPENING
from patricia.voice.inventory import Diphone, Inventory, Pair
from patricia.voice.phones import CONSONANTS, GLIDES, SILENCE, SONORANTS, VOICELESS, VOWELS

_FFT = 1024
_SHARPNESS = 1.2
_DEPTH = 1e-7
"""The spectrum is followed this far under its peak, so that an empty band cannot bend the fit."""
_SONORANT_NOISE_DB = (-26, -16, -10, -7, -5, -3, -3)
_FRICATION_NOISE_DB = (-17, -4, -2, -2, -1, -1, -1)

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


def frames_of(samples: Floats, hertz: float, denoise: bool = False) -> Floats:
    """Level and spectrum, one frame a hop. The window and the smoothing span enough to hide the pitch.

    With `denoise`, the spectrum of the quietest frames is taken to be the room's, and is removed from the shape.
    """
    size = min(round(2.5 * SAMPLE_RATE / hertz), _FFT)
    window = np.hanning(size).astype(np.float32)
    pieces = sliding_window_view(np.pad(samples, size // 2), size)[::HOP]
    power = np.abs(np.fft.rfft((pieces - pieces.mean(axis=1, keepdims=True)) * window, _FFT)) ** 2
    power /= (window**2).sum()
    spacing = max(2, round(hertz * _FFT / SAMPLE_RATE))
    power[:, : spacing // 2 + 1] = power[:, spacing : spacing + 1] / 2  # nothing sounds under the fundamental
    padded = np.pad(power, ((0, 0), (spacing // 2, (spacing - 1) // 2)), "reflect")
    smooth = sliding_window_view(padded, spacing, axis=1)[:, ::2].mean(axis=2)
    if denoise:
        loudness = smooth.sum(axis=1)
        room = smooth[loudness <= np.percentile(loudness, 8)].mean(axis=0)
        # Each bin is weighed by its neighbours in time too, or the noise's own flutter would be left behind.
        around = sliding_window_view(np.pad(smooth, ((2, 2), (0, 0)), "edge"), 5, axis=0).mean(axis=2)
        smooth = smooth * np.maximum(1 - 1.5 * room / (around + 1e-20), 0.1)
    frames = np.zeros((len(smooth), WIDTH), np.float32)
    frames[:, LEVEL] = 0.5 * np.log(power.mean(axis=1) + 1e-14)
    frames[:, CEPSTRUM] = cepstra_of(0.5 * np.log(smooth + _DEPTH * smooth.max(axis=1, keepdims=True) + 1e-20))
    # Singing sharpens the formants for the built-in voice; these, blurred by the smoothing alone, need less.
    frames[:, CEPSTRUM.start + 1 : CEPSTRUM.stop] *= _SHARPNESS / SHARPENING
    return frames


def cepstra_of(log_magnitudes: Floats) -> Floats:
    return np.asarray(np.einsum("fb,bc->fc", log_magnitudes, _fit()), np.float32)


def as_phone(frames: Floats, phone: str) -> Floats:
    """The frames with the voicing and breath that this phone has. Knowing it is surer than measuring them."""
    frames = frames.copy()
    frames[:, VOICING] = phone not in VOICELESS and phone != SILENCE
    frames[:, APERIODICITY] = _SONORANT_NOISE_DB if phone in SONORANTS else _FRICATION_NOISE_DB
    return frames


@cache
def _fit() -> Floats:
    """Least squares on the warped axis, where the cepstrum's cosines are evenly spread."""
    cosines = cepstral_basis()[:, :BINS].astype(np.float64)
    weights = np.sqrt(np.gradient(np.arccos(np.clip(cosines[0], -1, 1))))
    basis = np.vstack([np.ones(BINS), cosines])
    return np.asarray(weights[:, None] * np.linalg.pinv(basis * weights)[:, 1:], np.float32)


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
