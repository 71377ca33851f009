"""The instrument as the command line runs it."""

import sys
import time
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from patricia.errors import PatriciaError
from patricia.live.instrument import Instrument
from patricia.live.recording import recording
from patricia.live.repertoire import Sheet, programs_in
from patricia.live.terminal import Terminal
from patricia.midi.backends import choose_backend
from patricia.midi.messages import MOVE_CONTROLLERS
from patricia.score.read import song_path
from patricia.score.song import Song
from patricia.score.underlay import lyric_of
from patricia.server.options import ServerOptions
from patricia.singer.choir import Choir
from patricia.singer.sequencer import Piece
from patricia.voice.catalogue import channel_voices


@dataclass(frozen=True)
class LiveOptions:
    lyrics: Path | None = None
    song: str | None = None
    songs: Path | None = None
    accent: str | None = None
    voice: str | None = None
    channels: Sequence[str] = ()
    transpose: int = 0
    midi_in: str | None = None
    midi_backend: str | None = None
    move_controllers: Sequence[int] = MOVE_CONTROLLERS
    record: Path | None = None


def run_live(options: LiveOptions, server: ServerOptions) -> None:
    """Sing what is played, until the player stops it."""
    chosen = options.lyrics or (song_path(options.song) if options.song else None)
    programs = partial(programs_in, options.songs) if options.songs or not chosen else dict
    sheet = Sheet(chosen or next(iter(programs().values())), options.accent)
    lyric, voices = sheet.read(), channel_voices(options.voice, options.channels)
    choose_backend(options.midi_backend)
    terminal = Terminal()
    for warning in lyric.warnings:
        terminal.notify(warning)
    sys.setswitchinterval(0.0005)  # a key must not wait 5 ms for the display to give up Python's lock
    try:
        with recording(options.record) as recorder:
            with closing(Instrument(lyric, voices, server, terminal.notify)) as instrument:
                with instrument.changing() as recorder.started_at:
                    instrument.sheet, instrument.programs, instrument.recorder = sheet, programs, recorder
                    instrument.performer.transpose = options.transpose
                try:
                    instrument.listen(options.midi_in, options.midi_backend, options.move_controllers)
                    terminal.run(instrument)
                except (KeyboardInterrupt, SystemExit):
                    pass  # being told to stop is how a performance ends, and its recording is kept
            if options.record:
                terminal.notify(f"Saving {options.record}")
                terminal.print_notices()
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
            progress((time.monotonic() - start) / song.duration)
            time.sleep(0.1)
