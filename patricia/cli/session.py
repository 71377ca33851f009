"""The instrument and the converter, as the command line runs them."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, nullcontext
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from patricia.cli.stopping import Stopping
from patricia.cli.ui.panels import (
    Scene,
    converter_panel_of,
    converter_ready_line,
    panel_of,
    ready_line,
    sung_line,
    tracked_line,
)
from patricia.cli.ui.terminal import Terminal
from patricia.cli.ui.typist import Typist
from patricia.errors import PatriciaError
from patricia.following.ensemble import Ensemble, FollowOptions
from patricia.io import clock
from patricia.io.progress import Progress
from patricia.live.converter import Converter, Ports
from patricia.live.deck import Deck
from patricia.live.desk import Choices, Desk
from patricia.live.inputs import MidiOptions
from patricia.live.instrument import Instrument
from patricia.live.notices import Notices
from patricia.live.repertoire import Repertoire, Sheet, programs_in
from patricia.live.takes import recovering
from patricia.live.tracks import Tracks
from patricia.midi.backends import check_backend_name
from patricia.midi.events import NoteOn
from patricia.midi.writer import check_midi_name
from patricia.osc.listener import OscListener
from patricia.playback.choir import Choir
from patricia.score.casting.choices import Casting
from patricia.score.reading import song_path
from patricia.score.rooms import parse_room
from patricia.score.song import Song, lyric_of
from patricia.sequencing.track import MAIN
from patricia.server.options import ServerOptions
from patricia.singing.cursor import Cursor
from patricia.singing.legato import Key
from patricia.singing.performer import Performer
from patricia.singing.touch import Touch
from patricia.tracking.options import TrackOptions
from patricia.tracking.tracker import Tracker
from patricia.translation import tr
from patricia.voice.catalogue import channel_voices
from patricia.web.page import open_in_browser, serving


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
    """What `patricia live` sings, and in which voices."""

    lyrics: Path | None = None
    song: str | None = None
    songs: Path | None = None
    part: tuple[str, ...] = ()
    following: FollowOptions | None = None
    accent: str | None = None
    language: str | None = None
    from_bar: int | None = None
    casting: Casting = field(default_factory=Casting)
    channels: Sequence[str] = ()
    transpose: int = 0
    free: bool = False
    web: bool = False
    osc: int | None = None


def run_live(options: LiveOptions, session: SessionOptions) -> None:
    """Sing what is played, until the player stops it."""
    terminal = Terminal()
    chosen = song_path(options.song) if options.song else options.lyrics
    programs = partial(programs_in, options.songs) if options.songs or not chosen else dict
    words = options.lyrics if options.song else None
    path = chosen or next(iter(programs().values()))
    sheet = Sheet(path, options.accent, words, options.part, options.language, options.from_bar)
    repertoire = Repertoire(terminal.notify, sheet, programs, options.following)
    lyric = sheet.read()
    ensemble = repertoire.ensemble()
    for warning in lyric.warnings:
        terminal.notify(warning)
    choices = Choices(options.casting, options.channels, options.accent, options.language)
    mouth = choices.mouth() if options.free else None
    performer = Performer(Cursor(lyric), choices.voices(), terminal.notify, session.touch, options.transpose, mouth)
    _perform(performer, terminal, session, choices, ensemble, repertoire, has_page=options.web, osc=options.osc)


def run_following(song: Song, following: FollowOptions, session: SessionOptions) -> None:
    """Sing the soloist's keys and accompany them, until the player stops it."""
    terminal = Terminal()
    ensemble = Ensemble(song, following, terminal.notify)
    choices = Choices(Casting(ensemble.solo.voice, ensemble.solo.style, ensemble.solo.singers, song.room))
    performer = Performer(Cursor(ensemble.lyric), choices.voices(), terminal.notify, session.touch)
    _perform(performer, terminal, session, choices, ensemble, Repertoire(terminal.notify), accompanies=True)


