"""The instrument as the command line runs it."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from patricia.errors import PatriciaError
from patricia.following.ensemble import Ensemble, FollowOptions
from patricia.io import clock
from patricia.live.display import panel_of, ready_line, sung_line
from patricia.live.inputs import MidiOptions
from patricia.live.instrument import Instrument
from patricia.live.repertoire import Repertoire, Sheet, programs_in
from patricia.live.stopping import Stopping
from patricia.live.takes import recording, recovering
from patricia.live.terminal import Terminal
from patricia.lyrics.lyric import Lyric
from patricia.midi.backends import check_backend_name
from patricia.score.readers.read import song_path
from patricia.score.song import Song
from patricia.score.underlay.laying import lyric_of
from patricia.server.options import ServerOptions
from patricia.singing.choir import Choir
from patricia.singing.sequencer import Piece
from patricia.singing.touch import Touch
from patricia.tracking.options import TrackOptions
from patricia.tracking.tracker import Tracker
from patricia.voice.base import Voice
from patricia.voice.catalogue import channel_voices


@dataclass(frozen=True)
class SessionOptions:
    """Where the playing comes from, and where the sound goes."""

    server: ServerOptions = field(default_factory=ServerOptions)
    midi: MidiOptions = field(default_factory=MidiOptions)
    touch: Touch = field(default_factory=Touch)
    record: Path | None = None
    tracking: TrackOptions | None = None
    """For notes from the audio input."""


@dataclass(frozen=True)
class LiveOptions:
    lyrics: Path | None = None
    song: str | None = None
    songs: Path | None = None
    part: str | None = None
    following: FollowOptions | None = None
    accent: str | None = None
    voice: str | None = None
    channels: Sequence[str] = ()
    transpose: int = 0


def run_live(options: LiveOptions, session: SessionOptions) -> None:
    """Sing what is played, until the player stops it."""
    terminal = Terminal()
    chosen = song_path(options.song) if options.song else options.lyrics
    programs = partial(programs_in, options.songs) if options.songs or not chosen else dict
    words = options.lyrics if options.song else None
    sheet = Sheet(chosen or next(iter(programs().values())), options.accent, words, options.part)
    repertoire = Repertoire(terminal.notify, sheet, programs, options.following)
    lyric = sheet.read()
    ensemble = repertoire.ensemble()
    for warning in lyric.warnings:
        terminal.notify(warning)
    with _performing(lyric, channel_voices(options.voice, options.channels), terminal, session) as instrument:
        instrument.repertoire, instrument.performer.transpose = repertoire, options.transpose
        instrument.follow(ensemble)


def run_following(song: Song, following: FollowOptions, session: SessionOptions) -> None:
    """Sing the soloist's keys and accompany them, until the player stops it."""
    terminal = Terminal()
    ensemble = Ensemble(song, following, terminal.notify)
    with _performing(
        ensemble.lyric, channel_voices(ensemble.solo.voice), terminal, session, accompanies=True
    ) as instrument:
        instrument.follow(ensemble)


@contextmanager
def _performing(
    lyric: Lyric, voices: Sequence[Voice], terminal: Terminal, session: SessionOptions, *, accompanies: bool = False
) -> Iterator[Instrument]:
    """Yield the instrument to be set up. The performance runs when the block ends."""
    check_backend_name(session.midi.backend)
    tracker, stopping = Tracker(session.tracking) if session.tracking else None, Stopping()
    try:
        with (
            stopping.guarding(),
            recovering(terminal.notify),
            recording(session.record, terminal.notify, terminal.print_notices) as recorder,
            closing(Instrument(lyric, voices, session.server, terminal.notify, session.touch)) as instrument,
        ):
            with instrument.changing() as recorder.started_at:
                instrument.recorder = recorder
                yield instrument
            instrument.on_sung = lambda key: terminal.report(lambda: sung_line(key, instrument.status()))
            terminal.on_move = instrument.handle
            with stopping.performance():
                if tracker:
                    instrument.track(tracker, is_soloist=accompanies)
                instrument.listen(session.midi, can_wait=True)
                terminal.run(ready_line(instrument.status()), lambda: instrument.is_open, instrument.status, panel_of)
    finally:
        terminal.print_notices()
    if instrument.failure:
        raise PatriciaError(f"The instrument stopped on an internal error: {instrument.failure!r}. Please report it.")


def play_aloud(
    song: Song, server: ServerOptions, notify: Callable[[str], None], progress: Callable[[float], None]
) -> None:
    Choir(song.parts)  # a missing voice is reported before any server is booted
    with closing(Instrument(lyric_of(song), channel_voices(None), server, notify)) as instrument:
        start = instrument.play(Piece(song))
        while instrument.is_open and instrument.is_singing:
            progress((clock.now() - start) / song.duration)
            time.sleep(0.1)
