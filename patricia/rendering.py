"""From a song to audio."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from patricia.errors import PatriciaError
from patricia.io.audio import Audio, gain_to_fit, replacing_audio, write_audio
from patricia.io.progress import Progress
from patricia.score.song import Song, at_tempo, transposed
from patricia.server.offline import SAMPLE_RATE, Tape
from patricia.singing.bends import keeping_vowels
from patricia.singing.choir import Choir
from patricia.singing.cues import Recital
from patricia.singing.touch import touch_of

_SINGING_SHARE = 0.6


def arranged(
    song: Song, voice: str | None = None, transpose: int = 0, tempo: float = 100, instruments: bool = True
) -> Song:
    parts = [part for part in song.parts if instruments or part.is_sung]
    song = replace(song, parts=tuple(replace(part, voice=voice) if voice and part.is_sung else part for part in parts))
    return at_tempo(transposed(song, transpose), tempo)


def recital_of(song: Song, as_played: bool = False, consonants: float | None = None) -> Recital:
    if consonants is not None and not as_played:
        raise PatriciaError("The consonants' time is for singing as played. Ask for that too, or leave it out.")
    if not any(part.notes for part in song.parts):
        raise PatriciaError(f"{song.title}: there are no notes to sing.")
    choir = Choir(song.parts, touch_of(consonants) if as_played else None)
    delay = choir.lead_in
    return Recital(choir.cues(delay), song.duration + delay)


def render_audio(recital: Recital) -> Audio:
    with rendered(recital, lambda share: None) as tape:
        samples = np.concatenate(list(tape.blocks()))
    samples *= gain_to_fit([samples])
    return Audio(samples, SAMPLE_RATE)


def render_file(recital: Recital, path: Path, progress: Progress) -> None:
    """As `render_audio`, in memory that does not grow with the song."""
    with replacing_audio(path) as draft, rendered(recital, progress) as tape:
        write_tape(tape, draft)


def write_tape(tape: Tape, path: Path) -> None:
    gain = np.float32(gain_to_fit(tape.blocks()))
    write_audio(path, (block * gain for block in tape.blocks()), SAMPLE_RATE)


@contextmanager
def rendered(recital: Recital, progress: Progress, rate: int = SAMPLE_RATE) -> Iterator[Tape]:
    with Tape() as tape:
        for time, cue in keeping_vowels(recital.cues):
            tape.perform(time, cue)
            progress(_SINGING_SHARE * min(time / recital.seconds, 1))
        length = max(recital.seconds, tape.silent_at)
        tape.render(length, lambda share: progress(_SINGING_SHARE + 0.35 * share), rate)
        yield tape
