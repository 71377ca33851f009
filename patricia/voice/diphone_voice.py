"""A voice that sings from a diphone inventory: a note's frames at a pitch, with its loop points, and its breaths."""

import math
import zlib
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache, partial

import numpy as np

from patricia.pitch import key_to_hertz
from patricia.voice.assembly import HANDOVER_FRAMES, Trajectory, assemble
from patricia.voice.base import USUAL_COLOUR, Articulation, Colour, Diction, Sound, singable
from patricia.voice.frames import (
    BIN_HERTZ,
    CEPSTRUM,
    FRAME_SECONDS,
    HOP,
    LEVEL,
    NEPERS_A_DECIBEL,
    SAMPLE_RATE,
    THROUGH_HOP,
    VOICING,
    Floats,
    frames_in,
)
from patricia.voice.harmonics import FULL_RMS, Spectra, cycles_of, noise_along, noise_spectra, read_cycles, spectra_of
from patricia.voice.inventory import Inventory
from patricia.voice.phones import phones_of
from patricia.voice.settings import VoiceSettings

_LOOP_FRAMES = frames_in(0.1)
"""The harmonics would loop on one period. The breath needs many, which the synth sings in no fixed order."""
_PULSED_NOISE_GAIN = (8 / 3) ** 0.5
_EDGE = np.linspace(0, 1, HOP // 4, dtype=np.float32)
_MOST_TRACTS = 20

LONGEST_GLIDE = 0.6
_GLIDE_BEFORE_VOWEL = frames_in(0.045)
_GLIDE_INTO_VOWEL = frames_in(0.025)
_SAG_SEMITONES, _DEEPEST_SAG = 0.45, 2.0
"""For each neper by which the level falls, and the most nepers that count."""
_SAG_SMOOTHING = np.array([0.25, 0.5, 0.25], np.float32)

_BREATH_RMS = FULL_RMS * 10 ** (-31 / 20)
_BREATH_HERTZ, _BREATH_DECIBELS = (200, 1000, 1600, 3000, 6000, 11_000), (-32, -8, 0, 0, -8, -20)
"""With the vocal folds apart, the low resonance is lost."""
_BREATH_PEAK_SHARE = 0.65


@dataclass(frozen=True)
class DiphoneVoice:
    """An inventory with its settings, as a `Voice`."""

    settings: VoiceSettings
    inventory: Inventory = field(repr=False)

    def prepare(self, diction: Diction) -> "DiphoneArticulation":
        trajectory = assemble(self.inventory, diction)
        return DiphoneArticulation(
            lead=trajectory.vowel_start * FRAME_SECONDS,
            head=trajectory.steady * FRAME_SECONDS,
            closing=(trajectory.vowel_end - trajectory.steady) * FRAME_SECONDS,
            tail=(len(trajectory.frames) - trajectory.steady) * FRAME_SECONDS,
            settings=self.settings,
            diction=diction,
            trajectory=trajectory,
            spectra_in=lru_cache(_MOST_TRACTS)(partial(spectra_of, trajectory.frames, self.settings)),
        )

    def inhale(self, vowel: str, seconds: float, seed: int) -> Floats:
        """The sound of a breath taken through a mouth that is already shaped for its vowel."""
        frame = (self.inventory.steady[phones_of([vowel])[0]] + self.inventory.steady["ee"])[None] / 2
        frame[:, VOICING] = 0
        frame[:, CEPSTRUM] *= 0.6
        frame[:, CEPSTRUM.start : CEPSTRUM.start + 2] = 0  # the resonances are kept, and the voice's own slope is not
        slope = 10 ** (np.interp(BIN_HERTZ[::2], _BREATH_HERTZ, _BREATH_DECIBELS) / 20)
        spectrum = spectra_of(frame, self.settings, 1.0).noise_magnitude * slope
        spectrum *= _BREATH_RMS / np.sqrt(np.mean(spectrum**2))
        swell = np.sin(
            np.interp(np.linspace(0, 1, frames_in(seconds)), [0, _BREATH_PEAK_SHARE, 1], [0, np.pi / 2, np.pi])
        )
        return noise_along((spectrum * swell[:, None] ** 1.5).astype(np.float32), seed).ravel()


@dataclass(frozen=True)
class DiphoneArticulation(Articulation):
    """One note's assembled frames, ready to be sounded at any pitch."""

    settings: VoiceSettings
    diction: Diction
    trajectory: Trajectory
    spectra_in: Callable[[float], Spectra] = field(compare=False)
    """The frames' spectra in a tract so many times as long as the voice's own."""

    def anticipate(self, tract: float) -> None:
        self.spectra_in(tract)

    def at(self, key: float, from_key: float | None = None, glide: float = 0.0, colour: Colour = USUAL_COLOUR) -> Sound:
        trajectory, spectra = self.trajectory, self.spectra_in(colour.tract)
        from_key = None if from_key is None else singable(from_key)
        gliding = approach(singable(key), from_key, trajectory, glide)
        # A slow glide goes on into the vowel, and the loop has to wait for it.
        waiting = max(0, len(gliding) - 1 - trajectory.steady)
        loop_from = trajectory.steady + waiting
        rows = self._rows(waiting + _LOOP_FRAMES)
        hertz = gliding.take(np.arange(len(rows)), mode="clip")
        if bending := self.settings.style.bending:
            hertz[: trajectory.steady] *= sag(trajectory, bending)
        cycles = count_cycles(hertz, loop_from, loop_from + _LOOP_FRAMES)

        changed = np.ones(len(rows), bool)
        changed[loop_from + 1 : loop_from + _LOOP_FRAMES + 2] = False
        waveforms = cycles_of(spectra, rows[changed], hertz[changed], colour.tilt)
        samples = read_cycles(waveforms, np.cumsum(changed) - 1, cycles.phase)
        seed = zlib.crc32(f"{self.settings.name} {colour.tract} {key} {from_key} {len(rows)}".encode())
        noise = noise_along(noise_spectra(spectra, rows, hertz), seed)
        samples += _in_puffs(noise, spectra, rows, cycles.phase, colour.breath)
        if not self.diction.is_joined:
            samples[: len(_EDGE)] *= _EDGE
        samples[-len(_EDGE) :] *= _EDGE[::-1]
        first_period = SAMPLE_RATE / float(hertz[0])
        return Sound(samples, SAMPLE_RATE, cycles.loop_start, cycles.loop_end, cycles.period, first_period)

    def _rows(self, held: int) -> np.ndarray:
        """The trajectory's frames in order, with the steady one held for more frames, and one to spare."""
        repeats = np.ones(len(self.trajectory.frames), np.intp)
        repeats[self.trajectory.steady] += held + 1
        return np.arange(len(repeats)).repeat(repeats)


def _in_puffs(noise: Floats, spectra: Spectra, rows: np.ndarray, phase: Floats, more_decibels: float) -> Floats:
    """Voiced noise comes in puffs, one a cycle. It is nil as a cycle starts, so any cycle can follow any other."""
    gain = np.exp(NEPERS_A_DECIBEL * more_decibels * spectra.vowel_share[rows])
    voiced = spectra.voicing[rows] * gain
    puffs = np.sin(np.float32(np.pi) * phase.reshape(-1, HOP)) ** 2
    breath: Floats = noise * (_by_sample(gain - voiced) + _by_sample(_PULSED_NOISE_GAIN * voiced) * puffs)
    return breath.ravel()


def _by_sample(by_frame: Floats) -> Floats:
    steps = np.zeros_like(by_frame)
    steps[:-1] = by_frame[1:] - by_frame[:-1]
    return np.asarray(by_frame[:, None] + steps[:, None] * THROUGH_HOP)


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
