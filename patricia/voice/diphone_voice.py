"""A voice that sings from a diphone inventory."""

import zlib
from dataclasses import dataclass

import numpy as np

from patricia.voice.assembly import Track, assemble
from patricia.voice.base import Diction, Sound, singable
from patricia.voice.contour import approach, count_cycles
from patricia.voice.frames import FRAME_SECONDS, HOP, SAMPLE_RATE, THROUGH_HOP, Floats, frames_in
from patricia.voice.harmonics import cycles_of, read_cycles
from patricia.voice.inventory import Inventory
from patricia.voice.settings import VoiceSettings
from patricia.voice.spectra import Spectra, noise_along, spectra_of

_LOOP_FRAMES = frames_in(0.2)
"""The harmonics would loop on one period. The breath needs this long not to be heard repeating."""
_PULSED_NOISE_GAIN = (8 / 3) ** 0.5
_EDGE = np.linspace(0, 1, HOP // 4, dtype=np.float32)


@dataclass(frozen=True)
class DiphoneVoice:
    """An inventory with its settings, as a `Voice`."""

    settings: VoiceSettings
    inventory: Inventory

    def prepare(self, diction: Diction) -> "DiphoneArticulation":
        track = assemble(self.inventory, diction)
        spectra = spectra_of(track.frames, self.settings)
        seed = zlib.crc32(f"{self.settings.name} {diction.before} {diction.onset} {diction.vowel}".encode())
        noise = noise_along(spectra.noise_magnitude[_rows(track, _LOOP_FRAMES)], seed)
        return DiphoneArticulation(track, spectra, noise.reshape(-1, HOP), joined=bool(diction.before))


@dataclass(frozen=True)
class DiphoneArticulation:
    """One note's assembled frames, ready to be sounded at any pitch."""

    track: Track
    spectra: Spectra
    noise: Floats
    joined: bool

    @property
    def lead(self) -> float:
        return self.track.vowel_start * FRAME_SECONDS

    @property
    def head(self) -> float:
        return self.track.steady * FRAME_SECONDS

    @property
    def closing(self) -> float:
        return (self.track.vowel_end - self.track.steady) * FRAME_SECONDS

    @property
    def tail(self) -> float:
        return (len(self.track.frames) - self.track.steady) * FRAME_SECONDS

    def at(self, key: float, from_key: float | None = None, glide: float = 0.0) -> Sound:
        track, spectra = self.track, self.spectra
        from_key = None if from_key is None else singable(from_key)
        gliding = approach(singable(key), from_key, track, glide)
        # A slow glide goes on into the vowel, and the loop has to wait for it.
        waiting = max(0, len(gliding) - 1 - track.steady)
        loop_from = track.steady + waiting
        rows = _rows(track, waiting + _LOOP_FRAMES)
        hertz = gliding[np.minimum(np.arange(len(rows)), len(gliding) - 1)]
        cycles = count_cycles(hertz, loop_from, loop_from + _LOOP_FRAMES)

        changed = np.append(True, (np.diff(rows) != 0) | (np.diff(hertz) != 0))
        waveforms = cycles_of(spectra, rows[changed], hertz[changed])
        samples = read_cycles(waveforms, np.cumsum(changed) - 1, cycles.phase)
        samples += self._breath(rows, waiting, cycles.phase)
        if not self.joined:
            samples[: len(_EDGE)] *= _EDGE
        samples[-len(_EDGE) :] *= _EDGE[::-1]
        first_period = SAMPLE_RATE / float(hertz[0])
        return Sound(samples, SAMPLE_RATE, cycles.loop_start, cycles.loop_end, cycles.period, first_period)

    def _breath(self, rows: np.ndarray, waiting: int, phase: Floats) -> Floats:
        """Voiced noise comes in puffs, one a cycle. It is nil as a cycle starts, so the loop has no seam."""
        noise, steady = self.noise, self.track.steady
        if waiting:
            more = np.resize(noise[steady : steady + _LOOP_FRAMES], (waiting, HOP))
            noise = np.concatenate([noise[:steady], more, noise[steady:]])
        puffs = _PULSED_NOISE_GAIN * np.sin(np.float32(np.pi) * phase.reshape(-1, HOP)) ** 2
        voicing = self.spectra.voicing[rows, None]
        voicing = voicing + np.diff(voicing, axis=0, append=voicing[-1:]) * THROUGH_HOP
        breath: Floats = noise * (1 + voicing * (puffs - 1))
        return breath.ravel()


def _rows(track: Track, held: int) -> np.ndarray:
    """The track's frames in order, with the steady one held for more frames, and one to spare."""
    repeats = np.ones(len(track.frames), np.intp)
    repeats[track.steady] += held + 1
    return np.repeat(np.arange(len(track.frames)), repeats)
