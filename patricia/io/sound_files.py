"""Reading users' recordings, in any usual format and rate, as one channel."""

import math
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

import numpy as np
import soundfile

from patricia.errors import InputError
from patricia.io.audio import Samples
from patricia.io.files import open_to_read
from patricia.translation import tr, tr_later

SUFFIXES = (".wav", ".flac", ".ogg", ".mp3", ".aif", ".aiff", ".opus")

_RATES = range(4000, 768_001)
_BLOCK_SECONDS = 0.25
_LEAST_MIX_SHARE = 0.3
_FIX = tr_later("Save it as WAV, FLAC, OGG, MP3 or AIFF.")


class _Unseeking(soundfile.SoundFile):  # type: ignore[misc]
    def seekable(self) -> bool:
        """soundfile would seek after every read, which leaves a click in an MP3."""
        return False


class Recording:
    """An open audio file, read a block at a time."""

    def __init__(self, path: Path, file: soundfile.SoundFile) -> None:
        self.sample_rate: int = file.samplerate
        self.seconds: float = file.frames / file.samplerate
        self._path, self._file = path, file

    def blocks(self) -> Iterator[Samples]:
        """The mean of the channels; or the loudest one, where the others are empty or cancel it."""
        powers, mix_power, done = np.zeros(self._file.channels), 0.0, 0
        while len(channels := self._next_block(done)):
            mix, done = channels.mean(axis=1), done + len(channels)
            powers, mix_power = powers + channels.var(axis=0), mix_power + float(mix.var())
            yield mix if mix_power >= _LEAST_MIX_SHARE * powers.max() else channels[:, powers.argmax()]

    def first(self, seconds: float) -> Samples:
        return np.concatenate([np.zeros(0, np.float32), *islice(self.blocks(), math.ceil(seconds / _BLOCK_SECONDS))])

    def _next_block(self, done: int) -> Samples:
        try:
            block = self._file.read(round(_BLOCK_SECONDS * self.sample_rate), dtype="float32", always_2d=True)
        except soundfile.SoundFileError:
            raise InputError(
                "{path}: damaged after {done:.1f} s. {fix}", path=self._path, done=done / self.sample_rate, fix=tr(_FIX)
            ) from None
        return np.asarray(np.clip(np.nan_to_num(block), -1e6, 1e6))


@contextmanager
def open_recording(path: Path) -> Iterator[Recording]:
    with open_to_read(path) as opened:
        try:
            # Given no name, libsndfile goes by the content, and does not mutter about junk named .mp3.
            # On Windows its C library does not share Python's descriptors.
            file = _Unseeking(path if sys.platform == "win32" else os.dup(opened.fileno()))
        except soundfile.SoundFileError:
            raise InputError("{path}: not audio that can be read. {fix}", path=path, fix=tr(_FIX)) from None
    with file:
        if file.samplerate not in _RATES:
            raise InputError(
                "{path}: its rate of {samplerate} Hz is not one for sound. Save it at 48 kHz.",
                path=path,
                samplerate=file.samplerate,
            )
        yield Recording(path, file)
