"""The instrument and the converter, as the command line runs them."""

import signal
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from types import FrameType
from typing import Any

import click

from patricia.cli.options import TRACKING, refuse_given, take_server_options, take_track_options
from patricia.cli.ui import panels
from patricia.cli.ui.terminal import Terminal, Typist
from patricia.errors import InputError, PatriciaError, excerpt
from patricia.following.ensemble import Ensemble, FollowOptions
from patricia.io import clock
from patricia.live.converter import Converter
from patricia.live.inputs import MidiOptions
from patricia.live.instrument import SYSTEM, Platform
from patricia.live.repertoire import SetList, Sheet
from patricia.live.session import Session, SingingOptions
from patricia.live.takes import TakeRecorder, recovering
from patricia.lyrics.lyric import Lyric
from patricia.midi.backends import check_backend_name
from patricia.midi.events import NoteOn
from patricia.midi.writer import check_midi_name
from patricia.osc.listener import OscListener
from patricia.server.options import ServerOptions
from patricia.singing.keys import Key
from patricia.tracking.options import TrackOptions
from patricia.tracking.tracker import Tracker
from patricia.translation import tr
from patricia.web.page import open_in_browser

_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
_DEAF_SECONDS = 5.0
"""A second signal this soon is impatience, or the same event told twice. A later one is meant."""


class Stopping:
    """Handles being told to stop, by Ctrl-C, a closed terminal or the system.

    The first signal ends the performance. Those on its heels are ignored, so that closing and saving can finish.
    """

    def __init__(self) -> None:
        self._stopped_at: float | None = None

    @contextmanager
    def guarding(self) -> Iterator[None]:
        """Handle the signals, from before the performance until everything is saved."""
        before = {number: signal.getsignal(number) for number in _SIGNALS}
        for number, handler in before.items():
            if handler != signal.SIG_IGN:  # as under nohup
                signal.signal(number, self._on_signal)
        try:
            yield
        finally:
            for number, handler in before.items():
                # Nor may one of them turn a clean end into a failure.
                signal.signal(number, handler if self._stopped_at is None else signal.SIG_IGN)

    @contextmanager
    def performance(self) -> Iterator[None]:
        """A signal leaves this block quietly, since that is how a performance ends."""
        with suppress(KeyboardInterrupt, SystemExit):
            try:
                yield
            finally:
                self._stopped_at = self._stopped_at or clock.now()

    def _on_signal(self, number: int, frame: FrameType | None) -> None:
        if self._stopped_at is None or clock.now() - self._stopped_at > _DEAF_SECONDS:
            self._stopped_at = clock.now()
            raise KeyboardInterrupt


class SessionOptions:
    """Where the playing comes from, and where the sound goes, from a command's options."""

    def __init__(self, given: dict[str, Any]) -> None:
        listens = given["audio_in"]
        if not listens:
            refuse_given(TRACKING, tr("is for the audio input. Add --audio-in."))
        self.tracking = take_track_options(given) if listens else None
        self.server = replace(take_server_options(given), listens=listens)
        self.midi = MidiOptions(given["midi_in"], given["midi_backend"], _controllers(given["move_ccs"]))
        self.record: Path | None = given["record"]


def _controllers(text: str) -> list[int]:
    numbers = [int(part) if part.strip().isdecimal() else -1 for part in text[:60].split(",")]
    if len(set(numbers)) != len(numbers) or len(numbers) not in (3, 6) or not all(0 <= each < 120 for each in numbers):
        raise InputError(
            "--move-ccs takes three different numbers from 0 to 119, or six, not {text}.", text=excerpt(text)
        )
    return numbers


@dataclass(frozen=True)
class Surroundings:
    """Where a performance is shown, and what it runs on. Whoever calls a command may give others, as click's `obj`."""

    terminal: Terminal = field(default_factory=Terminal)
    platform: Platform = SYSTEM


def surroundings() -> Surroundings:
    return click.get_current_context().ensure_object(Surroundings)


def run_converter(
    options: TrackOptions, server: ServerOptions, midi_in: MidiOptions, midi_out: str | None, record: Path | None
) -> None:
    """Send the audio input's notes as MIDI, until the player stops it."""
    terminal, stopping = surroundings().terminal, Stopping()
    if record:
        check_midi_name(record)

    def report(note: NoteOn) -> None:
        terminal.report(lambda: panels.tracked_line(note))

    with _keeping_takes(record, terminal, stopping) as takes:
        converter = Converter(options, server, midi_in, midi_out, terminal.notify, takes.recorder, report)
        with closing(converter), stopping.performance():
            ready = partial(panels.converter_ready_line, converter.output.name)
            draw = partial(panels.converter_panel_of, converter.output.name)
            terminal.run(ready, lambda: converter.loop.is_open, converter.tracker.tuner_state, draw)
    _raise_if_failed(converter.loop.failure)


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
        terminal.report(lambda: panels.sung_line(key, session.instrument.status()))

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
    instrument, page = session.instrument, None
    with closing(session), stopping.performance(), ExitStack() as opened:
        instrument.listen(options.midi, can_wait=True)
        if osc is not None:
            opened.enter_context(closing(OscListener(session, osc)))
        if has_page:
            from patricia.web.server import PageServer

            page = opened.enter_context(closing(PageServer(session))).url
            open_in_browser(page)
        typist = Typist(instrument)
        terminal.run(
            lambda: panels.ready_line(instrument.status(), page),
            lambda: instrument.is_open,
            lambda: panels.Scene(instrument.status(), typist.piano, page),
            panels.panel_of,
            typist,
        )
    _raise_if_failed(instrument.failure)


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
