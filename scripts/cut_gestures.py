"""Cut the voice's gestures from a folder of recordings, each of one unaccompanied singer."""

import argparse
import sys
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy import interpolate, ndimage, signal

from patricia.voice.frames import FRAME_SECONDS, frames_in
from patricia.voice.gestures import BAND_EDGES, BANDS, CENTS, DECIBELS, PATH, VIBRATO_CENTS, VIBRATO_HERTZ, Gestures
from scripts.singers import HERTZ, Recording, Values, read_recording, recordings_in

_SHORTEST = 0.25
_STRAIGHT_SLOPE, _VIBRATO_SLOPE = 3, 8
"""Semitones a second by which the middle of a note may move."""
_MOST_CENTS, _MOST_DECIBELS, _MOST_BAND_DECIBELS = 20, 1.6, 3.4
"""Deviations. A note that moves more has an ornament in it, or changes its vowel."""
_WIDEST_BAND_SWING = 10
_MOST_FLUTTER = 14
"""Cents, over 15 Hz. More is a creak, or a slip of the tracker."""
_FEWEST_CYCLES = 3
_SPLICE = frames_in(0.06)
_FASTEST_HERTZ = 40
"""Level and timbre that change faster than this are the recording's noise, and would be heard as roughness."""


def movement_of(recording: Recording, note: slice) -> Values:
    """A row a frame, in the columns of a reel."""
    power = recording.power(note)
    total = power[:, HERTZ > 60].sum(axis=1, keepdims=True)
    bands = [power[:, slice(*np.searchsorted(HERTZ, edges))].sum(axis=1) for edges in pairwise(BAND_EDGES)]
    decibels = 10 * np.log10(np.hstack([total, np.transpose(bands) / total]) + 1e-12)
    slow = signal.butter(2, _FASTEST_HERTZ, fs=1 / FRAME_SECONDS, output="sos")
    movement = np.column_stack([100 * recording.exact_keys(note), signal.sosfiltfilt(slow, decibels, axis=0)])
    return movement - movement.mean(axis=0)


def vibratos_in(note: Values) -> Iterator[Values]:
    """Each run of regular cycles, from one rise through the centre to another, at the reel's rate and depth."""
    swing = note - ndimage.gaussian_filter1d(note, frames_in(0.09), axis=0)
    wave = ndimage.gaussian_filter1d(swing[:, CENTS], 2)
    rises = np.flatnonzero((wave[:-1] < 0) & (wave[1:] >= 0))
    is_cycle = [4.2 < 1 / ((b - a) * FRAME_SECONDS) < 7.5 and 40 < np.ptp(wave[a:b]) < 220 for a, b in pairwise(rises)]
    for first, last in np.flatnonzero(np.diff(is_cycle, prepend=False, append=False)).reshape(-1, 2):
        if last - first >= _FEWEST_CYCLES:
            start, end = rises[first], rises[last]
            # Each run keeps a part of its own rate and depth, so that a long note's vibrato goes on changing.
            count = round((end - start) ** 0.3 * frames_in((last - first) / VIBRATO_HERTZ) ** 0.7)
            places = start + np.arange(-_SPLICE // 2, count + _SPLICE // 2) * (end - start) / count
            run = interpolate.CubicSpline(np.arange(len(swing)), swing)(places.clip(0, len(swing) - 1))
            run *= (VIBRATO_CENTS / _depth_of(run)) ** 0.6
            if _is_clean(run):
                yield run


def straight_parts_of(note: Values) -> Iterator[Values]:
    """The note if it is steady enough, or else its halves that are."""
    note = note - note.mean(axis=0)
    if note[:, CENTS].std() < _MOST_CENTS and abs(note[:, CENTS]).max() < 3 * _MOST_CENTS and _is_clean(note):
        yield note
    elif len(note) >= 2 * frames_in(_SHORTEST):
        for half in np.array_split(note, 2):
            yield from straight_parts_of(half)


def like_the_median(piece: Values, notes: Sequence[Values]) -> Values:
    """The piece with its level and timbre moving more nearly as much as those of the median note.

    Sifting keeps the calmest notes, and a reel of those as they are would be stiller than any singer, and uneven.
    """
    piece = piece.copy()
    for columns in (DECIBELS, BANDS):
        usual = np.median([note[:, columns].std() for note in notes])
        piece[:, columns] *= (usual / piece[:, columns].std()) ** 0.75
    return piece


def spliced(pieces: Sequence[Values]) -> Values:
    """A reel in which each piece is followed by the unused one that starts most as it ends."""
    scale = np.concatenate(pieces).std(axis=0)
    scale[[CENTS, DECIBELS]] /= 2  # a step in these is heard sooner than one in a band
    order, unused = [pieces[0]], list(pieces[1:])
    while unused:
        steps = [np.square((piece[:_SPLICE] - order[-1][-_SPLICE:]) / scale).sum() for piece in unused]
        order.append(unused.pop(int(np.argmin(steps))))
    rising = np.sin(np.linspace(0, np.pi / 2, _SPLICE))[:, None] ** 2
    rows = []
    for before, piece in pairwise([order[-1], *order]):
        rows += [before[-_SPLICE:] * (1 - rising) + piece[:_SPLICE] * rising, piece[_SPLICE:-_SPLICE]]
    return np.concatenate(rows)


def _is_clean(piece: Values) -> bool:
    flutter = abs(piece[:, CENTS] - signal.savgol_filter(piece[:, CENTS], 13, 2))
    is_even = piece[:, DECIBELS].std() < _MOST_DECIBELS and piece[:, BANDS].std() < _MOST_BAND_DECIBELS
    return bool(is_even and abs(piece[:, BANDS]).max() < _WIDEST_BAND_SWING and flutter.max() < _MOST_FLUTTER)


def _depth_of(cycles: Values) -> float:
    return float(2**0.5 * cycles[:, CENTS].std())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("-o", "--output", type=Path, default=PATH)
    parser.add_argument("--credit", type=Path, default=PATH.with_name("LICENSE"), help="the text that credits them")
    args = parser.parse_args()
    vibratos: list[Values] = []
    notes: list[Values] = []
    for recording in map(read_recording, recordings_in(args.folder)):
        notes += (movement_of(recording, note) for note in recording.held_notes(_SHORTEST, _STRAIGHT_SLOPE))
        for note in recording.held_notes(2 * _SHORTEST, _VIBRATO_SLOPE):
            vibratos += vibratos_in(movement_of(recording, note))
    straight = [like_the_median(part, notes) for note in notes for part in straight_parts_of(note)]
    if not (straight and vibratos):
        sys.exit(f"{args.folder}: held notes are needed, both straight and with vibrato. Add more recordings.")
    drift, vibrato = spliced(straight), spliced(vibratos)
    Gestures(drift, vibrato * VIBRATO_CENTS / _depth_of(vibrato)).save(args.output, args.credit.read_text("utf-8"))
    for name, pieces, reel in (("straight", straight, drift), ("with vibrato", vibratos, vibrato)):
        print(f"{len(pieces)} pieces {name}, {len(reel) * FRAME_SECONDS:.0f} s")


if __name__ == "__main__":
    main()
