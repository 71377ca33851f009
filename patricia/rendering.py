"""From a song to audio."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from patricia.audio import Audio, check_audio_name, gain_to_fit, write_audio
from patricia.errors import PatriciaError
from patricia.files import replacing
from patricia.score.song import Song, at_tempo, transposed
from patricia.server.offline import SAMPLE_RATE, Tape
from patricia.singer.choir import Choir

Progress = Callable[[float], None]
"""Called with the share of the work that is done."""

_SINGING_SHARE = 0.6


def arranged(
    song: Song, voice: str | None = None, transpose: int = 0, tempo: float = 100, instruments: bool = True
) -> Song:
    parts = [part for part in song.parts if instruments or part.is_sung]
    song = replace(song, parts=tuple(replace(part, voice=voice) if voice and part.is_sung else part for part in parts))
    return at_tempo(transposed(song, transpose), tempo)


def render_audio(song: Song, as_played: bool = False) -> Audio:
    with _rendered(song, as_played, lambda share: None) as tape:
        samples = np.concatenate(list(tape.blocks()))
    samples *= gain_to_fit([samples])
    return Audio(samples, SAMPLE_RATE)


def render_file(song: Song, path: Path, as_played: bool, progress: Progress) -> None:
    """As `render_audio`, in memory that does not grow with the song."""
    check_audio_name(path)
    with replacing(path) as draft, _rendered(song, as_played, progress) as tape:
        write_tape(tape, draft)


def write_tape(tape: Tape, path: Path) -> None:
    gain = np.float32(gain_to_fit(tape.blocks()))
    write_audio(path, (block * gain for block in tape.blocks()), SAMPLE_RATE)


@contextmanager
def _rendered(song: Song, as_played: bool, progress: Progress) -> Iterator[Tape]:
    if not any(part.notes for part in song.parts):
        raise PatriciaError(f"{song.title}: there are no notes to sing.")
    choir = Choir(song.parts, as_played)
    with rendered(choir, choir.lead_in, song.duration, progress) as tape:
        yield tape


@contextmanager
def rendered(choir: Choir, delay: float, seconds: float, progress: Progress, rate: int = SAMPLE_RATE) -> Iterator[Tape]:
    """The choir on tape, `delay` seconds late, for `seconds` or until it is silent."""
    length = seconds + delay
    with Tape() as tape:
        for time, cue in choir.cues(delay):
            tape.perform(time, cue)
            progress(_SINGING_SHARE * time / length)
        tape.render(max(length, tape.silent_at), lambda share: progress(_SINGING_SHARE + 0.35 * share), rate)
        yield tape
