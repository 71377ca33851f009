"""The instrument and the converter, as the command line runs them."""

from collections.abc import Iterator
from contextlib import closing, contextmanager, nullcontext
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import click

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
from patricia.cli.ui.terminal import Terminal, Typist
from patricia.errors import PatriciaError
from patricia.following.ensemble import Ensemble, FollowOptions
from patricia.live.converter import Converter, Ports
from patricia.live.inputs import MidiOptions
from patricia.live.instrument import SYSTEM, Instrument, Platform
from patricia.live.repertoire import SetList, Sheet
from patricia.live.session import Session, SingingOptions
from patricia.live.takes import TakeRecorder, recovering
from patricia.lyrics.lyric import Lyric
from patricia.midi.backends import check_backend_name
from patricia.midi.events import NoteOn
from patricia.midi.writer import check_midi_name
from patricia.osc.listener import OscListener
from patricia.server.options import ServerOptions
from patricia.singing.legato import Key
from patricia.singing.touch import Touch
from patricia.tracking.options import TrackOptions
from patricia.tracking.tracker import Tracker
from patricia.translation import tr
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
class Surroundings:
    """Where a performance is shown, and what it runs on. Whoever calls a command may give others, as click's `obj`."""

    terminal: Terminal = field(default_factory=Terminal)
    platform: Platform = SYSTEM


def surroundings() -> Surroundings:
    return click.get_current_context().ensure_object(Surroundings)


def run_converter(options: TrackOptions, server: ServerOptions, ports: Ports, record: Path | None) -> None:
    """Send the audio input's notes as MIDI, until the player stops it."""
    terminal, stopping = surroundings().terminal, Stopping()
    if record:
        check_midi_name(record)

    def report(note: NoteOn) -> None:
        terminal.report(lambda: tracked_line(note))

    with (
        _keeping_takes(record, terminal, stopping) as takes,
        closing(
            Converter(options, server, ports, terminal.notify, recorder=takes.recorder, on_note=report)
        ) as converter,
        stopping.performance(),
    ):
        ready = partial(converter_ready_line, converter.port_name)
        draw = partial(converter_panel_of, converter.port_name)
        terminal.run(ready, lambda: converter.is_open, converter.status, draw)
    _raise_if_failed(converter.failure)


def perform(
    words: Sheet | Lyric,
    singing: SingingOptions,
    options: SessionOptions,
    *,
    set_list: SetList = dict,
    following: FollowOptions | None = None,
    ensemble: Ensemble | None = None,
    has_page: bool = False,
    osc: int | None = None,
) -> None:
    """Open a session with its MIDI ports, OSC port and page, and show it in the terminal until it is stopped."""
    check_backend_name(options.midi.backend)
    terminal, stopping = surroundings().terminal, Stopping()

    def report(key: Key) -> None:
        terminal.report(lambda: sung_line(key, session.instrument.status()))

    session = Session(
        words,
        singing,
        options.server,
        terminal.notify,
        set_list=set_list,
        following=following,
        ensemble=ensemble,
        tracker=Tracker(options.tracking) if options.tracking else None,
        takes=_keeping_takes(options.record, terminal, stopping),
        on_sung=report,
        platform=surroundings().platform,
    )
    with closing(session), stopping.performance():
        session.instrument.listen(options.midi, can_wait=True)
        with (
            nullcontext() if osc is None else closing(OscListener(session, osc)),
            serving(session) if has_page else nullcontext() as page,
        ):
            _show(session.instrument, terminal, page)
    _raise_if_failed(session.instrument.failure)


def _show(instrument: Instrument, terminal: Terminal, page: str | None) -> None:
    typist = Typist(instrument)
    if page:
        open_in_browser(page)

    def scene() -> Scene:
        return Scene(instrument.status(), typist.piano, page)

    terminal.run(lambda: ready_line(instrument.status(), page), lambda: instrument.is_open, scene, panel_of, typist)


@contextmanager
def _keeping_takes(record: Path | None, terminal: Terminal, stopping: Stopping) -> Iterator[TakeRecorder]:
    """Yield the recorder. However the block ends, its take and any earlier ones are saved, and the player is told."""
    try:
        with (
            stopping.guarding(),
            recovering(terminal.notify),
            closing(TakeRecorder(terminal.notify, record, terminal.print_notices)) as takes,
        ):
            yield takes
    finally:
        terminal.print_notices()


def _raise_if_failed(failure: BaseException | None) -> None:
    if isinstance(failure, PatriciaError):
        raise failure
    if failure:
        raise PatriciaError(
            tr("The instrument stopped on an internal error: {failure!r}. Please report it.", failure=failure)
        )
