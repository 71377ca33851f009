"""`patricia track` with no file: the audio input to a MIDI port."""

from collections.abc import Callable
from contextlib import ExitStack, closing
from dataclasses import dataclass

from patricia.io import clock
from patricia.live.inputs import Inputs, MidiOptions, MidiSystem, running_backend
from patricia.live.polling import PollLoop
from patricia.live.recording import Recorder
from patricia.midi.events import Control, Event, NoteOff, NoteOn
from patricia.midi.messages import message_of
from patricia.midi.output import MidiOutput
from patricia.server.engine import Engine
from patricia.server.jack import JackLease
from patricia.server.options import ServerOptions
from patricia.tracking.options import TrackOptions
from patricia.tracking.tracker import Tracker, TunerState, tuner_state_of

_CLIENT = "patricia-track"


@dataclass(frozen=True)
class Ports:
    """Where MIDI comes in, for a trigger, and where it goes out."""

    backend: str | None = None
    midi_in: str | None = None
    midi_out: str | None = None


class Converter:
    """Sends the notes of the audio input as MIDI, from a thread of its own, so that drawing them delays none."""

    def __init__(
        self,
        options: TrackOptions,
        server: ServerOptions,
        ports: Ports,
        notify: Callable[[str], None],
        *,
        recorder: Recorder,
        on_note: Callable[[NoteOn], None],
    ) -> None:
        self._tracker, self._ports, self._recorder, self._on_note = Tracker(options), ports, recorder, on_note
        with ExitStack() as opened:
            self._engine = opened.enter_context(closing(Engine(server, notify)))
            self._inputs = Inputs(self._engine, MidiSystem(), notify, self._tracker)
            opened.callback(self._inputs.close_midi)
            if options.needs_midi or ports.midi_in:
                self._inputs.open_midi(MidiOptions(ports.midi_in, ports.backend))
            self._backend = running_backend(ports.backend)
            self._output, self._lease = self._open_output()
            opened.callback(lambda: self._lease.end(self._output.close))
            now = clock.now()
            recorder.start(now)
            for event in self._tracker.opening():
                self._send(now, event)
            self._loop = PollLoop(self._turn, self._finish)
            self._loop.start()
            opened.callback(self._loop.close)
            self._opened = opened.pop_all()

    @property
    def is_open(self) -> bool:
        return self._loop.is_open

    @property
    def failure(self) -> BaseException | None:
        """What stopped it, if it was not closed."""
        return self._loop.failure

    @property
    def port_name(self) -> str:
        return self._output.name

    def status(self) -> TunerState:
        return tuner_state_of(self._tracker)

    def close(self) -> None:
        self._opened.close()

    def _turn(self, now: float) -> bool:
        for at, played in self._inputs.poll(now):
            self._send(at, played)
        if self._loop.claims_chores(now):
            self._do_chores(now)
        return True

    def _finish(self) -> None:
        for tracked in self._tracker.finish():
            self._send(clock.now(), tracked.event)

    def _do_chores(self, now: float) -> None:
        self._engine.tend(now)
        self._recorder.tend(now)
        self._inputs.rescan(now)
        if self._lease.has_new_server:
            gone, its_lease = self._output, self._lease
            self._output, self._lease = self._open_output()
            its_lease.end(gone.close)

    def _open_output(self) -> tuple[MidiOutput, JackLease]:
        return MidiOutput(self._backend, _CLIENT, self._ports.midi_out), JackLease(self._backend)

    def _send(self, at: float, event: Event) -> None:
        if isinstance(event, NoteOn | NoteOff | Control):
            self._output.send(message_of(event).bytes())
            self._recorder.played(at, event)
            if isinstance(event, NoteOn):
                self._on_note(event)
