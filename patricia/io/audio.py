"""Finished audio: in memory, in a notebook's player, and in files."""

import base64
import io
import math
import wave
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from patricia.errors import InputError, OutputError, excerpt
from patricia.io.files import StrPath
from patricia.io.mp3 import write_mp3
from patricia.io.writing.files import refuse_to_empty, replacing
from patricia.translation import tr

Samples = NDArray[np.float32]

RENDER_RATE = 48_000
RENDER_RATES = (44_100, RENDER_RATE)
MONO, STEREO = 1, 2

_LIBSNDFILE_FORMATS = {".wav": ("WAV", "PCM_24"), ".flac": ("FLAC", "PCM_24"), ".ogg": ("OGG", "VORBIS")}
_SUFFIXES = (*_LIBSNDFILE_FORMATS, ".mp3")
_CEILING = 10 ** (-1 / 20)  # lossy formats overshoot a little when they are decoded
_BLOCK_FRAMES = 1 << 16  # libsndfile's Vorbis encoder overflows the stack on much more
_MOST_WAV_FRAMES = (2**32 - 4096) // 6


@dataclass(frozen=True)
class AudioFormat:
    """The sample rate and the number of channels of a render."""

    rate: int = RENDER_RATE
    channels: int = STEREO

    def from_stereo(self, block: Samples) -> Samples:
        """Mono is the mean of the sides: what is in the middle keeps its level, and no peak grows."""
        return block if self.channels == STEREO else (block[:, :1] + block[:, 1:]) / np.float32(STEREO)


USUAL_FORMAT = AudioFormat()


def audio_format_for(mono: bool, rate: int | str) -> AudioFormat:
    """The format that a user asks for, with the rate as a number or as it was typed."""
    for known in RENDER_RATES:
        if rate in (known, str(known)):
            return AudioFormat(known, MONO if mono else STEREO)
    raise InputError("The sample rate cannot be {rate}. Use 44100 or 48000.", rate=excerpt(str(rate)))


@dataclass(frozen=True, eq=False)
class Audio:
    """Sung audio, as `render` and `sing` return it. A notebook shows it as a player.

    Attributes:
        samples: A numpy array of floats from -1 to 1, with a row a frame and a column each for left and right.
            Mono has one column.
        sample_rate: Frames a second.
        stems: After `render(song, stems=True)`, a dictionary with an `Audio` for each part. Otherwise it is empty.

    >>> audio = patricia.sing("Olá", "G4 C5:3")
    >>> audio.sample_rate, audio.samples.shape[1]
    (48000, 2)
    """

    samples: Samples = field(repr=False)
    sample_rate: int
    stems: Mapping[str, "Audio"] = field(default_factory=dict, repr=False)

    @property
    def duration(self) -> float:
        """The length in seconds.

        >>> round(patricia.sing("Olá", "G4 C5:3", tempo=60).duration)
        4
        """
        return len(self.samples) / self.sample_rate

    def save(self, path: StrPath) -> Path:
        """Write a WAV, FLAC, OGG or MP3 file, as the name's extension says, and return its path.

        Raises:
            OutputError: The extension is another, or the file cannot be written. A read-only file or a take is
                never replaced, and no file is replaced with silence.

        >>> patricia.sing("Olá", "G4 C5").save("ola.ogg").exists()
        True
        """
        path = Path(path)
        check_audio_file(path, self.duration, self.sample_rate)
        if not self.samples.any():
            refuse_to_silence(path)
        with replacing(path) as draft:
            write_audio(draft, in_blocks(self.samples), self.sample_rate, channels=self.samples.shape[1])
        return path

    def _repr_html_(self) -> str:
        encoded = io.BytesIO()
        write_mp3(encoded, in_blocks(self.samples), self.sample_rate, self.samples.shape[1])
        return f'<audio controls src="data:audio/mpeg;base64,{base64.b64encode(encoded.getvalue()).decode()}"></audio>'


def check_audio_file(path: Path, seconds: float = 0.0, sample_rate: int = 0) -> None:
    """Raise unless the name is that of a format which can hold so much."""
    if path.suffix.lower() not in _SUFFIXES:
        raise OutputError(
            "{path}: not an audio file's name. End it in {choices}.", path=path, choices=", ".join(_SUFFIXES)
        )
    if path.suffix.lower() == ".wav" and seconds * sample_rate > _MOST_WAV_FRAMES:
        raise OutputError(
            "{path}: a WAV file holds up to {most:.1f} hours, and this lasts {hours:.1f}. End the name in .flac.",
            path=path,
            most=_MOST_WAV_FRAMES / sample_rate / 3600,
            hours=seconds / 3600,
        )


