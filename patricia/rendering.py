"""From a song to audio."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from patricia.errors import InputError
from patricia.io.audio import Audio, gain_to_fit, replacing_audio, write_audio
from patricia.io.progress import Progress
from patricia.score.casting import Casting
from patricia.score.rooms import parse_room
from patricia.score.song import Song, at_tempo, transposed
from patricia.server.offline import OfflineSampler
from patricia.server.score_run import SAMPLE_RATE
from patricia.singing.choir import Choir
from patricia.singing.cues import CueList
from patricia.singing.delivery import delivered
from patricia.singing.touch import touch_of

_SINGING_SHARE = 0.9


def arranged(song: Song, casting: Casting, transpose: int = 0, tempo: float = 100, instruments: bool = True) -> Song:
    song = replace(song, parts=tuple(part for part in song.parts if instruments or part.is_sung))
    return at_tempo(transposed(casting.of(song), transpose), tempo)


def cue_list_of(song: Song, as_played: bool = False, consonants: float | None = None) -> CueList:
    if consonants is not None and not as_played:
        raise InputError("The consonants' time is for singing as played. Ask for that too, or leave it out.")
    if not any(part.notes for part in song.parts):
        raise InputError(f"{song.title}: there are no notes to sing.")
    choir = Choir(song.parts, touch_of(consonants) if as_played else None)
    delay = choir.lead_in
    return CueList(choir.cues(delay), song.duration + delay, parse_room(song.room))


def render_audio(cue_list: CueList) -> Audio:
    with rendered(cue_list, lambda share: None) as sampler:
        samples = np.concatenate(list(sampler.blocks()))
    samples *= gain_to_fit([samples])
    return Audio(samples, SAMPLE_RATE)


def render_file(cue_list: CueList, path: Path, progress: Progress) -> None:
    """Render cues to an audio file, in memory that does not grow with the song."""
    with replacing_audio(path) as draft, rendered(cue_list, progress) as sampler:
        write_rendered(sampler, draft)


def write_rendered(sampler: OfflineSampler, path: Path) -> None:
    gain = np.float32(gain_to_fit(sampler.blocks()))
    write_audio(path, sampler.blocks() if gain == 1 else (block * gain for block in sampler.blocks()), SAMPLE_RATE)


@contextmanager
def rendered(cue_list: CueList, progress: Progress) -> Iterator[OfflineSampler]:
    with OfflineSampler() as sampler:
        sampler.perform(0, cue_list.room)
        for time, cue in delivered(cue_list.cues):
            sampler.perform(time, cue)
            progress(_SINGING_SHARE * min(time / cue_list.seconds, 1))
        length = max(cue_list.seconds, sampler.silent_at)
        sampler.render(length, lambda share: progress(_SINGING_SHARE + 0.05 * max(0, share)))
        yield sampler
