"""Stems: each part of a song as audio of its own. They are of one length, and add up to the mix."""

import heapq
import os
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import reduce
from pathlib import Path

import numpy as np

from patricia.errors import OutputError
from patricia.io.audio import (
    Audio,
    AudioFormat,
    Samples,
    check_audio_file,
    gain_to_fit,
    is_silent,
    refuse_to_silence,
    write_audio,
)
from patricia.io.files import safe_name
from patricia.io.progress import Progress, part_of
from patricia.io.raw_audio import RawAudio, spans_of
from patricia.io.scratch import scratch_folder
from patricia.io.writing.files import replacing, reporting
from patricia.io.writing.folders import filling, own_files
from patricia.rendering import Performance, rendered
from patricia.score.rooms import Room
from patricia.score.song import Song
from patricia.singing.cues import Breath, Change, Cue, CueList, KeyboardNote, Onset, TimedCue, new_note_id
from patricia.singing.delivery import delivered

_KIND = "stems"
_SUFFIX = ".wav"
_SINGING_SHARE = 0.85


class Stems:
    """A song's rendered parts, by name. One gain is applied to all, at which neither they nor their mix can clip."""

    def __init__(self, parts: Mapping[str, RawAudio]) -> None:
        self._parts = parts
        self._frames = max(part.frames for part in parts.values())
        # Where parts cancel one another, one alone may peak higher than the mix.
        unscaled = [self._sum(), *(part.blocks(self._frames) for part in parts.values())]
        self._gain = np.float32(min(map(gain_to_fit, unscaled)))

    def each(self) -> Iterator[tuple[str, Iterator[Samples]]]:
        """Each stem's name, and its blocks."""
        for name, part in self._parts.items():
            yield name, self._scaled(part.blocks(self._frames))

    def mix(self) -> Iterator[Samples]:
        return self._scaled(self._sum())

    def _sum(self) -> Iterator[Samples]:
        for start, count in spans_of(self._frames):
            yield reduce(np.add, (part.read(start, count) for part in self._parts.values()))

    def _scaled(self, blocks: Iterator[Samples]) -> Iterator[Samples]:
        return (block * self._gain for block in blocks)


def render_with_stems(performance: Performance, audio_format: AudioFormat) -> Audio:
    """The mix, with its stems, in memory."""
    with _rendered_stems(performance, audio_format, lambda share: None) as stems:
        parts = {name: Audio(np.concatenate(list(blocks)), audio_format.rate) for name, blocks in stems.each()}
        return Audio(np.concatenate(list(stems.mix())), audio_format.rate, parts)


def write_stems(
    performance: Performance, folder: Path, mix: Path | None, audio_format: AudioFormat, progress: Progress
) -> list[str]:
    """Write the stems in a folder, and their mix if it has a path. Return any warnings.

    No file is replaced until all are whole.
    """
    song, rate, channels = performance.song, audio_format.rate, audio_format.channels
    paths = [folder / (name + _SUFFIX) for name in stem_names(song)]
    for path in [mix, *paths] if mix else paths:
        check_audio_file(path, performance.seconds + performance.room.seconds, rate)
    if mix:
        _refuse_to_share_a_name(mix, paths)
    notices: list[str] = []
    with ExitStack() as stack:
        # The folder is made first, since the mix may go in it.
        drafts = stack.enter_context(filling(folder, _KIND, {}, notices.append))
        mix_draft = stack.enter_context(replacing(mix)) if mix else None
        with reporting(folder):
            stems = stack.enter_context(
                _rendered_stems(performance, audio_format, part_of(progress, 0, _SINGING_SHARE))
            )
            if is_silent(stems.mix()):
                earlier = [folder / name for name in own_files(folder, _KIND)]
                for path in [mix, *earlier] if mix else earlier:
                    refuse_to_silence(path)
            writing = part_of(progress, _SINGING_SHARE, 1)
            for done, (name, blocks) in enumerate(stems.each(), 1):
                write_audio(drafts / (name + _SUFFIX), blocks, rate, channels=channels)
                writing(done / len(paths))
        if mix_draft:
            write_audio(mix_draft, stems.mix(), rate, channels=channels)
    return notices


def stem_names(song: Song) -> list[str]:
    """For each part, as in "1-soprano". The number tells like names apart, and sorts the files as the score does."""
    digits = len(str(len(song.parts)))
    return [f"{number:0{digits}}-{safe_name(part.name) or 'parte'}" for number, part in enumerate(song.parts, 1)]


def _refuse_to_share_a_name(mix: Path, stems: list[Path]) -> None:
    def place_of(path: Path) -> str:
        return os.path.realpath(path).casefold()  # many disks ignore case

    if place_of(mix) in map(place_of, stems):
        raise OutputError("{path}: a stem has this name. Choose another for the mix.", path=mix)


@contextmanager
def _rendered_stems(performance: Performance, audio_format: AudioFormat, progress: Progress) -> Iterator[Stems]:
    song = performance.song
    openers = list(_room_openers(performance.cue_list()))
    with scratch_folder() as scratch:
        parts = {name: RawAudio(scratch / name, audio_format.channels) for name in stem_names(song)}
        for index, (part, raw) in enumerate(zip(song.parts, parts.values(), strict=True)):
            own = performance.cue_list(part)
            cues = heapq.merge(own.cues, openers, key=lambda timed: timed[0])
            share = part_of(progress, index / len(parts), (index + 1) / len(parts))
            with rendered(replace(own, cues=cues), share, audio_format=audio_format) as sampler:
                raw.write(sampler.blocks())
        yield Stems(parts)


def _room_openers(whole: CueList) -> Iterator[TimedCue]:
    """A silent note for each moment at which the whole song first sends sound to a room.

    A room's echoes drift from that moment on. So the stems add up to the song only if it is the same for them all.
    """
    room, is_open = whole.room, False
    for time, cue in delivered(whole.cues):
        if isinstance(cue, Room):
            is_open = is_open and cue == room
            room = cue
        elif not is_open and _sent_to(room, cue):
            is_open = True
            yield time, KeyboardNote(new_note_id(), key=0, gain=0, seconds=0, room=1)


def _sent_to(room: Room, cue: Cue) -> float:
    """How much of a cue's sound goes to the room."""
    if isinstance(cue, Onset | Breath | Change):
        return room.amount(cue.expression.room)
    return room.amount(cue.room) if isinstance(cue, KeyboardNote) else 0.0