def is_silent(blocks: Iterable[Samples]) -> bool:
    return not any(block.any() for block in blocks)


def refuse_to_silence(path: Path) -> None:
    refuse_to_empty(path, tr("The result is silent from start to end."))


def write_audio(
    draft: Path, blocks: Iterable[Samples], sample_rate: int, comment: str = "", channels: int = STEREO
) -> None:
    """Write audio in the format of the draft's suffix. It raises OSError unless all of it is written."""
    suffix = draft.suffix.lower()
    if suffix == ".wav":
        blocks = _within_wav_limit(blocks)
    if suffix == ".wav" and not comment:
        _write_wav(draft, blocks, sample_rate, channels)
    elif suffix == ".mp3":
        with draft.open("wb") as file:
            write_mp3(file, blocks, sample_rate, channels, comment)
    else:
        _write_by_libsndfile(draft, blocks, sample_rate, channels, comment)


def in_blocks(samples: Samples) -> Iterator[Samples]:
    return (samples[start : start + _BLOCK_FRAMES] for start in range(0, len(samples), _BLOCK_FRAMES))


def gain_to_fit(blocks: Iterable[Samples], most: float = 1.0) -> float:
    """The gain to give the audio: `most`, or less where that would clip."""
    peak = max((max(float(block.max()), -float(block.min())) for block in blocks), default=0.0)
    return _CEILING / max(peak, _CEILING / most)


class _CheckedFile(io.FileIO):
    """A file that remembers a failed write. libsndfile calls an Ogg complete whatever the disk has said."""

    failure: OSError | None = None

    def write(self, data: Any, /) -> int:
        left = memoryview(data)
        try:
            while left and not self.failure:
                left = left[super().write(left) :]
        except OSError as error:  # no exception can pass through libsndfile
            self.failure = error
        return len(data)


def _within_wav_limit(blocks: Iterable[Samples]) -> Iterator[Samples]:
    frames = 0
    for block in blocks:
        frames += len(block)
        if frames > _MOST_WAV_FRAMES:
            raise OSError(0, tr("a WAV file ends at about four hours; FLAC does not"))
        yield block


def _write_wav(path: Path, blocks: Iterable[Samples], sample_rate: int, channels: int) -> None:
    """In 24 bits. libsndfile takes three times as long over this."""
    with path.open("wb") as raw, wave.open(raw, "wb") as file:
        file.setparams((channels, 3, sample_rate, 0, "NONE", ""))
        for block in blocks:
            whole = np.rint(block * np.float32(2**23)).clip(-(2**23), 2**23 - 1).astype("<i4", order="C").ravel()
            packed = np.empty(len(whole), [("low", "<u2"), ("high", "u1")])
            packed["low"], packed["high"] = whole.view("<u2")[::2], whole.view("u1")[2::4]
            file.writeframesraw(packed.view("u1").data)


def _write_by_libsndfile(path: Path, blocks: Iterable[Samples], sample_rate: int, channels: int, comment: str) -> None:
    import soundfile  # a plain WAV file is written sooner without it

    container, encoding = _LIBSNDFILE_FORMATS[path.suffix.lower()]
    with _CheckedFile(path, "w+") as raw:
        try:
            with soundfile.SoundFile(raw, "w", sample_rate, channels, encoding, format=container) as file:
                if comment:
                    file.comment = comment
                for block in blocks:
                    file.write(block)
        except soundfile.SoundFileError as error:
            raise raw.failure or OSError(0, str(error)) from None
        if raw.failure:
            raise raw.failure


def resampled(samples: Samples, rate: int, new_rate: int) -> Samples:
    block = rate // math.gcd(rate, new_rate)
    size = block << (-(-len(samples) // block)).bit_length()  # a length at which the FFT is quick
    count = size * new_rate // rate
    whole = np.fft.irfft(np.fft.rfft(samples, size), count) * (count / size)
    return np.asarray(whole[: len(samples) * new_rate // rate], np.float32)
