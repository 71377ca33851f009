"""One song's folder: its stems are sung, then its tracks and its page are made from them, on every core."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from patricia.errors import InputError
from patricia.io.audio import check_audio_file, refuse_to_silence
from patricia.io.progress import Progress, part_of
from patricia.io.raw_audio import RawAudio
from patricia.io.scratch import scratch_folder
from patricia.rehearsal.collection import PAGE_NAME, SongFingerprint, filling_for
from patricia.rehearsal.excerpt import count_in_for
from patricia.rehearsal.page.engraving import Engraver
from patricia.rehearsal.page.practice import PracticePage
from patricia.rehearsal.tracks import SAMPLE_RATE, Balance, Stem, full_choir, tracks_for, write_track
from patricia.score.part import Part
from patricia.score.rooms import parse_room
from patricia.score.song import Song

MOST_SECTIONS = 24

_WORKERS = min(os.cpu_count() or 1, 8)
_SINGING_SHARE = 0.35


def write_rehearsal(
    song: Song, source: SongFingerprint, folder: Path, suffix: str, count_in: bool, progress: Progress
) -> list[str]:
    """Write the practice tracks and their page, and return any warnings. No file is replaced until all are whole."""
    sung = sum(part.is_sung for part in song.parts)
    if not 0 < sung <= MOST_SECTIONS:
        raise InputError(
            "{title}: {sung} parts are sung, and practice tracks need 1 to {most}. Choose other bars, or a --part.",
            title=song.title,
            sung=sung,
            most=MOST_SECTIONS,
        )
    check_audio_file(folder / f"coro{suffix}", song.duration, SAMPLE_RATE)
    notices: list[str] = []
    with scratch_folder() as scratch, filling_for(song, source, folder, notices.append) as drafts:
        choir, tracks = _planned(song, count_in, scratch)
        stems = list(dict.fromkeys(stem for balance in tracks.values() for stem in balance))
        page = PracticePage(song, choir)
        with Engraver(song, scratch) as engraver:
            _run_all([stem.synthesise for stem in stems], part_of(progress, 0, _SINGING_SHARE))
            if all(stem.is_silent for stem in choir):
                refuse_to_silence(folder / PAGE_NAME)
            frames = max(stem.frames for stem in stems)
            writing = [partial(write_track, drafts / (name + suffix), tracks[name], frames) for name in tracks]
            _run_all([*page.encodings(), *writing], part_of(progress, _SINGING_SHARE, 1))
            warnings = page.write(drafts / PAGE_NAME, engraver.result())
    return [*engraver.warnings, *warnings, *notices]


def _planned(song: Song, count_in: bool, scratch: Path) -> tuple[Balance, dict[str, Balance]]:
    """The full choir, and each track by its name."""
    counting = count_in_for(song) if count_in and song.bars else None
    delay, room = counting.seconds if counting else 0.0, parse_room(song.room)
    sung, played = [part for part in song.parts if part.is_sung], tuple(p for p in song.parts if not p.is_sung)

    def raw(name: str) -> RawAudio:
        return RawAudio(scratch / name)

    def counted_in(name: str, singing: Sequence[Part]) -> Balance:
        return {Stem(raw(name), (counting.for_sections(singing),), 0.0, room): (1.0, 0.0)} if counting else {}

    sections = [Stem(raw(f"section-{i}"), (part,), delay, room, len(sung) > 1) for i, part in enumerate(sung)]
    choir = full_choir(sections, Stem(raw("instruments"), played, delay, room) if played else None)
    tracks = {"coro": choir | counted_in("count-in", sung)}
    for number, section in enumerate(sections, 1):
        cue = counted_in(f"count-in-{number}", section.parts)
        tracks |= {name: balance | cue for name, balance in tracks_for(section, number, choir).items()}
    return choir, tracks


def _run_all(jobs: Sequence[Callable[[], None]], progress: Progress) -> None:
    pool = ThreadPoolExecutor(_WORKERS)
    try:
        futures = [pool.submit(job) for job in jobs]
        for done, future in enumerate(futures, 1):
            future.result()
            progress(done / len(jobs))
    finally:
        pool.shutdown(cancel_futures=True)
