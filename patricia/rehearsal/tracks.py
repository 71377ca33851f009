"""Each part is synthesised once, to a stem. Every practice track is a balance of those stems."""

import math
import os
import re
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import numpy as np

from patricia.errors import InputError
from patricia.io.audio import Samples, check_audio_name, gain_to_fit, write_audio
from patricia.io.files import make_folder, replacing, unaccented
from patricia.io.progress import Progress
from patricia.rehearsal.excerpt import count_in_for
from patricia.rehearsal.page import page_for
from patricia.rendering import rendered
from patricia.score.part import Part
from patricia.score.rooms import Room, parse_room
from patricia.score.song import Song
from patricia.singing.choir import Choir
from patricia.singing.cues import CueList

MOST_SECTIONS = 24
SAMPLE_RATE = 24_000
"""The voices have nothing above half of this, and encoding is most of the work."""

_BEHIND = 10 ** (-12 / 20)
_INSTRUMENTS = 0.6
_WIDTH = 0.6
_MOST_GAIN = 8.0
_BLOCK_FRAMES = 1 << 16
_FRAME_BYTES = 8
_WORKERS = min(os.cpu_count() or 1, 8)


@dataclass(frozen=True)
class _Stem:
    """Stereo floats on disk, so that memory does not grow with the song."""

    parts: tuple[Part, ...]
    delay: float
    room: Room
    in_company: bool = False
    pan: float = 0.0


_Balance = dict[int, tuple[float, float]]
"""The gain and the pan of each stem that a track has."""


def write_rehearsal(song: Song, folder: Path, suffix: str, count_in: bool, progress: Progress) -> Path:
    """Write the practice tracks and their page, and return its path. No file is replaced until all are whole."""
    sections = [part for part in song.parts if part.is_sung]
    if not 0 < len(sections) <= MOST_SECTIONS:
        raise InputError(
            f"{song.title}: {len(sections)} parts are sung, and practice tracks need 1 to {MOST_SECTIONS}. "
            "Choose other bars, or a --part."
        )
    check_audio_name(Path(f"tracks{suffix}"))
    counting = count_in_for(song) if count_in and song.bars else None
    lead_in = Choir(song.parts).lead_in
    delay = counting.seconds if counting else lead_in
    room = parse_room(song.room)
    pans = np.linspace(-_WIDTH, _WIDTH, len(sections)) if len(sections) > 1 else [0.0]
    stems = [
        _Stem((part,), delay, room, len(sections) > 1, float(pan)) for part, pan in zip(sections, pans, strict=True)
    ]

    def extra(parts: Sequence[Part], delay: float, gain: float) -> _Balance:
        if parts:
            stems.append(_Stem(tuple(parts), delay, room))
        return {len(stems) - 1: (gain, 0.0)} if parts else {}

    def cue_for(singing: Sequence[Part]) -> _Balance:
        return extra([counting.for_sections(singing)] if counting else [], 0.0, 1.0)

    choir: _Balance = {i: (1.0, stem.pan) for i, stem in enumerate(stems)}
    choir |= extra([part for part in song.parts if not part.is_sung], delay, _INSTRUMENTS)
    tracks = {f"coro{suffix}": choir | cue_for(sections)}
    files = []
    for i, section in enumerate(sections):
        own, others = {i: (1.0, 0.0)}, {j: place for j, place in choir.items() if j != i}
        behind = {j: (gain * _BEHIND, pan) for j, (gain, pan) in others.items()}
        cue, name = cue_for([section]), f"{i + 1}-{_safe_name(section.name)}"
        kinds = {"sozinho": own, "destaque": own | behind, **({"sem": others} if others else {})}
        files.append({kind: f"{name}-{kind}{suffix}" for kind in kinds} | {"coro": f"coro{suffix}"})
        tracks |= {files[-1][kind]: balance | cue for kind, balance in kinds.items()}

    make_folder(folder)
    with ExitStack() as finishing, tempfile.TemporaryDirectory(prefix="patricia-") as scratch:
        drafts = {name: finishing.enter_context(replacing(folder / name)) for name in ("index.html", *tracks)}
        drafts["index.html"].write_text(page_for(song, sections, files, delay), "utf-8")
        _make(stems, {drafts[name]: balance for name, balance in tracks.items()}, Path(scratch), progress)
    return folder / "index.html"


def _make(stems: Sequence[_Stem], tracks: dict[Path, _Balance], scratch: Path, progress: Progress) -> None:
    paths = [scratch / f"{i}.raw" for i in range(len(stems))]
    pool, done = ThreadPoolExecutor(_WORKERS), count(1)
    try:
        for _ in pool.map(_synthesise, stems, paths):
            progress(next(done) / (len(stems) + len(tracks)))
        frames = max(path.stat().st_size for path in paths) // _FRAME_BYTES

        def write(path: Path, balance: _Balance) -> None:
            gain = np.float32(gain_to_fit(_mixed(paths, balance, frames), _MOST_GAIN))
            write_audio(path, (block * gain for block in _mixed(paths, balance, frames)), SAMPLE_RATE)

        for _ in pool.map(write, tracks, tracks.values()):
            progress(next(done) / (len(stems) + len(tracks)))
    finally:
        pool.shutdown(cancel_futures=True)


def _synthesise(stem: _Stem, path: Path) -> None:
    seconds = max(note.end for part in stem.parts for note in part.notes)
    cues = Choir(stem.parts, in_company=stem.in_company).cues(stem.delay)
    with (
        rendered(CueList(cues, seconds + stem.delay, stem.room), lambda share: None) as sampler,
        path.open("wb") as file,
    ):
        for block in sampler.blocks():
            file.write(block[:: sampler.sample_rate // SAMPLE_RATE].tobytes())  # the server has filtered it already


def _mixed(paths: Sequence[Path], balance: _Balance, frames: int) -> Iterator[Samples]:
    for start in range(0, frames, _BLOCK_FRAMES):
        mix = np.zeros((min(_BLOCK_FRAMES, frames - start), 2), np.float32)
        for index, (gain, pan) in balance.items():
            if _FRAME_BYTES * start < paths[index].stat().st_size:
                stem = np.fromfile(paths[index], np.float32, 2 * _BLOCK_FRAMES, offset=_FRAME_BYTES * start)
                angle = (pan + 1) * math.pi / 4
                for side, share in enumerate((math.cos(angle), math.sin(angle))):
                    mix[: len(stem) // 2, side] += 2 * gain * share * stem[side::2]
        yield mix


def _safe_name(name: str) -> str:
    return "-".join(re.findall("[a-z0-9]+", unaccented(name)))[:40].strip("-") or "voz"
