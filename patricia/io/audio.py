"""Finished audio: in memory, in a notebook's player, and in files."""

import base64
import io
import math
import wave
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO

import numpy as np
import soundfile
from numpy.typing import NDArray

from patricia.errors import OutputError
from patricia.io.files import StrPath, replacing
from patricia.translation import tr

Samples = NDArray[np.float32]

_ENCODINGS = {
    ".flac": ("FLAC", "PCM_24"),
    ".ogg": ("OGG", "VORBIS"),
    ".mp3": ("MP3", "MPEG_LAYER_III"),
}
_SUFFIXES = (".wav", *_ENCODINGS)
_CEILING = 10 ** (-1 / 20)  # lossy formats overshoot a little when they are decoded
_BLOCK_FRAMES = 1 << 16  # libsndfile's Vorbis encoder overflows the stack on much more
_MOST_WAV_BYTES = 2**32 - 4096


@dataclass(frozen=True, eq=False)
class Audio:
    """Sung audio, as `render` and `sing` return it. A notebook shows it as a player.

    Attributes:
        samples: A numpy array of floats from -1 to 1, with a row a frame and a column each for left and right.
        sample_rate: Frames a second.

    >>> audio = patricia.sing("Olá", "G4 C5:3")
    >>> audio.sample_rate, audio.samples.shape[1]
    (48000, 2)
    """

    samples: Samples = field(repr=False)
    sample_rate: int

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
            OutputError: The extension is another, or the file cannot be written.

        >>> patricia.sing("Olá", "G4 C5").save("ola.ogg").exists()
        True
        """
        path = Path(path)
        with replacing_audio(path) as draft:
            write_audio(draft, in_blocks(self.samples), self.sample_rate)
        return path

    def _repr_html_(self) -> str:
        encoded = io.BytesIO()
        _encode(encoded, ".mp3", in_blocks(self.samples), self.sample_rate)
        return f'<audio controls src="data:audio/mpeg;base64,{base64.b64encode(encoded.getvalue()).decode()}"></audio>'


def check_audio_name(path: Path) -> None:
    if path.suffix.lower() not in _SUFFIXES:
        raise OutputError(
            tr("{path}: not an audio file's name. End it in {choices}.", path=path, choices=", ".join(_SUFFIXES))
        )


def replacing_audio(path: Path) -> AbstractContextManager[Path]:
    check_audio_name(path)
    return replacing(path)


def write_audio(path: Path, blocks: Iterable[Samples], sample_rate: int) -> None:
    if path.suffix.lower() == ".wav":
        _write_wav(path, blocks, sample_rate)
        return
    try:
        _encode(path, path.suffix.lower(), blocks, sample_rate)
    except soundfile.SoundFileError as error:
        raise OSError(0, str(error)) from None


def in_blocks(samples: Samples) -> Iterator[Samples]:
    return (samples[start : start + _BLOCK_FRAMES] for start in range(0, len(samples), _BLOCK_FRAMES))


def gain_to_fit(blocks: Iterable[Samples], most: float = 1.0) -> float:
    """The gain to give the audio: `most`, or less where that would clip."""
    peak = max((max(float(block.max()), -float(block.min())) for block in blocks), default=0.0)
    return _CEILING / max(peak, _CEILING / most)


def _write_wav(path: Path, blocks: Iterable[Samples], sample_rate: int) -> None:
    """In 24 bits. libsndfile takes three times as long over this."""
    with path.open("wb") as raw, wave.open(raw, "wb") as file:
        file.setparams((2, 3, sample_rate, 0, "NONE", ""))
        for block in blocks:
            if (file.tell() + len(block)) * 6 > _MOST_WAV_BYTES:
                raise OSError(0, tr("a WAV file ends at about four hours; FLAC does not"))
            whole = np.rint(block * np.float32(2**23)).clip(-(2**23), 2**23 - 1).astype("<i4", order="C").ravel()
            packed = np.empty(len(whole), [("low", "<u2"), ("high", "u1")])
            packed["low"], packed["high"] = whole.view("<u2")[::2], whole.view("u1")[2::4]
            file.writeframesraw(packed.view("u1").data)


def _encode(target: Path | BinaryIO, suffix: str, blocks: Iterable[Samples], sample_rate: int) -> None:
    container, encoding = _ENCODINGS[suffix]
    # At a constant bit rate, a player that seeks lands where it should. A generous rate also encodes sooner.
    mp3 = {"bitrate_mode": "CONSTANT", "compression_level": 0.2} if container == "MP3" else {}
    with soundfile.SoundFile(target, "w", sample_rate, 2, encoding, format=container, **mp3) as file:
        for block in blocks:
            file.write(block)


def resampled(samples: Samples, rate: int, new_rate: int) -> Samples:
    block = rate // math.gcd(rate, new_rate)
    size = block << (-(-len(samples) // block)).bit_length()  # a length at which the FFT is quick
    count = size * new_rate // rate
    whole = np.fft.irfft(np.fft.rfft(samples, size), count) * (count / size)
    return np.asarray(whole[: len(samples) * new_rate // rate], np.float32)
