"""MP3, by LAME. libsndfile has the same encoder, but only at a setting that takes five times as long."""

import struct
from collections.abc import Iterable, Iterator
from typing import IO

import lameenc
import numpy as np
from numpy.typing import NDArray

from patricia.translation import tr

_RATES = (8000, 11_025, 12_000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000)
_FAST = 7
"""LAME's quality with no noise shaping, which a file's generous bit rate does not need."""
_ENCODER_DELAY = 576
_AVERAGE_BIT_RATE = 3
"""The number of that mode in LAME."""
_LOWEST_MPEG_1_RATE = 32_000
"""Under it the format is MPEG-2, whose frames are half as long."""
_SIDE_BYTES = {(1152, 2): 32, (1152, 1): 17, (576, 2): 17, (576, 1): 9}
"""What follows a frame's header, by its samples and its channels."""
_PADDED = 1 << 9
"""The bit of a header which says that its frame has one more byte."""


def encoded(
    blocks: Iterable[NDArray[np.float32]], sample_rate: int, channels: int, kilobits: int, quality: int
) -> Iterator[bytes]:
    """Bare frames at a constant bit rate, which decode with some silence before and after the sound."""
    encoder = lameenc.Encoder()
    encoder.set_channels(channels)
    encoder.set_in_sample_rate(sample_rate)
    encoder.set_out_sample_rate(sample_rate)
    # Only a constant rate pads the frames whose length is not whole, as at 44.1 kHz. Seeking relies on that.
    if channels == 1 or not _frame_bytes(sample_rate, kilobits).is_integer():
        encoder.set_bit_rate(kilobits)
    else:
        # Given a high constant rate, lameenc gives up joint stereo. An average with no leeway keeps it.
        encoder.set_vbr(_AVERAGE_BIT_RATE)
        encoder.set_vbr_mean_bitrate_kbps(kilobits)
        encoder.set_vbr_min_bitrate_kbps(kilobits)
        encoder.set_vbr_max_bitrate_kbps(kilobits)
        encoder.set_vbr_hard_min(True)
    encoder.set_quality(quality)
    encoder.silence()
    yield encoder.encode(b"")  # it cannot be flushed before it has started
    for block in blocks:
        yield encoder.encode(np.rint(block * 32767).clip(-32768, 32767).astype("<i2").tobytes())
    yield encoder.flush()


def write_mp3(
    file: IO[bytes], blocks: Iterable[NDArray[np.float32]], sample_rate: int, channels: int, comment: str = ""
) -> None:
    """Write audio that decodes to just these samples. At a constant bit rate, a player that seeks lands right."""
    if sample_rate not in _RATES:
        raise OSError(0, tr("MP3 has no sample rate of {rate} Hz", rate=sample_rate))
    samples = 0

    def counted() -> Iterator[NDArray[np.float32]]:
        nonlocal samples
        for block in blocks:
            samples += len(block)
            yield block

    frame_samples = _frame_samples(sample_rate)
    kilobits = channels * (128 if sample_rate >= _LOWEST_MPEG_1_RATE else 64 if sample_rate >= 16_000 else 32)
    frame_bytes = _frame_bytes(sample_rate, kilobits)
    file.write(bytes(int(frame_bytes)))  # room for the Info frame
    header = b""
    for data in encoded(counted(), sample_rate, channels, kilobits, _FAST):
        header = header or data[:4]
        file.write(data)
    size = file.tell()
    if comment:
        file.write(struct.pack("3s94x30sB", b"TAG", comment.encode("latin-1", "replace")[:28], 255))  # ID3v1
    frames = round(size / frame_bytes) - 1
    padding = frames * frame_samples - _ENCODER_DELAY - samples
    file.seek(0)
    unpadded = (int.from_bytes(header) & ~_PADDED).to_bytes(len(header))
    opening = unpadded + bytes(_SIDE_BYTES[frame_samples, channels])
    file.write(_info_frame(opening, frames, size, kilobits, padding))


def _frame_samples(sample_rate: int) -> int:
    return 1152 if sample_rate >= _LOWEST_MPEG_1_RATE else 576


def _frame_bytes(sample_rate: int, kilobits: int) -> float:
    """The mean length of a frame."""
    return _frame_samples(sample_rate) * kilobits * 1000 / 8 / sample_rate


def _info_frame(opening: bytes, frames: int, size: int, kilobits: int, padding: int) -> bytes:
    """The Xing and LAME tags, which tell a decoder how much to drop at each end. lameenc writes neither."""
    all_fields, constant_rate = 0b1111, 1
    seek_table = bytes(percent * 256 // 100 for percent in range(100))
    xing = struct.pack(">4s3I100s4x", b"Info", all_fields, frames, size, seek_table)
    gaps = (_ENCODER_DELAY << 12 | padding).to_bytes(3)
    lame = struct.pack(">9sB10xB3s4xI2x", b"LAME3.100", constant_rate, min(kilobits, 255), gaps, size)
    return opening + xing + lame + _crc16(opening + xing + lame).to_bytes(2)


def _crc16(data: bytes) -> int:
    crc = 0
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    return crc