def run_converter(options: TrackOptions, server: ServerOptions, ports: Ports, record: Path | None) -> None:
    """Send the audio input's notes as MIDI, until the player stops it."""
    terminal, stopping = Terminal(), Stopping()
    if record:
        check_midi_name(record)

    def report(note: NoteOn) -> None:
        terminal.report(lambda: tracked_line(note))

    with (
        _keeping_takes(record, terminal, stopping) as deck,
        closing(
            Converter(options, server, ports, terminal.notify, recorder=deck.recorder, on_note=report)
        ) as converter,
        stopping.performance(),
    ):
        ready = partial(converter_ready_line, converter.port_name)
        draw = partial(converter_panel_of, converter.port_name)
        terminal.run(ready, lambda: converter.is_open, converter.status, draw)
    _raise_if_failed(converter.failure)


def play_aloud(song: Song, server: ServerOptions, notify: Callable[[str], None], progress: Progress) -> None:
    """Sing a song through the speakers, and return when it is over."""
    Choir(song.parts)  # a missing voice is reported before any server is booted
    performer = Performer(Cursor(lyric_of(song)), channel_voices(None), notify)
    with closing(Instrument(performer, server, notify)) as instrument:
        instrument.enter(parse_room(song.room))
        Tracks(instrument, Notices(notify)).play(MAIN, song, Casting(), is_song=True)
        start = instrument.sequencer.clock.time_of(0)
        while instrument.is_open and instrument.is_singing:
            progress((clock.now() - start) / song.duration)
            time.sleep(0.1)


def _perform(
    performer: Performer,
    terminal: Terminal,
    session: SessionOptions,
    choices: Choices,
    ensemble: Ensemble | None,
    repertoire: Repertoire,
    *,
    accompanies: bool = False,
    has_page: bool = False,
    osc: int | None = None,
) -> None:
    check_backend_name(session.midi.backend)
    tracker, stopping = Tracker(session.tracking) if session.tracking else None, Stopping()

    def report(key: Key) -> None:
        terminal.report(lambda: sung_line(key, instrument.status()))

    with _keeping_takes(session.record, terminal, stopping) as deck:
        instrument = Instrument(
            performer,
            session.server,
            terminal.notify,
            repertoire=repertoire,
            recorder=deck.recorder,
            ensemble=ensemble,
            tracker=tracker,
            tracks_soloist=accompanies,
            on_sung=report,
        )
        with closing(instrument), stopping.performance():
            desk = Desk(instrument, choices, terminal.notify, deck, repertoire.programs)
            instrument.listen(session.midi, can_wait=True)
            with (
                nullcontext() if osc is None else closing(OscListener(desk, osc)),
                serving(desk) if has_page else nullcontext() as page,
            ):
                _show(instrument, terminal, page)
    _raise_if_failed(instrument.failure)


def _show(instrument: Instrument, terminal: Terminal, page: str | None) -> None:
    typist = Typist(instrument)
    if page:
        open_in_browser(page)

    def scene() -> Scene:
        return Scene(instrument.status(), typist.piano, page)

    terminal.run(lambda: ready_line(instrument.status(), page), lambda: instrument.is_open, scene, panel_of, typist)


@contextmanager
def _keeping_takes(record: Path | None, terminal: Terminal, stopping: Stopping) -> Iterator[Deck]:
    """Yield the deck. However the block ends, its take and any earlier ones are saved, and the player is told."""
    try:
        with (
            stopping.guarding(),
            recovering(terminal.notify),
            closing(Deck(terminal.notify, record, terminal.print_notices)) as deck,
        ):
            yield deck
    finally:
        terminal.print_notices()


def _raise_if_failed(failure: BaseException | None) -> None:
    if isinstance(failure, PatriciaError):
        raise failure
    if failure:
        raise PatriciaError(
            tr("The instrument stopped on an internal error: {failure!r}. Please report it.", failure=failure)
        )
