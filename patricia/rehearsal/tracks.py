"""The practice tracks. Each part is synthesised once, to a stem, and a track is a balance of stems. So is the page."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from patricia.io.audio import Samples, gain_to_fit, is_silent, write_audio
from patricia.io.files import safe_name
from patricia.io.raw_audio import BLOCK_FRAMES, RawAudio, spans_of
from patricia.playback.choir import Choir
from patricia.rehearsal.spans import SpanFinder
from patricia.rendering import rendered
from patricia.score.part import Part
from patricia.score.rooms import Room
from patricia.singing.cues import CueList, TimedCue

SAMPLE_RATE = 24_000
"""The voices have nothing above half of this, and encoding is most of the work."""

BEHIND = 10 ** (-12 / 20)
"""The gain of the others, where one section stands out."""
INSTRUMENTS = 0.6
_WIDTH = 0.6
_MOST_GAIN = 8.0


@dataclass(frozen=True, eq=False)
class Stem:
    """Some parts, and their sound in stereo."""

    audio: RawAudio
    parts: tuple[Part, ...]
    delay: float
    room: Room
    in_company: bool = False
    spans: SpanFinder = field(default_factory=SpanFinder)

    @property
    def frames(self) -> int:
        return self.audio.frames

    @property
    def is_silent(self) -> bool:
        return is_silent(self.audio.blocks(self.frames))

    def synthesise(self) -> None:
        seconds = max(note.end for part in self.parts for note in part.notes)
        cues = self._noted(Choir(self.parts, in_company=self.in_company).cues(self.delay))
        cue_list = CueList(cues, seconds + self.delay, self.room)
        with rendered(cue_list, lambda share: None) as sampler:
            step = sampler.sample_rate // SAMPLE_RATE  # the server has filtered it already
            self.audio.write(block[::step] for block in sampler.blocks())

    def _noted(self, cues: Iterable[TimedCue]) -> Iterator[TimedCue]:
        for time, cue in cues:
            self.spans.take(time - self.delay, cue)
            yield time, cue


Balance = dict[Stem, tuple[float, float]]
"""The gain and the pan of each stem that a track has."""


def full_choir(sections: Sequence[Stem], instruments: Stem | None) -> Balance:
    pans = np.linspace(-_WIDTH, _WIDTH, len(sections)) if len(sections) > 1 else [0.0]
    is_placed = {stem: stem.parts[0].written.pan is not None for stem in sections}
    sung = {stem: (1.0, 0.0 if is_placed[stem] else float(pan)) for stem, pan in zip(sections, pans, strict=True)}
    return sung | ({instruments: (INSTRUMENTS, 0.0)} if instruments else {})


def tracks_for(section: Stem, number: int, choir: Balance) -> dict[str, Balance]:
    """By their files' names, less the suffix."""
    own, others = {section: (1.0, 0.0)}, {stem: place for stem, place in choir.items() if stem is not section}
    behind = {stem: (gain * BEHIND, pan) for stem, (gain, pan) in others.items()}
    kinds = {"sozinho": own, "destaque": own | behind, **({"sem": others} if others else {})}
    name = safe_name(section.parts[0].name) or "voz"
    return {f"{number}-{name}-{kind}": balance for kind, balance in kinds.items()}


def gain_for(balance: Balance) -> float:
    """What brings a track to full level."""
    return gain_to_fit(_mixed(balance, max(stem.frames for stem in balance)), _MOST_GAIN)


def write_track(path: Path, balance: Balance, frames: int) -> None:
    gain = np.float32(gain_for(balance))
    write_audio(path, (block * gain for block in _mixed(balance, frames)), SAMPLE_RATE)


def _mixed(balance: Balance, frames: int) -> Iterator[Samples]:
    # numpy multiplies by a whole block of gains many times faster than by one pair.
    gains = {stem: np.tile(_sides(*place), (BLOCK_FRAMES, 1)) for stem, place in balance.items()}
    for start, count in spans_of(frames):
        mix = np.zeros((count, 2), np.float32)
        for stem in balance:
            block = stem.audio.read(start, count)
            block *= gains[stem][:count]
            mix += block
        yield mix


def _sides(gain: float, pan: float) -> Samples:
    angle = (pan + 1) * math.pi / 4
    return np.array([2 * gain * math.cos(angle), 2 * gain * math.sin(angle)], np.float32)
