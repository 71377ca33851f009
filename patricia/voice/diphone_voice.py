"""A voice that sings from a diphone inventory."""

import zlib
from dataclasses import dataclass, field

import numpy as np

from patricia.voice.assembly import Trajectory, assemble
from patricia.voice.base import USUAL_COLOUR, Colour, Diction, Sound, singable
from patricia.voice.breathing import inhalation
from patricia.voice.contour import approach, count_cycles, sag
from patricia.voice.frames import FRAME_SECONDS, HOP, NEPERS_A_DECIBEL, SAMPLE_RATE, THROUGH_HOP, Floats, frames_in
from patricia.voice.harmonics import cycles_of, read_cycles
from patricia.voice.inventory import Inventory
from patricia.voice.settings import VoiceSettings
from patricia.voice.spectra import Spectra, noise_along, noise_spectra, spectra_of

_LOOP_FRAMES = frames_in(0.1)
"""The harmonics would loop on one period. The breath needs many, which the synth sings in no fixed order."""
_PULSED_NOISE_GAIN = (8 / 3) ** 0.5
_EDGE = np.linspace(0, 1, HOP // 4, dtype=np.float32)
_MOST_TRACTS = 20


@dataclass(frozen=True)
class DiphoneVoice:
    """An inventory with its settings, as a `Voice`."""

    settings: VoiceSettings
    inventory: Inventory

    def prepare(self, diction: Diction) -> "DiphoneArticulation":
        return DiphoneArticulation(self.settings, diction, assemble(self.inventory, diction))

    def inhale(self, vowel: str, seconds: float, seed: int) -> Floats:
        return inhalation(self.inventory, self.settings, vowel, seconds, seed)


@dataclass(frozen=True)
class DiphoneArticulation:
    """One note's assembled frames, ready to be sounded at any pitch."""

    settings: VoiceSettings
    diction: Diction
    trajectory: Trajectory
    _by_tract: dict[float, Spectra] = field(default_factory=dict, compare=False)

    @property
    def lead(self) -> float:
        return self.trajectory.vowel_start * FRAME_SECONDS

    @property
    def head(self) -> float:
        return self.trajectory.steady * FRAME_SECONDS

    @property
    def closing(self) -> float:
        return (self.trajectory.vowel_end - self.trajectory.steady) * FRAME_SECONDS

    @property
    def tail(self) -> float:
        return (len(self.trajectory.frames) - self.trajectory.steady) * FRAME_SECONDS

    def anticipate(self, tract: float) -> None:
        self.through(tract)

    def through(self, tract: float) -> Spectra:
        """The frames' spectra in a tract so many times as long as the voice's own."""
        if tract not in self._by_tract:
            if len(self._by_tract) >= _MOST_TRACTS:
                self._by_tract.clear()
            self._by_tract[tract] = spectra_of(self.trajectory.frames, self.settings, tract)
        return self._by_tract[tract]

    def at(self, key: float, from_key: float | None = None, glide: float = 0.0, colour: Colour = USUAL_COLOUR) -> Sound:
        trajectory, spectra = self.trajectory, self.through(colour.tract)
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
        if not self.diction.before:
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
