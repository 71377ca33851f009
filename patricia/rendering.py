"""From a song to audio."""

import heapq
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from patricia.errors import InputError, excerpt
from patricia.io.audio import (
    USUAL_FORMAT,
    Audio,
    AudioFormat,
    Samples,
    check_audio_file,
    gain_to_fit,
    is_silent,
    refuse_to_silence,
    write_audio,
)
from patricia.io.progress import Progress
from patricia.io.writing.files import replacing
from patricia.playback.choir import Choir
from patricia.score.casting.choices import Casting
from patricia.score.editing import at_tempo, transposed
from patricia.score.part import Part
from patricia.score.passage import passage_of
from patricia.score.perform import perform
from patricia.score.rooms import Room, parse_room
from patricia.score.song import Song
from patricia.singing.cues import CueList
from patricia.singing.delivery import delivered
from patricia.singing.touch import Touch, touch_of

if TYPE_CHECKING:
    from patricia.server.offline import OfflineSampler

_SINGING_SHARE = 0.9


def arranged(
    song: Song, casting: Casting, transpose: int | None = None, tempo: float = 100, instruments: bool = True
) -> Song:
    """Perform a song again, with other singers, or in another key or tempo."""
    score = song.score.with_parts(part for part in song.score.parts if instruments or part.is_sung)
    if transpose is not None and transpose != score.corrected_by:
        score = replace(transposed(score, transpose - score.corrected_by), corrected_by=0)
    score = at_tempo(casting.of(score), tempo)
    return song if score == song.score else perform(score)


@dataclass(frozen=True)
class Performance:
    """A song or a passage, as it is to be sung into a file."""

    song: Song
    seconds: float
    """The least that the file lasts."""
    as_played: Touch | None

    @property
    def room(self) -> Room:
        return parse_room(self.song.room)

    def cue_list(self, only: Part | None = None) -> CueList:
        """The cues of all the parts, or of one as it sounds among the others."""
        song = self.song
        in_company = sum(part.is_sung for part in song.parts) > 1
        choir = Choir(song.parts if only is None else [only], self.as_played, in_company)
        rooms = [(song.clock.time_of(beat), parse_room(name)) for beat, name in song.score.room_changes]
        cues = heapq.merge(rooms, choir.cues(), key=lambda timed: timed[0])
        return CueList(cues, self.seconds, self.room)


def performance_of(
    song: Song, as_played: bool = False, consonants: float | None = None, bars: str | None = None
) -> Performance:
    if consonants is not None and not as_played:
        raise InputError("The consonants' time is for singing as played. Ask for that too, or leave it out.")
    if not any(part.notes for part in song.parts):
        raise InputError("{title}: there are no notes to sing.", title=song.title)
    touch = touch_of(consonants) if as_played else None
    if not bars:
        return Performance(song, song.duration, touch)
    passage = passage_of(song, bars)
    if not any(part.notes for part in passage.parts):
        raise InputError("--bars {wanted} has only rests. Choose other bars.", wanted=excerpt(bars))
    return Performance(passage, passage.bars[-1].end, touch)  # with any closing rest, so that it fills its bars


def cue_list_of(song: Song, as_played: bool = False, consonants: float | None = None) -> CueList:
    return performance_of(song, as_played, consonants).cue_list()


def render_audio(cue_list: CueList, audio_format: AudioFormat = USUAL_FORMAT) -> Audio:
    with rendered(cue_list, lambda share: None, audio_format=audio_format) as sampler:
        samples = np.concatenate(list(sampler.blocks()))
    samples *= gain_to_fit([samples])
    return Audio(samples, sampler.sample_rate)


def render_file(cue_list: CueList, path: Path, progress: Progress, audio_format: AudioFormat = USUAL_FORMAT) -> None:
    """Render cues to an audio file, in memory that does not grow with the song."""
    check_audio_file(path, cue_list.seconds + cue_list.room.seconds, audio_format.rate)
    with replacing(path) as draft:
        # Most songs need no turning down, and a WAV file is cheap enough to write in that hope while scsynth ends.
        is_written = False

        def while_they_fit(blocks: Iterator[Samples]) -> Iterator[Samples]:
            nonlocal is_written
            for block in blocks:
                if gain_to_fit([block]) < 1:
                    return
                yield block
            is_written = True

        def write_early(sampler: "OfflineSampler") -> None:
            write_audio(draft, while_they_fit(sampler.blocks()), audio_format.rate, channels=audio_format.channels)

        meanwhile = write_early if path.suffix.lower() == ".wav" else None
        with rendered(cue_list, progress, meanwhile, audio_format) as sampler:
            if is_silent(sampler.blocks()):
                refuse_to_silence(path)
            if not is_written:
                write_rendered(sampler, draft)


def write_rendered(sampler: "OfflineSampler", draft: Path, comment: str = "") -> None:
    gain = np.float32(gain_to_fit(sampler.blocks()))
    blocks = sampler.blocks() if gain == 1 else (block * gain for block in sampler.blocks())
    write_audio(draft, blocks, sampler.sample_rate, comment, sampler.audio_format.channels)


@contextmanager
def rendered(
    cue_list: CueList,
    progress: Progress,
    meanwhile: Callable[["OfflineSampler"], None] | None = None,
    audio_format: AudioFormat = USUAL_FORMAT,
) -> Iterator["OfflineSampler"]:
    from patricia.server.offline import OfflineSampler  # supriya is slow to import

    with OfflineSampler(audio_format=audio_format) as sampler:
        sampler.perform(0, cue_list.room)
        for time, cue in delivered(cue_list.cues):
            sampler.perform(time, cue)
            progress(_SINGING_SHARE * min(time / cue_list.seconds, 1))
        length = max(cue_list.seconds, sampler.silent_at)
        sampler.render(length, lambda share: progress(_SINGING_SHARE + 0.05 * max(0, share)), meanwhile)
        yield sampler
