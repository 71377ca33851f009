"""`patricia track` with no file: the audio input to a MIDI port, and a theremin's calibration."""

import threading
import time
from collections.abc import Iterable
from contextlib import ExitStack, closing
from dataclasses import dataclass
from pathlib import Path

from rich.console import Group, RenderableType
from rich.panel import Panel
from rich.text import Text

from patricia.errors import PatriciaError, plain
from patricia.io import clock
from patricia.live.inputs import Inputs, MidiOptions, running_backend
from patricia.live.ring import Heard, heard_by, ring_of
from patricia.live.stopping import Stopping
from patricia.live.takes import recording, recovering
from patricia.live.terminal import Terminal
from patricia.midi.events import Control, Event, NoteOff, NoteOn
from patricia.midi.messages import message_of
from patricia.midi.output import MidiOutput
from patricia.midi.writer import check_midi_name
from patricia.pitch import key_to_name
from patricia.server.engine import Engine
from patricia.server.jack import Jack
from patricia.server.options import ServerOptions
from patricia.tracking.options import TrackOptions
from patricia.tracking.tracker import Tracker

_CLIENT = "patricia-track"
_TURN_SECONDS, _CHORES_SECONDS = 0.0007, 0.2


@dataclass(frozen=True)
class Ports:
    backend: str | None = None
    midi_in: str | None = None
    midi_out: str | None = None
    record: Path | None = None


class Converter:
    """It works on a thread of its own, so that drawing the ring delays no note."""

    def __init__(
        self, options: TrackOptions, server: ServerOptions, ports: Ports, terminal: Terminal, opened: ExitStack
    ) -> None:
        self.failure: BaseException | None = None
        self._tracker, self._ports, self._terminal = Tracker(options), ports, terminal
        if ports.record:
            check_midi_name(ports.record)
        self._recorder = opened.enter_context(recording(ports.record, terminal.notify))
        self._engine = opened.enter_context(closing(Engine(server, terminal.notify)))
        self._inputs = Inputs(self._engine, terminal.notify)
        self._inputs.tracker = self._tracker
        opened.callback(self._inputs.close_midi)
        if options.needs_midi or ports.midi_in:
            self._inputs.open_midi(MidiOptions(ports.midi_in, ports.backend))
        self._backend, self._jack_server = running_backend(ports.backend), Jack.servers_seen
        self._output = MidiOutput(self._backend, _CLIENT, ports.midi_out)
        opened.callback(lambda: self._output.close())
        self._recorder.started_at, self._stopping = clock.now(), threading.Event()
        self._thread = threading.Thread(target=self._run, name="patricia")
        self._thread.start()
        opened.callback(self._thread.join)
        opened.callback(self._stopping.set)

    @property
    def is_open(self) -> bool:
        return self._thread.is_alive()

    def status(self) -> Heard:
        return heard_by(self._tracker)

    def ready_line(self) -> str:
        return f"Ready: the audio input goes to {self._output.name}. Ctrl-C stops."

    def panel(self, heard: Heard, notices: Iterable[Text]) -> RenderableType:
        title = Text(plain(f"Audio input → {self._output.name}"))
        return Panel(Group(ring_of(heard), *notices), title=title, subtitle="q quit", padding=(1, 2))

    def _run(self) -> None:
        try:
            for event in self._tracker.opening():
                self._send(self._recorder.started_at, event)
            chores_at = 0.0
            while not self._stopping.is_set():
                time.sleep(_TURN_SECONDS)  # on Windows, no other wait has a fine timer
                now = clock.now()
                for at, played in self._inputs.poll(now):
                    self._send(at, played)
                if now >= chores_at:
                    chores_at = now + _CHORES_SECONDS
                    self._do_chores(now)
        except PatriciaError as error:
            self.failure = error
        finally:
            for tracked in self._tracker.finish():
                self._send(clock.now(), tracked.event)

    def _do_chores(self, now: float) -> None:
        self._engine.tend(now)
        self._recorder.tend(now)
        self._inputs.rescan(now)
        if self._backend == "jack" and Jack.servers_seen != self._jack_server:
            self._jack_server = Jack.servers_seen
            gone, self._output = self._output, MidiOutput(self._backend, _CLIENT, self._ports.midi_out)
            gone.close()

    def _send(self, at: float, event: Event) -> None:
        if isinstance(event, NoteOn | NoteOff | Control):
            self._output.send(message_of(event).bytes())
            self._recorder.played(at, event)
            if isinstance(event, NoteOn):
                self._terminal.report(lambda: f"{key_to_name(round(event.key)):4} velocity {event.velocity}")


def run_converter(options: TrackOptions, server: ServerOptions, ports: Ports) -> None:
    """Until the player stops it."""
    terminal, stopping = Terminal(), Stopping()
    try:
        with stopping.guarding(), recovering(terminal.notify), ExitStack() as opened:
            converter = Converter(options, server, ports, terminal, opened)
            with stopping.performance():
                terminal.run(converter.ready_line(), lambda: converter.is_open, converter.status, converter.panel)
    finally:
        terminal.print_notices()
    if converter.failure:
        raise converter.failure
